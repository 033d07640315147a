/* Prices on heights, which let the branches of a hub be judged apart. See docs/oracle.md. */
#ifndef AB_ORACLE_HUB_TARIFF_H
#define AB_ORACLE_HUB_TARIFF_H

#include "oracle/hub/shifts.h"

enum { AB_TARIFF_HEIGHTS = 256 };

typedef struct {
  ab_cost heights[AB_TARIFF_HEIGHTS];
  int count;
  /* For work that stands above k of the prices: its rate, and the rate's offset at height 0. */
  ab_wide rate[AB_TARIFF_HEIGHTS + 1], offset[AB_TARIFF_HEIGHTS + 1];
} ab_tariff;

/* Looks for the prices that give the best bound, on heights up to `highest`. No roster is empty. */
ab_status ab_tariff_find(const ab_roster *const *branches, int count, ab_cost highest, int rounds,
                         ab_budget *budget, ab_tariff *tariff);

ab_wide ab_tariff_charge(const ab_tariff *tariff, const ab_stretch_of_work *stretches, int count);

#endif
