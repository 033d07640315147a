/* The method for a hub in the edge model. See oracle/verify/PROOFS.md. */
#ifndef AB_ORACLE_HUB_HUB_H
#define AB_ORACLE_HUB_HUB_H

#include "oracle/exact/exact.h"

/* The vertex with the most branches of more than one edge, if there are `least` and the tree is one
 * of the edge model. Else AB_NONE. */
int ab_find_hub(const ab_tree *tree, int least);

/* Improves either side of `exact`, which holds an order with its cost, and a bound with its proof.
 * Reaching a limit is no failure. */
ab_status ab_hub_solve(ab_pool *pool, const ab_tree *tree, int hub, ab_ratio enough,
                       ab_budget *budget, ab_exact *exact);

#endif
