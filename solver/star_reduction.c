#include "solver/star_reduction.h"

ab_status ab_reduction_begin(const ab_problem *problem, ab_solution *solution, ab_tree *reduced) {
  const ab_tree *tree = problem->tree;
  *reduced = *tree;
  reduced->weight = AB_NEW(problem->pool, ab_cost, tree->n);
  solution->order = AB_NEW(problem->pool, int, tree->n);
  if (!reduced->weight || !solution->order)
    return AB_NO_MEMORY;
  for (int v = 0; v < tree->n; v++) {
    const ab_cost around = ab_tree_neighbour_sum(tree, v);
    reduced->weight[v] = AB_MIN(tree->weight[v], around);
    solution->order[v] = v;
  }
  solution->trace.reduced = reduced->weight;
  solution->lower_bound = solution->trace.heaviest = ab_tree_max_weight(reduced);
  return AB_OK;
}

ab_status ab_reduction_lift(const ab_problem *problem, ab_solution *solution) {
  const ab_tree *tree = problem->tree;
  ab_pool scratch = {0};
  bool *lowered = AB_NEW(&scratch, bool, tree->n);
  solution->trace.unlifted = AB_COPY(problem->pool, int, solution->order, tree->n);
  if (!lowered || !solution->trace.unlifted)
    return ab_pool_finish(&scratch, AB_NO_MEMORY);
  for (int v = 0; v < tree->n; v++)
    lowered[v] = solution->trace.reduced[v] < tree->weight[v];
  return ab_pool_finish(&scratch, ab_order_avoid(tree, lowered, solution->order));
}
