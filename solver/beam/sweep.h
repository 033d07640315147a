/* One bottom-up pass of the beam over a rooted tree. */
#ifndef AB_SOLVER_BEAM_SWEEP_H
#define AB_SOLVER_BEAM_SWEEP_H

#include "core/budget.h"
#include "core/tree.h"

typedef struct {
  int width;       /* chains kept per vertex, of each kind: queried or not */
  double rate;     /* see ab_chain_score */
  ab_cost ceiling; /* only strategies that cost at most this are wanted */
} ab_sweep_settings;

/* Heights with a special meaning. */
#define AB_SWEEP_UNQUERIED ((ab_cost)-1)
#define AB_SWEEP_FREE AB_COST_LIMIT /* a vertex of weight 0 is queried first, and hides all */

/* Chooses the height of each vertex's query. AB_LIMIT when the budget ends. */
ab_status ab_sweep(const ab_tree *tree, ab_sweep_settings settings, ab_budget *budget, bool *found,
                   ab_cost *height);

/* The order that those heights describe. */
ab_status ab_heights_to_order(const ab_tree *tree, const ab_cost *height, int *order);

#endif
