#include "core/formats/table/columns.h"

#include "core/formats/text/spelling.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { KEY_SIZE = 64 };

/* Lists of names, best first, in lower case and without punctuation. */
static const char node_names[] = " node nodeid id vertex vertexid child childid name nodename key "
                                 "label childname taxid item ";
static const char parent_names[] = " parent parentid parentnode parentname pid parentkey "
                                   "parenttaxid toid downstream downstreamid father reportsto "
                                   "manager managerid ";
static const char *const edge_names[][2] = {
    {" source src sourceid sourcenode ", " target dst dest destination targetid targetnode "},
    {" from fromnode fromid ", " to tonode toid "},
    {" u ", " v "},
    {" node1 vertex1 v1 nodea ", " node2 vertex2 v2 nodeb "},
    {" tail start ", " head end "}};
static const char weight_words[] = " weight weights cost costs w wt length len time price value "
                                   "size distance dist duration hours minutes seconds days ";

/* The place of text[0..length) in a list, or -1. */
static int rank_in(const char *list, const char *text, size_t length) {
  char key[KEY_SIZE] = " ";
  size_t used = 1;
  for (size_t i = 0; i < length; i++) {
    if (strchr(" _-.#", text[i]))
      continue;
    if (used + 2 >= sizeof key)
      return -1;
    key[used++] = (char)(text[i] >= 'A' && text[i] <= 'Z' ? text[i] - 'A' + 'a' : text[i]);
  }
  key[used] = ' ';
  const char *found = used > 1 ? strstr(list, key) : NULL;
  return found ? (int)(found - list) : -1;
}

static int best_column(const ab_cells *cells, int row, const char *list, int taken) {
  int best = AB_NONE;
  int best_rank = 0;
  for (int column = 0; column < cells->rows.at[row].count; column++) {
    const char *name = ab_cell(cells, row, column);
    const int rank = column == taken ? -1 : rank_in(list, name, strlen(name));
    if (rank >= 0 && (best == AB_NONE || rank < best_rank)) {
      best = column;
      best_rank = rank;
    }
  }
  return best;
}

int ab_columns_number(const char *flag) {
  if (!flag || !flag[0] || strlen(flag) > 6 || flag[strspn(flag, "0123456789")])
    return AB_NONE;
  return (int)strtol(flag, NULL, 10) - 1;
}

static int named_column(const ab_cells *cells, int row, const char *name) {
  for (int column = 0; column < cells->rows.at[row].count; column++)
    if (!strcasecmp(ab_cell(cells, row, column), name))
      return column;
  return AB_NONE;
}

static int asked_column(const ab_cells *cells, int row, const char *flag) {
  const int number = ab_columns_number(flag);
  return number == AB_NONE ? named_column(cells, row, flag) : number;
}

static bool complete(const ab_columns *columns) {
  return columns->node != AB_NONE && columns->parent != AB_NONE && columns->node != columns->parent;
}

bool ab_columns_from_header(const ab_read_options *options, const ab_cells *cells, int row,
                            ab_columns *columns) {
  *columns = (ab_columns){AB_NONE, AB_NONE, AB_NONE, false, false};
  if (ab_columns_number(options->node) != AB_NONE && ab_columns_number(options->parent) != AB_NONE)
    return false;
  for (int i = 0; i < AB_COUNT(edge_names) && !options->node && !options->parent; i++) {
    columns->parent = best_column(cells, row, edge_names[i][0], AB_NONE);
    columns->node = best_column(cells, row, edge_names[i][1], AB_NONE);
    columns->edge_names = complete(columns) && named_column(cells, row, "parent") == AB_NONE;
    if (columns->edge_names)
      return true;
  }
  columns->parent = options->parent ? asked_column(cells, row, options->parent)
                                    : best_column(cells, row, parent_names, AB_NONE);
  columns->node = options->node ? asked_column(cells, row, options->node)
                                : best_column(cells, row, node_names, columns->parent);
  columns->child_names = !strncasecmp(ab_cell(cells, row, columns->node), "child", 5);
  return complete(columns);
}

static bool names_weights(const char *name) {
  for (; *name; name += *name != '\0') {
    const size_t length = strcspn(name, " _-.([/");
    if (rank_in(weight_words, name, length) >= 0)
      return true;
    name += length;
  }
  return false;
}

static bool holds_numbers(const ab_cells *cells, int header, int column) {
  for (int row = header + 1; row < cells->rows.count; row++)
    if (ab_spelling_is_number(ab_cell(cells, row, column)))
      return true;
  return false;
}

/* Counts the columns that could hold the weights, by their names or else by their contents. */
static int find_candidates(const ab_cells *cells, int row, const ab_columns *columns, bool by_name,
                           int found[2]) {
  int count = 0;
  for (int column = 0; column < cells->rows.at[row].count && count < 2; column++) {
    const char *name = ab_cell(cells, row, column);
    if (column == columns->node || column == columns->parent || !name[0])
      continue;
    if (by_name ? names_weights(name) : holds_numbers(cells, row, column))
      found[count++] = column;
  }
  return count;
}

ab_status ab_columns_choose_weight(const ab_draft *draft, const ab_cells *cells, int row,
                                   ab_columns *columns) {
  const char *asked = draft->options->weight;
  const int line = cells->rows.at[row].line;
  if (asked && !strcmp(asked, "none"))
    return AB_OK;
  columns->weight = asked_column(cells, row, asked ? asked : "weight");
  if (asked && (columns->weight == AB_NONE || columns->weight >= cells->rows.at[row].count))
    return AB_REFUSE(draft, line, "the header has no column '%.80s', which --weight names", asked);
  const char *chosen = ab_cell(cells, row, columns->weight);
  for (int other = columns->weight + 1; chosen[0] && other < cells->rows.at[row].count; other++)
    if (ab_columns_number(asked) == AB_NONE && !strcasecmp(ab_cell(cells, row, other), chosen))
      return AB_REFUSE(draft, line, "two columns are called '%.80s'; give --weight %d or %d",
                       chosen, columns->weight + 1, other + 1);
  for (int by_name = 1; by_name >= 0 && columns->weight == AB_NONE; by_name--) {
    int found[2];
    const int count = find_candidates(cells, row, columns, by_name, found);
    if (count > 1)
      return AB_REFUSE(draft, line,
                       "both '%.40s' and '%.40s' could hold the weights; choose with --weight "
                       "COLUMN, or --weight none",
                       ab_cell(cells, row, found[0]), ab_cell(cells, row, found[1]));
    if (count)
      columns->weight = found[0];
    if (count && !by_name)
      ab_draft_note(draft, line, "the weights are taken from the column '%.80s'; see --weight",
                    ab_cell(cells, row, found[0]));
  }
  return AB_OK;
}
