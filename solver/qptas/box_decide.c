/* Cheap one-sided runs of the box DP, tried before the full one. */
#include "solver/qptas/box_dp.h"

enum { STAGED_VERTEX_LIMIT = 20, COARSE_HORIZON = 64 };

static ab_status run_relaxed(const ab_box_problem *problem, const ab_keyed *by_length, int kept,
                             ab_budget *budget, bool *feasible) {
  int64_t slots[STAGED_VERTEX_LIMIT] = {0};
  int64_t start[STAGED_VERTEX_LIMIT];
  for (int i = 0; i < kept; i++)
    slots[by_length[i].item] = problem->slots[by_length[i].item];
  ab_box_problem relaxed = *problem;
  relaxed.slots = slots;
  return ab_box_dp(&relaxed, budget, feasible, start);
}

ab_status ab_box_decide(const ab_box_problem *problem, ab_budget *budget, bool *feasible,
                        int64_t *start) {
  const int n = problem->tree->n;
  if (n <= STAGED_VERTEX_LIMIT && problem->grid.boxes * problem->grid.box > COARSE_HORIZON) {
    ab_keyed by_length[STAGED_VERTEX_LIMIT];
    for (int v = 0; v < n; v++)
      by_length[v] = (ab_keyed){-problem->slots[v], v};
    ab_sort_keyed(by_length, n);
    ab_box_problem cut = *problem;
    for (int kept = 5; kept < n; kept++) {
      AB_TRY(run_relaxed(problem, by_length, kept, budget, feasible));
      if (!*feasible)
        return AB_OK;
      cut.cap = 4 << (kept - 5);
      AB_TRY(ab_box_dp(&cut, budget, feasible, start));
      if (*feasible)
        return AB_OK;
    }
  }
  return ab_box_dp(problem, budget, feasible, start);
}
