/* One run of the profile DP with cut fronts. On very large trees it often beats the beam, whose
 * later sweeps cannot afford the whole tree. */
#include "solver/qptas/box_dp.h"
#include "solver/qptas/profile_dp.h"

enum { SLOTS = 8192, WIDTH = 8 };

static ab_status run(ab_pool *scratch, const ab_problem *problem, ab_cost cost, int **order) {
  const int n = problem->tree->n;
  const int64_t horizon = AB_MIN(cost, SLOTS);
  ab_tree tree;
  int *origin = NULL;
  int64_t *slots = AB_NEW(scratch, int64_t, n);
  int64_t *start = AB_NEW(scratch, int64_t, n);
  int *found = AB_NEW(problem->pool, int, n);
  if (!slots || !start || !found)
    return AB_NO_MEMORY;
  AB_TRY(ab_tree_reroot(scratch, problem->tree, ab_tree_centroid(problem->tree), &tree, &origin));
  for (int v = 0; v < n; v++)
    slots[v] = ab_ceil_div((ab_wide)AB_MIN(tree.weight[v], 2 * cost) * horizon, cost);
  const ab_profile_problem cut = {.tree = &tree,
                                  .slots = slots,
                                  .horizon = horizon + horizon / 8,
                                  .cap = WIDTH,
                                  .urgency = 0.85 * (ab_floor_log2(n) + 1),
                                  .width = 0};
  bool feasible = false;
  AB_TRY(ab_profile_dp(&cut, problem->budget, &feasible, start));
  if (!feasible)
    return AB_OK;
  AB_TRY(ab_schedule_to_order(&(ab_box_problem){&tree, slots, .grid = {cut.horizon, 1}}, start,
                              found));
  for (int i = 0; i < n; i++)
    found[i] = origin[found[i]];
  *order = found;
  return AB_OK;
}

ab_status ab_solve_near(const ab_problem *problem, ab_cost cost, int **order) {
  ab_pool scratch = {0};
  *order = NULL;
  const ab_status status = ab_pool_finish(&scratch, run(&scratch, problem, cost, order));
  return status == AB_LIMIT ? AB_OK : status;
}
