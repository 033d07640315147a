/* Lays the spine of a caterpillar out as a row for the interval DP. A leaf is worth querying only
 * once its spine vertex is the last one left. */
#include "solver/path/interval.h"
#include "solver/star_reduction.h"

static bool is_on_spine(const ab_tree *tree, int v) {
  return ab_tree_degree(tree, v) > 1 || (v == 0 && tree->n <= 2);
}

static int spine_degree(const ab_tree *tree, int v) {
  int degree = 0;
  AB_EACH_NEIGHBOUR (tree, v, u)
    degree += is_on_spine(tree, u);
  return degree;
}

bool ab_is_caterpillar(const ab_tree *tree) {
  for (int v = 0; v < tree->n; v++)
    if (spine_degree(tree, v) > 2)
      return false;
  return true;
}

static int lay_out(const ab_tree *tree, int *spine, ab_cost *weight, ab_cost *alone) {
  int v = 0;
  while (!is_on_spine(tree, v) || spine_degree(tree, v) > 1)
    v++;
  int count = 0;
  for (int next = v; next != AB_NONE; count++) {
    v = spine[count] = next;
    next = AB_NONE;
    AB_EACH_NEIGHBOUR (tree, v, u)
      if (!is_on_spine(tree, u))
        alone[count] += tree->weight[u];
      else if (!count || u != spine[count - 1])
        next = u;
    weight[count] = tree->weight[v];
    alone[count] = AB_MIN(alone[count], weight[count]);
  }
  return count;
}

static ab_status solve(ab_pool *scratch, const ab_problem *problem, ab_solution *solution) {
  const ab_tree *tree = problem->tree;
  ab_tree reduced;
  AB_TRY(ab_reduction_begin(problem, solution, &reduced));
  int *spine = AB_NEW(scratch, int, tree->n);
  int *positions = AB_NEW(scratch, int, tree->n);
  bool *listed = AB_NEW(scratch, bool, tree->n + 2); /* by position, from 1 */
  ab_cost *weight = AB_NEW(scratch, ab_cost, tree->n);
  ab_cost *alone = AB_NEW(scratch, ab_cost, tree->n);
  if (!spine || !positions || !listed || !weight || !alone)
    return AB_NO_MEMORY;
  const int count = lay_out(tree, spine, weight, alone);
  ab_cost cost = 0;
  AB_TRY(ab_interval_order((ab_row){weight, alone, count}, problem->budget, positions, &cost));
  listed[0] = listed[count + 1] = true;
  int *order = solution->order;
  for (int i = 0; i < count; i++) {
    const int at = positions[i];
    const bool leaves_first = listed[at] && listed[at + 2] && alone[at] < weight[at];
    listed[at + 1] = true;
    if (!leaves_first)
      *order++ = spine[at];
    AB_EACH_NEIGHBOUR (tree, spine[at], u)
      if (!is_on_spine(tree, u))
        *order++ = u;
    if (leaves_first)
      *order++ = spine[at];
  }
  solution->stopped = cost == AB_UNKNOWN;
  solution->lower_bound = AB_MAX(solution->lower_bound, cost);
  return AB_OK;
}

ab_status ab_solve_path(const ab_problem *problem, ab_solution *solution) {
  ab_pool scratch = {0};
  return ab_pool_finish(&scratch, solve(&scratch, problem, solution));
}
