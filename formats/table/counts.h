/* The line of counts that programming contests, and many small tools, put above an edge list. */
#ifndef AB_CORE_FORMATS_TABLE_COUNTS_H
#define AB_CORE_FORMATS_TABLE_COUNTS_H

#include "formats/text/cells.h"

/* Whether the row is "5 4" or "5" above the four edges of five vertices, or "4" above them. */
bool ab_is_line_of_counts(const ab_cells *cells, int first);

#endif
