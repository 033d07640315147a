/* The paper's DP with one slot to a box, on profiles. */
#ifndef AB_SOLVER_QPTAS_PROFILE_DP_H
#define AB_SOLVER_QPTAS_PROFILE_DP_H

#include "solver/solver.h"

typedef struct {
  const ab_tree *tree;
  const int64_t *slots; /* the length of each job */
  int64_t horizon;
  int cap;        /* if not 0, fronts are cut to this size, and "infeasible" proves nothing */
  double urgency; /* doublings of a slot's price from height 0 to the horizon */
  int width;      /* if not 0, the fronts of vertices are narrowed to this size; see merging.h */
} ab_profile_problem;

/* If so, "feasible" proves nothing and gives no schedule. Such a run also gives up, with AB_LIMIT,
 * where the sums over many children outgrow its width by far. */
static inline bool ab_is_relaxed(const ab_profile_problem *problem) {
  return problem->width && !problem->cap;
}

/* Gives the start times of a schedule, if there is one. AB_LIMIT when the budget or memory ends. */
ab_status ab_profile_dp(const ab_profile_problem *problem, ab_budget *budget, bool *feasible,
                        int64_t *start);

/* Turns the height chosen for each query, or AB_UNQUERIED, into its start time. */
ab_status ab_heights_to_starts(const ab_profile_problem *problem, int64_t *start);

#endif
