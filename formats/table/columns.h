/* Which column of a table holds the weights. */
#ifndef AB_CORE_FORMATS_TABLE_COLUMNS_H
#define AB_CORE_FORMATS_TABLE_COLUMNS_H

#include "formats/table/links.h"

/* Gives AB_NONE if there is none, and refuses if the choice is not plain. The sheet has a header.
 */
ab_status ab_choose_weight_column(const ab_draft *draft, const ab_sheet *sheet, ab_links links,
                                  int *column);

#endif
