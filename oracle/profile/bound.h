/* Lower bounds on rounded-down weights, from finer and finer passes. */
#ifndef AB_ORACLE_PROFILE_BOUND_H
#define AB_ORACLE_PROFILE_BOUND_H

#include "core/budget.h"
#include "oracle/proof/proof.h"

/* Stops once `upper`, the cost of some strategy, is within `enough` of the bound. Reaching a limit
 * is no failure: the proof is then that of the best finished pass, and may be empty. */
ab_status ab_relaxed_bound(ab_pool *pool, const ab_tree *tree, ab_cost upper, ab_ratio enough,
                           ab_budget *budget, av_proof *proof);

#endif
