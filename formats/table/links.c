#include "formats/table/links.h"

#include "formats/tree_test.h"
#include "formats/vocabulary.h"

#include <string.h>

static ab_status read_edges(ab_draft *draft, const ab_sheet *sheet, ab_links links) {
  const ab_cells *cells = sheet->cells;
  for (int row = sheet->first_row; row < cells->rows.count; row++) {
    const int line = cells->rows.at[row].line;
    int from = 0;
    int to = 0;
    if (!*ab_cell(cells, row, links.parent) || !*ab_cell(cells, row, links.node))
      return AB_REFUSE(draft, line, "a vertex has no name, so this row is no edge");
    AB_TRY(ab_draft_mention(draft, ab_cell(cells, row, links.parent), line, &from));
    AB_TRY(ab_draft_mention(draft, ab_cell(cells, row, links.node), line, &to));
    AB_TRY(ab_draft_add_edge(draft, from, to, line));
  }
  return links.rooted ? ab_draft_root_by_direction(draft) : AB_OK;
}

/* pandas writes whole-number parents as 7.0 once the root's is missing. */
static int find_parent(const ab_draft *draft, const char *name) {
  const size_t length = strlen(name);
  const int parent = ab_draft_find(draft, name);
  if (parent == AB_NONE && length > 2 && !strcmp(name + length - 2, ".0"))
    return ab_intern_find(&draft->names, name, length - 2);
  return parent;
}

bool ab_row_is_shifted(const ab_draft *draft, const ab_sheet *sheet, int row) {
  const char *second = ab_cell(sheet->cells, row, 1);
  return sheet->loses_empty_parent && sheet->cells->rows.at[row].count == 2 &&
         ab_spelling_is_number(second) && ab_draft_find(draft, second) == AB_NONE;
}

static ab_status refuse_unknown_parent(const ab_draft *draft, const ab_sheet *sheet, ab_links links,
                                       int row) {
  const ab_cells *cells = sheet->cells;
  const char *name = ab_cell(cells, row, links.parent);
  int tops = 0;
  for (int other = sheet->first_row; other < cells->rows.count; other++)
    tops += find_parent(draft, ab_cell(cells, other, links.parent)) == AB_NONE;
  ab_draft_complain(draft, cells->rows.at[row].line, "unknown parent '%.80s' of '%.80s'", name,
                    ab_cell(cells, row, links.node));
  if (tops > 1)
    AB_EXTEND(draft->error->message, "; the rows form a forest of %d components", tops);
  else
    AB_EXTEND(draft->error->message, "; the root's parent is %s",
              sheet->is_text ? "'-' or empty" : "null");
  ab_point_out_lookalike(draft, name);
  return AB_BAD_INPUT;
}

static ab_status read_parents(ab_draft *draft, const ab_sheet *sheet, ab_links links) {
  const ab_cells *cells = sheet->cells;
  const ab_cell_row *rows = cells->rows.at;
  const int first = sheet->first_row;
  int v = 0;
  for (int row = first; row < cells->rows.count; row++)
    AB_TRY(ab_draft_declare(draft, ab_cell(cells, row, links.node), rows[row].line, &v));
  int roots = 0;
  int second_root = 0;
  for (int row = first; row < cells->rows.count; row++) {
    v = row - first;
    const char *name =
        ab_row_is_shifted(draft, sheet, row) ? "" : ab_cell(cells, row, links.parent);
    const int parent = find_parent(draft, name);
    if (parent != AB_NONE && parent != v)
      AB_TRY(ab_draft_add_edge(draft, parent, v, rows[row].line));
    else if (parent != v && !ab_means_no_parent(name))
      return refuse_unknown_parent(draft, sheet, links, row);
    else if (++roots == 1)
      draft->root = v;
    else if (roots == 2)
      second_root = v;
  }
  if (roots > 1)
    return AB_REFUSE(draft, rows[first + second_root].line,
                     "not a tree but a forest of %d components: '%.80s' is a second root, after "
                     "'%.80s' on line %d",
                     roots, ab_draft_name(draft, second_root), ab_draft_name(draft, draft->root),
                     rows[first + draft->root].line);
  return AB_OK;
}

ab_status ab_links_read(ab_draft *draft, const ab_sheet *sheet, ab_links links) {
  ab_draft_clear(draft);
  draft->has_arcs = links.edges;
  return (links.edges ? read_edges : read_parents)(draft, sheet, links);
}
