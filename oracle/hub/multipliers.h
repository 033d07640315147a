/* Lagrange multipliers, or prices on heights, which let the branches of a hub be judged apart. See
 * oracle/verify/PROOFS.md. */
#ifndef AB_ORACLE_HUB_MULTIPLIERS_H
#define AB_ORACLE_HUB_MULTIPLIERS_H

#include "oracle/hub/schedules.h"

enum { AB_MOST_MULTIPLIERS = 256 };

typedef struct {
  ab_cost heights[AB_MOST_MULTIPLIERS];
  int count;
  /* For work that stands above k of the prices: its rate, and the rate's offset at height 0. */
  ab_wide rate[AB_MOST_MULTIPLIERS + 1], offset[AB_MOST_MULTIPLIERS + 1];
} ab_multipliers;

/* Looks for the prices that give the best bound, on heights up to `highest`. No front is empty. */
ab_status ab_multipliers_find(const ab_pareto_front *const *branches, int count, ab_cost highest,
                              int rounds, ab_budget *budget, ab_multipliers *multipliers);

ab_wide ab_price_of(const ab_multipliers *multipliers, const ab_interval *intervals, int count);

#endif
