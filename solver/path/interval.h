/* Optimal search in a row of weights. */
#ifndef AB_SOLVER_PATH_INTERVAL_H
#define AB_SOLVER_PATH_INTERVAL_H

#include "core/budget.h"
#include "core/number.h"

typedef struct {
  const ab_cost *weight;
  const ab_cost *alone; /* what is still to pay when a position is the last; at most its weight */
  int count;
} ab_row;

/* Lists the positions in an optimal order, and gives its cost. `alone` may be NULL for zeros. If
 * the budget or its memory runs out, the pieces left are halved instead and the cost is AB_UNKNOWN.
 */
ab_status ab_interval_order(ab_row given, ab_budget *budget, int *order, ab_cost *cost);

#endif
