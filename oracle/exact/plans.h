/* The upper bounds found so far: for a set of candidates, a first query and the cost it leads to.
 * Sets are known by a 64-bit key. A clash could only spoil a strategy, and those are replayed. */
#ifndef AB_ORACLE_EXACT_PLANS_H
#define AB_ORACLE_EXACT_PLANS_H

#include "core/random.h"
#include "core/tree.h"

typedef struct {
  uint64_t key;
  ab_cost cost;
  int vertex;
  bool around; /* query all its neighbours instead, which settles everything */
} ab_plan;

typedef struct {
  ab_plan *slots;
  size_t slot_count, count;
} ab_plans;

/* The key of a set is the sum of the keys of its vertices. */
static inline uint64_t ab_plan_vertex_key(int v) {
  ab_random random = {(uint64_t)v};
  return ab_random_next(&random);
}

const ab_plan *ab_plan_find(const ab_plans *plans, uint64_t key);
bool ab_plan_store(ab_pool *pool, ab_plans *plans, ab_plan plan);

/* Follows the plans from the whole tree down. */
ab_status ab_plans_to_order(const ab_plans *plans, const ab_tree *tree, int *order);

#endif
