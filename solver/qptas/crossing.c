#include "solver/qptas/crossing.h"

#include "core/strategy.h"

/* Adds `sign` times the cost of each piece to `balance`, at the piece's neighbour of the first
 * query. */
static ab_status weigh_pieces(ab_pool *scratch, const ab_tree *tree, const int *order, int sign,
                              ab_cost *balance) {
  int *before = AB_NEW(scratch, int, tree->n);
  ab_cost *height = AB_NEW(scratch, ab_cost, tree->n);
  ab_cost cost = 0;
  if (!before || !height)
    return AB_NO_MEMORY;
  AB_TRY(ab_order_evaluate(tree, order, before, &cost));
  for (int i = tree->n - 1; i > 0; i--) {
    const int v = order[i];
    height[before[v]] = AB_MAX(height[before[v]], height[v] + tree->weight[before[v]]);
    if (before[v] == order[0])
      balance[ab_tree_toward(tree, order[0], v)] += sign * height[v];
  }
  return AB_OK;
}

static ab_status cross(ab_pool *scratch, const ab_tree *tree, const int *other, int *order) {
  const int *both[] = {AB_COPY(scratch, int, order, tree->n), other};
  ab_cost *excess = AB_NEW(scratch, ab_cost, tree->n);
  if (!both[0] || !excess)
    return AB_NO_MEMORY;
  AB_TRY(weigh_pieces(scratch, tree, order, 1, excess));
  AB_TRY(weigh_pieces(scratch, tree, other, -1, excess));
  for (int taken = 0, count = 1; taken < AB_COUNT(both); taken++)
    for (int i = 1; i < tree->n; i++)
      if ((excess[ab_tree_toward(tree, order[0], both[taken][i])] > 0) == taken)
        order[count++] = both[taken][i];
  return AB_OK;
}

ab_status ab_cross_orders(const ab_tree *tree, const int *other, int *order) {
  ab_pool scratch = {0};
  return other[0] == order[0] ? ab_pool_finish(&scratch, cross(&scratch, tree, other, order))
                              : AB_OK;
}
