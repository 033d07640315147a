/* Which character separates the cells of a table. */
#ifndef AB_CORE_FORMATS_TABLE_DELIMITER_H
#define AB_CORE_FORMATS_TABLE_DELIMITER_H

#include "formats/text/cells.h"

/* Splits the whole text by it. `name` is as --delimiter spells it. */
ab_status ab_split_table(const ab_draft *draft, const char *text, ab_cells *cells, char *delimiter,
                         const char **name);

#endif
