/* The graph that two columns of a table, or two keys of a list of records, describe. */
#ifndef AB_FORMATS_TABLE_LINKS_H
#define AB_FORMATS_TABLE_LINKS_H

#include "formats/text/cells.h"

typedef struct {
  const ab_cells *cells;
  int header; /* AB_NONE if there is none */
  int first_row;
  bool is_text;            /* a table, so --format can say how to read it */
  bool is_wide;            /* it has no header, and more than three columns */
  bool loses_empty_parent; /* three columns between blanks, where "a 2" is a root */
} ab_sheet;

static inline const char *ab_title(const ab_sheet *sheet, int column) {
  return ab_cell(sheet->cells, sheet->header, column);
}

static inline int ab_header_line(const ab_sheet *sheet) {
  return sheet->header == AB_NONE ? 0 : sheet->cells->rows.at[sheet->header].line;
}

typedef struct {
  int node, parent; /* of an edge, the lower and the upper end */
  bool edges;       /* a row is an edge, else a vertex */
  bool rooted;      /* the edges point away from a root */
} ab_links;

/* Replaces the draft's graph. Row `first_row + i` becomes edge i, or vertex i. */
ab_status ab_links_read(ab_draft *draft, const ab_sheet *sheet, ab_links links);

/* Whether the row has lost its empty parent, so that its weight is one column early. */
bool ab_row_is_shifted(const ab_draft *draft, const ab_sheet *sheet, int row);

#endif
