/* One small random change to a tree. */
#ifndef AB_HARNESS_TREES_MUTATE_H
#define AB_HARNESS_TREES_MUTATE_H

#include "harness/trees/edit.h"

typedef struct {
  ab_model model;
  int max_n;
  ab_cost max_weight;
  const ab_tree *donor; /* to graft from; NULL for the tree itself */
} ab_mutation_limits;

/* Makes one change: graft, prune, subdivide, contract, reroot, tie two weights, nudge one, or put
 * one on a rounding boundary. */
ab_status ab_mutate(ab_pool *pool, ab_random *random, ab_mutation_limits limits, ab_tree *tree);

/* A weight within one unit of a simple fraction of `whole`, where the grids have their edges. */
ab_cost ab_boundary_weight(ab_random *random, ab_cost whole);

#endif
