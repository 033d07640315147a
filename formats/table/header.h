/* What stands above a table's rows, and the delimiter that reveals it. */
#ifndef AB_FORMATS_TABLE_HEADER_H
#define AB_FORMATS_TABLE_HEADER_H

#include "formats/table/pairings.h"

enum { AB_SAMPLE_ROWS = 200 };

/* The first row whose names leave no doubt, or AB_NONE. */
int ab_find_sure_header(const ab_read_options *options, const ab_cells *cells,
                        ab_pairings *pairings);

/* Also finds one of less usual names, and one that is written as a comment. */
ab_status ab_find_header(const ab_draft *draft, ab_cells *cells, char delimiter,
                         ab_pairings *pairings, int *header);

/* Whether the row's first two cells are in no other row's. It then cannot be part of a tree. */
bool ab_row_stands_apart(const ab_cells *cells, int row);

/* The commonest width of two or more among the rows from `first` on; `votes` counts its rows. */
int ab_usual_width(const ab_cells *cells, int first, int *votes);

/* Whether the row is "5 4", "5" or "4" above the four edges of five vertices, as in contests. */
bool ab_is_line_of_counts(const ab_cells *cells, int first);

/* Splits the whole text by the best delimiter. `name` is as --delimiter spells it. */
ab_status ab_split_table(const ab_draft *draft, const char *text, ab_cells *cells, char *delimiter,
                         const char **name);

#endif
