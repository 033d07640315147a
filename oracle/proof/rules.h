/* The rules whose steps the checker redoes. The first two give what the listed vertices need, in
 * slots, or a fault. Their numbers are known to be in range. */
#ifndef AB_ORACLE_PROOF_RULES_H
#define AB_ORACLE_PROOF_RULES_H

#include "core/budget.h"
#include "oracle/proof/proof.h"

ab_status ab_replay_profiles(const ab_tree *tree, const ab_proof *proof, int *slots,
                             const char **fault);

/* AB_LIMIT when the budget or its memory ends. */
ab_status ab_measure_spine(const ab_tree *tree, const ab_proof *proof, ab_budget *budget,
                           int *slots, const char **fault);

/* Leaves no fault only if the proof's bound holds. AB_LIMIT if its fronts are too large. */
ab_status ab_check_hub(const ab_tree *tree, const ab_proof *proof, const char **fault);

static inline bool ab_are_adjacent(const ab_tree *tree, int u, int v) {
  return tree->parent[u] == v || tree->parent[v] == u;
}

/* One slot past the horizon is as long as any more. */
static inline int ab_proof_slots(const ab_proof *proof, ab_cost weight) {
  return (int)AB_MIN(weight / proof->unit, proof->horizon + 1);
}

#endif
