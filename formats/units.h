/* Turns weights as written into integers in one unit. */
#ifndef AB_FORMATS_UNITS_H
#define AB_FORMATS_UNITS_H

#include "formats/draft.h"

/* Fills in missing and negative weights as the options allow. `what` names their owner. */
ab_status ab_units_repair(const ab_draft *draft, const char *what, const char *name,
                          ab_draft_weight *weight);

/* Picks the finest unit in which the weights sum to at most `limit`, and notes any rounding. */
ab_status ab_units_choose(const ab_draft *draft, const ab_draft_weight *weights, int count,
                          ab_cost limit, ab_cost *units, int *scale, int *rounded_count);

#endif
