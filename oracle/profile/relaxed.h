/* The relaxed profile DP: a lower bound on a tree of any size. See oracle/verify/PROOFS.md. */
#ifndef AB_ORACLE_PROFILE_RELAXED_H
#define AB_ORACLE_PROFILE_RELAXED_H

#include "core/budget.h"
#include "oracle/proof/proof.h"

typedef struct {
  ab_cost unit;   /* weights are rounded down to slots of this */
  int horizon;    /* in slots; no more than one slot past it is proved */
  int width;      /* profiles kept in a front */
  double urgency; /* doublings of a slot's price from height 0 to the horizon, up to 100 */
} ab_relaxation;

/* One pass over a tree as it is rooted. The proof has its bound. AB_LIMIT when the budget ends. */
ab_status ab_relaxed_pass(ab_pool *pool, const ab_tree *tree, ab_relaxation relaxation,
                          ab_budget *budget, av_proof *proof);

#endif
