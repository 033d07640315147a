/* Parent tables and edge lists. */
#include "core/formats/readers.h"

#include "core/formats/table/layout.h"
#include "core/formats/text/spelling.h"

#include <string.h>

typedef struct {
  ab_draft *draft;
  ab_layout layout;
  char mark;
} table;

static const char *cell(const table *in, int row, int column) {
  return ab_cell(&in->layout.cells, row, column);
}

static int line_of(const table *in, int row) {
  return in->layout.cells.rows.at[row].line;
}

static int row_end(const table *in) {
  return in->layout.cells.rows.count;
}

/* From a networkx dictionary such as {'weight': 3}. */
static ab_status read_dictionary(const table *in, const char *text, int line,
                                 ab_draft_weight *weight) {
  const char *key = strstr(text, "'weight':");
  if (!key)
    return AB_OK;
  key += strlen("'weight':");
  char *number = ab_pool_string(in->draft->pool, key, strcspn(key, ",}"));
  if (!number)
    return AB_NO_MEMORY;
  const ab_status status = ab_draft_parse_weight(in->draft, number, line, weight);
  ab_pool_free(in->draft->pool, number);
  return status;
}

static ab_status read_weight(const table *in, int row, int column, ab_draft_weight *weight) {
  const char *text = cell(in, row, column);
  if (text[0] == '{' && !in->layout.has_header)
    AB_TRY(read_dictionary(in, text, line_of(in, row), weight));
  else
    AB_TRY(ab_spelling_read(in->draft, text, in->mark, line_of(in, row), weight));
  in->draft->weighted |= weight->present || (column != AB_NONE && in->layout.has_header);
  return AB_OK;
}

static ab_status read_edge_list(table *in) {
  ab_draft *draft = in->draft;
  const ab_columns *columns = &in->layout.columns;
  const bool named = in->layout.has_header || draft->options->node || draft->options->parent;
  draft->weights_on_edges = true;
  for (int row = in->layout.first_row; row < row_end(in); row++) {
    const int line = line_of(in, row);
    int from = 0;
    int to = 0;
    AB_TRY(ab_draft_mention(draft, cell(in, row, named ? columns->parent : 0), line, &from));
    AB_TRY(ab_draft_mention(draft, cell(in, row, named ? columns->node : 1), line, &to));
    AB_TRY(ab_draft_add_edge(draft, from, to, line));
    AB_TRY(read_weight(in, row, columns->weight, &draft->edges.at[draft->edges.count - 1].weight));
  }
  return columns->child_names ? ab_draft_root_by_direction(draft) : AB_OK;
}

static bool means_no_parent(const char *name) {
  return ab_spelling_is_blank(name) || !strcmp(name, "0") || !strcmp(name, "-1");
}

/* pandas writes whole-number parents as 7.0 once the root's is missing. */
static int find_parent(const ab_draft *draft, const char *name) {
  const size_t length = strlen(name);
  const int parent = ab_draft_find(draft, name);
  if (parent == AB_NONE && length > 2 && !strcmp(name + length - 2, ".0"))
    return ab_intern_find(&draft->names, name, length - 2);
  return parent;
}

/* Between blanks, an empty parent leaves "a 2", with the weight one column early. */
static bool lost_empty_parent(const table *in, int row) {
  const ab_columns *columns = &in->layout.columns;
  const char *second = cell(in, row, 1);
  return in->layout.delimiter == ' ' && in->layout.width == 3 && columns->parent == 1 &&
         columns->weight == 2 && in->layout.cells.rows.at[row].count == 2 &&
         ab_spelling_is_number(second) && ab_draft_find(in->draft, second) == AB_NONE;
}

static ab_status refuse_unknown_parent(const table *in, int row) {
  const ab_columns *columns = &in->layout.columns;
  int tops = 0;
  for (int other = in->layout.first_row; other < row_end(in); other++)
    tops += find_parent(in->draft, cell(in, other, columns->parent)) == AB_NONE;
  char advice[80] = "the root's parent is '-' or empty";
  if (tops > 1)
    ab_format_line(advice, sizeof advice, "the rows form a forest of %d components", tops);
  return AB_REFUSE(in->draft, line_of(in, row), "unknown parent '%.80s' of '%.80s'; %s",
                   cell(in, row, columns->parent), cell(in, row, columns->node), advice);
}

static ab_status read_parent_table(table *in) {
  ab_draft *draft = in->draft;
  const ab_columns *columns = &in->layout.columns;
  const int first = in->layout.first_row;
  int v = 0;
  for (int row = first; row < row_end(in); row++)
    AB_TRY(ab_draft_declare(draft, cell(in, row, columns->node), line_of(in, row), &v));
  int roots = 0;
  int second_root = 0;
  for (int row = first; row < row_end(in); row++) {
    v = row - first;
    const bool shifted = lost_empty_parent(in, row);
    const char *name = shifted ? "" : cell(in, row, columns->parent);
    const int parent = find_parent(draft, name);
    AB_TRY(read_weight(in, row, columns->weight - shifted, &draft->vertices.at[v].weight));
    if (parent != AB_NONE)
      AB_TRY(ab_draft_add_edge(draft, parent, v, line_of(in, row)));
    else if (!means_no_parent(name))
      return refuse_unknown_parent(in, row);
    else if (++roots <= 2)
      *(roots == 1 ? &draft->root : &second_root) = v;
  }
  if (roots > 1)
    return AB_REFUSE(draft, line_of(in, first + second_root),
                     "not a tree but a forest of %d components: '%.80s' is a second root, after "
                     "'%.80s' on line %d",
                     roots, ab_draft_name(draft, second_root), ab_draft_name(draft, draft->root),
                     line_of(in, first + draft->root));
  return AB_OK;
}

/* Where the header does not say, a row without a parent makes it a parent table. */
static bool is_edge_list(const table *in) {
  const ab_layout *layout = &in->layout;
  const char *format = in->draft->options->format;
  if (format)
    return !strcmp(format, "edges");
  if (layout->has_header && !layout->columns.child_names)
    return layout->columns.edge_names;
  int zero_parents = 0;
  bool zero_listed = false;
  for (int row = layout->first_row; row < row_end(in); row++) {
    const char *parent = cell(in, row, layout->columns.parent);
    if (!parent[0] || !strcmp(parent, "-") || !strcmp(parent, "-1") ||
        (layout->has_header && ab_spelling_is_blank(parent)))
      return false;
    zero_parents += !strcmp(parent, "0");
    zero_listed |= !strcmp(cell(in, row, layout->columns.node), "0");
  }
  if (layout->width > 3 && !layout->has_header && !in->draft->options->weight)
    return false;
  if (zero_parents && !zero_listed)
    ab_draft_note(in->draft, 0, "read as an edge list; if 0 means no parent, give --format table");
  return true;
}

ab_status ab_read_table(ab_draft *draft, const char *text) {
  table in = {.draft = draft};
  AB_TRY(ab_layout_find(draft, text, &in.layout));
  const ab_layout *layout = &in.layout;
  for (int row = layout->first_row; row < row_end(&in); row++)
    if (layout->cells.rows.at[row].count > layout->width)
      return AB_REFUSE(draft, line_of(&in, row),
                       "%d fields where the table has %d; quote a name or a number that holds the "
                       "delimiter",
                       layout->cells.rows.at[row].count, layout->width);
  AB_TRY(ab_spelling_decimal_mark(draft, &layout->cells, layout->first_row, layout->columns.weight,
                                  layout->delimiter, &in.mark));
  AB_TRY(is_edge_list(&in) ? read_edge_list(&in) : read_parent_table(&in));
  if (!layout->has_header && layout->width > 3 && !draft->options->weight)
    return AB_REFUSE(draft, line_of(&in, layout->first_row),
                     "%d columns and no header; give the weights' column with --weight NUMBER",
                     layout->width);
  ab_pool_free(draft->pool, in.layout.cells.text.bytes);
  ab_pool_free(draft->pool, in.layout.cells.starts.at);
  ab_pool_free(draft->pool, in.layout.cells.rows.at);
  return AB_OK;
}
