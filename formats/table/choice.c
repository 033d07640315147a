#include "formats/table/choice.h"

#include "formats/tree_test.h"

#include <string.h>
#include <strings.h>

/* What a column holds that could mean "no parent". A word such as NA could also be a vertex. */
typedef struct {
  bool empty, minus_one, word;
  bool zero; /* and the other column has none */
} marks;

static marks survey(const ab_sheet *sheet, int column, int other) {
  marks found = {0};
  bool zero_listed = false;
  for (int row = sheet->first_row; row < sheet->cells->rows.count; row++) {
    const char *cell = ab_cell(sheet->cells, row, column);
    if (!cell[0] || !strcmp(cell, "-"))
      found.empty |= ab_is_blank(cell);
    else
      found.word |= ab_is_blank(cell);
    found.minus_one |= !strcmp(cell, "-1");
    found.zero |= !strcmp(cell, "0");
    zero_listed |= !strcmp(ab_cell(sheet->cells, row, other), "0");
  }
  found.zero &= !zero_listed;
  return found;
}

static bool is_forced(const ab_draft *draft, const ab_sheet *sheet) {
  const char *format = draft->options->format;
  return sheet->is_text && format && strcmp(format, "csv");
}

/* The ways to try, in order: as Edges, as Parents, or as parents with the columns Reversed. */
static const char *ways_of(const ab_draft *draft, const ab_sheet *sheet, ab_pairing pair) {
  const ab_read_options *options = draft->options;
  if (is_forced(draft, sheet))
    return !strcmp(options->format, "edges")               ? "E"
           : pair.kind == AB_PAIR_ENDS && !options->parent ? "PR"
                                                           : "P";
  if (pair.kind == AB_PAIR_PARENTS)
    return "P";
  if (pair.kind == AB_PAIR_ASKED ||
      (sheet->is_text && options->format && pair.kind != AB_PAIR_ENDS))
    return "PE";
  const marks m = survey(sheet, pair.parent, pair.node);
  if (pair.kind == AB_PAIR_ENDS) {
    const marks reversed = survey(sheet, pair.node, pair.parent);
    const bool asked = options->node || options->parent || (sheet->is_text && options->format);
    return m.empty || m.word || (m.minus_one && asked) ? "PE"
           : reversed.empty || reversed.word           ? "RE"
                                                       : "EPR";
  }
  if (m.empty || m.minus_one || (m.word && pair.kind == AB_PAIR_CHILDREN))
    return "P";
  /* A wide table without a header is most often a river's, whose outlets flow to 0. */
  const bool wide = sheet->is_wide && !options->weight;
  return wide && m.zero ? "P" : wide || m.word ? "PE" : "EPR";
}

static ab_links links_of(const ab_draft *draft, ab_pairing pair, char way) {
  const bool by_place =
      pair.kind == AB_PAIR_PLACES && !draft->options->node && !draft->options->parent;
  const bool reversed = way == 'R' || (way == 'E' && by_place);
  return (ab_links){reversed ? pair.parent : pair.node, reversed ? pair.node : pair.parent,
                    way == 'E', pair.kind == AB_PAIR_CHILDREN};
}

typedef struct {
  ab_links links;
  bool is_fallback; /* it is not the first way of its pairing */
} reading;

/* The first way that gives a tree, else the first way, unless all rows but the last are a tree's
 * edges: a line of totals looks like a root, and must not be blamed on the rows above it. */
static ab_status try_pairing(ab_draft *draft, const ab_sheet *sheet, ab_pairing pair, reading *r,
                             ab_attempt *attempt) {
  const char *ways = ways_of(draft, sheet, pair);
  const int rows = sheet->cells->rows.count - sheet->first_row;
  for (const char *way = ways; *way && !attempt->is_tree; way++) {
    const reading next = {links_of(draft, pair, *way), way != ways};
    AB_TRY(ab_draft_assess(draft, ab_links_read(draft, sheet, next.links), attempt));
    if (way == ways || attempt->is_tree ||
        (*way == 'E' && rows > 2 && draft->edges.count == rows - 1 &&
         draft->vertices.count == rows))
      *r = next;
  }
  return AB_OK;
}

/* parent_id refers to id and not to name, but a plain parent could refer to either. */
static bool settles_it(const ab_sheet *sheet, ab_pairing first, ab_pairing rival, bool same_kind) {
  const char *node = ab_title(sheet, first.node);
  const char *parent = ab_title(sheet, first.parent);
  return first.match.certainty == AB_SURE &&
         (rival.parent != first.parent || rival.match.certainty != AB_SURE || !same_kind ||
          (strlen(parent) > strlen(node) &&
           !strcasecmp(parent + strlen(parent) - strlen(node), node)));
}

static ab_status face_rival(const ab_draft *draft, const ab_sheet *sheet, ab_links taken,
                            ab_links rival, bool settled) {
  char flags[2][200] = {"", ""};
  for (int i = 0; i < 2; i++)
    AB_EXTEND(flags[i], "--node '%.60s' --parent '%.60s'",
              ab_title(sheet, (i ? rival : taken).node),
              ab_title(sheet, (i ? rival : taken).parent));
  if (!settled)
    return AB_REFUSE(draft, ab_header_line(sheet),
                     "these names allow two different trees; give %s or %s", flags[0], flags[1]);
  ab_draft_note(draft, ab_header_line(sheet), "read with %s; %s gives another tree", flags[0],
                flags[1]);
  return AB_OK;
}

/* If every row leads towards a vertex such as NA, the rows are also a forest whose roots it marks.
 * An edge list that won only by joining them there is refused. One that leads away from a single
 * 0 is too usual for a note. */
static ab_status face_marker(ab_draft *draft, const ab_sheet *sheet, ab_pairing pair, reading r) {
  int tops[2];
  AB_TRY(ab_draft_find_tops(draft, tops));
  for (int side = 0; side < 2; side++) {
    const char *name = tops[side] == AB_NONE ? "root" : ab_draft_name(draft, tops[side]);
    int roots = 0;
    for (int i = 0; i < draft->edges.count && ab_means_no_parent(name); i++)
      roots += (side ? draft->edges.at[i].to : draft->edges.at[i].from) == tops[side];
    const bool zero = !strcmp(name, "0");
    if (!roots ||
        (zero && roots == 1 && !side && !draft->options->parent && pair.kind != AB_PAIR_CHILDREN))
      continue;
    if (roots > 1 && r.is_fallback && !zero && sheet->is_text) {
      const ab_links forest = {side ? r.links.parent : r.links.node,
                               side ? r.links.node : r.links.parent, false, false};
      const ab_status status = ab_links_read(draft, sheet, forest);
      AB_EXTEND(draft->error->message, "; if '%.40s' is a vertex, give --format edges",
                ab_cell(sheet->cells, sheet->first_row + AB_MAX(draft->root, 0), forest.parent));
      return status;
    }
    ab_draft_note(draft, draft->vertices.at[tops[side]].weight.line,
                  "read as an edge list; if %s means no parent, %s", name,
                  roots > 1        ? "the rows are a forest, and no tree"
                  : sheet->is_text ? "give --format table"
                                   : "write null for it");
  }
  return AB_OK;
}

/* Tells where a mark in the rows, and not the header, decided between parents and edges. */
static ab_status tell_kind(ab_draft *draft, const ab_sheet *sheet, ab_pairing pair, reading r) {
  if (pair.kind == AB_PAIR_PARENTS || is_forced(draft, sheet))
    return AB_OK;
  const int row = sheet->first_row + AB_MAX(draft->root, 0);
  const char *root_parent = r.links.edges || ab_row_is_shifted(draft, sheet, row)
                                ? "-"
                                : ab_cell(sheet->cells, row, r.links.parent);
  AB_TRY(r.links.edges ? face_marker(draft, sheet, pair, r) : AB_OK);
  if (root_parent[0] && strcmp(root_parent, "-") && strcmp(root_parent, "-1") &&
      ab_draft_find(draft, root_parent) == AB_NONE)
    ab_draft_note(draft, sheet->cells->rows.at[row].line, "'%.40s' is read as no parent%s",
                  root_parent, sheet->is_text ? "; if it is a vertex, give --format edges" : "");
  else if (pair.kind == AB_PAIR_ENDS && !root_parent[0])
    ab_draft_note(draft, sheet->cells->rows.at[row].line,
                  "an end is missing, so the rows are read as vertices with parents, not as edges");
  else if (r.is_fallback)
    ab_draft_note(draft, ab_header_line(sheet), "read as %s, since only that gives a tree",
                  r.links.edges ? "an edge list" : "a parent table");
  return AB_OK;
}

static bool is_constant(const ab_sheet *sheet, int column) {
  int row = sheet->first_row + 1;
  while (row < sheet->cells->rows.count &&
         !strcmp(ab_cell(sheet->cells, row, column), ab_cell(sheet->cells, row - 1, column)))
    row++;
  return row == sheet->cells->rows.count && row > sheet->first_row + 2;
}

/* A constant column makes a star of any table. Where columns were guessed, that star is refused if
 * its centre is a separator, or if other columns were meant first or hold parents. */
static ab_status face_constant(ab_draft *draft, const ab_sheet *sheet, ab_pairing pair,
                               ab_links links, bool is_fallback) {
  const ab_cell_row first = sheet->cells->rows.at[sheet->first_row];
  const bool by_place =
      pair.kind == AB_PAIR_PLACES && !draft->options->node && !draft->options->parent;
  const int column = is_constant(sheet, pair.parent) ? pair.parent : pair.node;
  const char *cell = ab_cell(sheet->cells, sheet->first_row, column);
  ab_attempt rival = {.is_tree = is_fallback || (by_place && !cell[strspn(cell, "-<>=:|;,/~")])};
  if (!(rival.is_tree || (by_place && sheet->is_wide)) || is_forced(draft, sheet) ||
      !is_constant(sheet, column))
    return AB_OK;
  for (ab_links other = {0, 2, false, false};
       other.parent < AB_MIN(first.count, 12) && !rival.is_tree; other.parent++)
    AB_TRY(ab_draft_assess(draft, ab_links_read(draft, sheet, other), &rival));
  ab_draft_tell(draft, rival.is_tree, first.line,
                "column %d is '%.40s' in every row, which makes a star; name the "
                "vertices' columns with --node and --parent",
                column + 1, cell);
  return rival.is_tree ? AB_BAD_INPUT : ab_links_read(draft, sheet, links);
}

static void give_account(ab_draft *draft, const ab_sheet *sheet, ab_links links) {
  ab_account *account = &draft->account;
  const int columns[] = {links.edges ? links.parent : links.node,
                         links.edges ? links.node : links.parent};
  AB_EXTEND(account->structure, links.edges ? "edges from " : "vertices in ");
  for (int i = 0; i < 2; i++) {
    if (sheet->header == AB_NONE)
      AB_EXTEND(account->structure, "column %d", columns[i] + 1);
    else
      AB_EXTEND(account->structure, "'%.40s'", ab_title(sheet, columns[i]));
    AB_EXTEND(account->structure, i ? "" : links.edges ? " to " : ", parents in ");
  }
}

/* A table of parents may lack only the root's own row. */
static ab_status read_in_vain(ab_draft *draft, const ab_sheet *sheet, ab_links links) {
  for (int row = sheet->first_row; row < sheet->cells->rows.count; row++)
    if (ab_is_blank(ab_cell(sheet->cells, row, links.node)) &&
        ab_is_blank(ab_cell(sheet->cells, row, links.parent)))
      return AB_REFUSE(draft, sheet->cells->rows.at[row].line, "this row names no vertex%s",
                       row == sheet->first_row && row
                           ? "; if it is a row of units, delete it or begin it with '# '"
                           : "");
  const marks m = survey(sheet, links.parent, links.node);
  const ab_links as_edges = {links.node, links.parent, true, false};
  ab_attempt other = {0};
  if (sheet->is_text && !links.edges && !m.empty && !m.minus_one && !m.word && !m.zero)
    AB_TRY(ab_draft_assess(draft, ab_links_read(draft, sheet, as_edges), &other));
  const ab_status status = ab_links_read(draft, sheet, links);
  if (status == AB_BAD_INPUT && other.is_tree)
    AB_EXTEND(draft->error->message, "; if each row is an edge, give --format edges");
  return status;
}

ab_status ab_links_choose(ab_draft *draft, const ab_sheet *sheet, const ab_pairings *pairings,
                          ab_links *chosen) {
  reading readings[AB_PAIRING_LIMIT] = {0};
  ab_attempt attempts[AB_PAIRING_LIMIT] = {0};
  /* The best pairing is tried last, so that as a rule the draft already holds its graph. */
  for (int i = pairings->count - 1; i >= 0; i--)
    AB_TRY(try_pairing(draft, sheet, pairings->at[i], &readings[i], &attempts[i]));
  const int best = ab_next_tree(attempts, pairings->count, AB_NONE);
  *chosen = readings[AB_MAX(best, 0)].links;
  if (best == AB_NONE)
    return read_in_vain(draft, sheet, *chosen);
  const int rival = ab_next_tree(attempts, pairings->count, best);
  if (rival != AB_NONE && (pairings->at[rival].match.certainty != AB_DOUBTFUL ||
                           pairings->at[best].match.certainty == AB_DOUBTFUL))
    AB_TRY(face_rival(draft, sheet, *chosen, readings[rival].links,
                      !best && settles_it(sheet, pairings->at[0], pairings->at[rival],
                                          readings[rival].links.edges == chosen->edges)));
  if (best) {
    AB_TRY(ab_links_read(draft, sheet, *chosen));
    ab_draft_note(draft, ab_header_line(sheet),
                  "read by '%.40s' and '%.40s', since '%.40s' and '%.40s' give no tree",
                  ab_title(sheet, chosen->node), ab_title(sheet, chosen->parent),
                  ab_title(sheet, pairings->at[0].node), ab_title(sheet, pairings->at[0].parent));
  }
  AB_TRY(face_constant(draft, sheet, pairings->at[best], *chosen, best && chosen->edges));
  AB_TRY(tell_kind(draft, sheet, pairings->at[best], readings[best]));
  give_account(draft, sheet, *chosen);
  return AB_OK;
}
