#include "formats/table/pairings.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Any of the first columns may hold the names that a known parent column refers to. */
enum { COLUMN_LIMIT = 48, FIRST_COLUMNS = 8, AFTER_ENDS = 1 << 20 };

typedef struct {
  int index;
  ab_word word;
} column;

int ab_column_number(const char *flag) {
  if (!flag || !flag[0] || strlen(flag) > 6 || flag[strspn(flag, "0123456789")])
    return AB_NONE;
  return (int)strtol(flag, NULL, 10) - 1;
}

int ab_column_asked(const ab_cells *cells, int row, const char *flag) {
  if (!flag || ab_column_number(flag) != AB_NONE)
    return ab_column_number(flag);
  for (int index = 0; index < cells->rows.at[row].count; index++)
    if (!strcasecmp(ab_cell(cells, row, index), flag))
      return index;
  return AB_NONE;
}

static bool is_better(ab_match a, ab_match b) {
  return a.certainty != b.certainty ? a.certainty < b.certainty : a.rank < b.rank;
}

static void offer(ab_pairings *found, ab_pairing pairing) {
  if (pairing.match.certainty == AB_UNRELATED)
    return;
  int place = found->count;
  found->count += found->count < AB_PAIRING_LIMIT;
  for (; place > 0 && is_better(pairing.match, found->at[place - 1].match); place--)
    if (place < AB_PAIRING_LIMIT)
      found->at[place] = found->at[place - 1];
  if (place < AB_PAIRING_LIMIT)
    found->at[place] = pairing;
}

typedef struct {
  const ab_cells *cells;
  int row;
  int node, parent; /* as the flags give them */
  bool says_parent; /* a column has that very name, which outweighs a pair of ends */
} header;

static void offer_pair(const header *h, const column *lower, const column *upper,
                       ab_pairings *found) {
  const bool asked = h->node != AB_NONE || h->parent != AB_NONE;
  const ab_match given = {AB_SURE, 0};
  ab_match id = h->node == AB_NONE ? lower->word.id : given;
  const ab_match parent = h->parent == AB_NONE ? upper->word.parent : given;
  ab_match ends = ab_match_ends(&upper->word, &lower->word);
  if (ends.certainty != AB_UNRELATED) {
    if (asked)
      ends.certainty = h->node != AB_NONE && h->parent != AB_NONE ? AB_SURE : AB_LIKELY;
    ends.rank += h->says_parent ? 4 * AFTER_ENDS : 0;
    offer(found, (ab_pairing){lower->index, upper->index, AB_PAIR_ENDS, ends});
    return;
  }
  if (id.certainty == AB_UNRELATED && lower->index < FIRST_COLUMNS)
    id = (ab_match){AB_DOUBTFUL, lower->index};
  const ab_pair_kind kind = !strncasecmp(ab_cell(h->cells, h->row, lower->index), "child", 5) ||
                                    upper->word.parent.certainty == AB_DOUBTFUL
                                ? AB_PAIR_CHILDREN
                            : upper->word.parent.certainty == AB_UNRELATED ? AB_PAIR_ASKED
                                                                           : AB_PAIR_PARENTS;
  const ab_match both = {AB_MAX(id.certainty, parent.certainty),
                         AFTER_ENDS + 1000 * parent.rank + id.rank};
  offer(found, (ab_pairing){lower->index, upper->index, kind, both});
}

static int list_columns(const header *h, column *columns) {
  int count = 0;
  for (int index = 0; index < h->cells->rows.at[h->row].count; index++) {
    const ab_word word = ab_word_of(ab_cell(h->cells, h->row, index));
    const bool sure =
        AB_MIN(word.id.certainty, word.parent.certainty) == AB_SURE || word.end.family;
    const bool possible = word.id.certainty != AB_UNRELATED || word.end.mark ||
                          word.parent.certainty != AB_UNRELATED || index < FIRST_COLUMNS;
    if (index == h->node || index == h->parent || (sure && count < COLUMN_LIMIT - 2) ||
        (possible && count < COLUMN_LIMIT / 2))
      columns[count++] = (column){index, word};
  }
  return count;
}

void ab_pairings_find(const char *node, const char *parent, const ab_cells *cells, int row,
                      ab_pairings *found) {
  const header h = {.cells = cells,
                    .row = row,
                    .node = ab_column_asked(cells, row, node),
                    .parent = ab_column_asked(cells, row, parent),
                    .says_parent = ab_column_asked(cells, row, "parent") != AB_NONE};
  column columns[COLUMN_LIMIT];
  found->count = 0;
  const int count = list_columns(&h, columns);
  for (int upper = 0; upper < count; upper++)
    for (int lower = 0; lower < count && (!parent || columns[upper].index == h.parent); lower++)
      if (lower != upper && (!node || columns[lower].index == h.node))
        offer_pair(&h, &columns[lower], &columns[upper], found);
  /* Beside a likely name, such as Title, an unknown one may still be the vertices'. */
  int kept = 0;
  for (int i = 0; i < found->count; i++)
    if (found->at[i].match.certainty != AB_DOUBTFUL ||
        found->at[0].match.certainty == AB_DOUBTFUL ||
        (found->at[0].match.certainty == AB_LIKELY && found->at[i].kind != AB_PAIR_ENDS))
      found->at[kept++] = found->at[i];
  found->count = kept;
}
