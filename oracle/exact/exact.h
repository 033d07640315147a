/* The exact oracle: the optimum with a proof or, at a limit, the best bounds found on either side.
 */
#ifndef AB_ORACLE_EXACT_EXACT_H
#define AB_ORACLE_EXACT_EXACT_H

#include "core/budget.h"
#include "oracle/proof/proof.h"

typedef struct {
  int *order;
  ab_cost cost; /* of `order` */
  ab_cost lower_bound;
  av_proof proof; /* of `lower_bound` */
} ab_exact;

typedef struct {
  const int *start; /* any order, or NULL; its cost is measured here, not taken on trust */
  ab_ratio enough;  /* stop once cost <= enough * lower_bound; zero for optimality */
  /* If above 0, only strategies that cost less are looked for, and no proof is written. */
  ab_cost below;
} ab_exact_goal;

/* Reaching a limit is no failure: the bounds are then left apart. */
ab_status ab_exact_solve(ab_pool *pool, const ab_tree *tree, ab_exact_goal goal, ab_budget *budget,
                         ab_exact *exact);

#endif
