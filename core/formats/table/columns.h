/* What the names in a header mean. */
#ifndef AB_CORE_FORMATS_TABLE_COLUMNS_H
#define AB_CORE_FORMATS_TABLE_COLUMNS_H

#include "core/formats/text/cells.h"

typedef struct {
  int node, parent, weight; /* AB_NONE where there is none; in an edge list, target and source */
  bool edge_names;          /* source and target, or the like */
  bool child_names;         /* parent and child: an edge list unless some row is a root */
} ab_columns;

/* Whether the row is a header, which takes a name for each of the two vertex columns. */
bool ab_columns_from_header(const ab_read_options *options, const ab_cells *cells, int row,
                            ab_columns *columns);

/* Picks the weight column under the header `row`, or refuses if the choice is not plain. */
ab_status ab_columns_choose_weight(const ab_draft *draft, const ab_cells *cells, int row,
                                   ab_columns *columns);

/* The column that a flag gives by number, from 1, or AB_NONE. */
int ab_columns_number(const char *flag);

#endif
