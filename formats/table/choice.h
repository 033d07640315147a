/* Chooses how to read the rows: by which columns, and as parents or as edges. */
#ifndef AB_FORMATS_TABLE_CHOICE_H
#define AB_FORMATS_TABLE_CHOICE_H

#include "formats/table/links.h"
#include "formats/table/pairings.h"

/* Fills the draft by the way that gives a tree, and tells of it. If none does, the best way is
 * taken, to be refused here or later. There is at least one pairing. */
ab_status ab_links_choose(ab_draft *draft, const ab_sheet *sheet, const ab_pairings *pairings,
                          ab_links *chosen);

/* Gives AB_NONE if no column under the header has weights, and refuses a doubtful choice. */
ab_status ab_choose_weight_column(const ab_draft *draft, const ab_sheet *sheet, ab_links links,
                                  int *column);

#endif
