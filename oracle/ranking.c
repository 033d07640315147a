#include "oracle/ranking.h"

enum { RANKS = 31 };

static ab_cost reduced_weight(const ab_tree *tree, int v) {
  const ab_cost around = ab_tree_neighbour_sum(tree, v);
  return AB_MIN(around, tree->weight[v]);
}

/* Ranks vertices bottom up so that equal ranks are always separated by a higher one. Giving each
 * the least rank that allows is optimal (Schaffer, 1989), and rank 0 is never queried. */
ab_status ab_equal_weight_optimum(const ab_tree *tree, ab_cost *optimum) {
  const ab_cost weight = reduced_weight(tree, 0);
  *optimum = AB_UNKNOWN;
  for (int v = 1; v < tree->n; v++)
    if (reduced_weight(tree, v) != weight)
      return AB_OK;
  ab_pool scratch = {0};
  int *exposed = AB_NEW(&scratch, int, tree->n); /* ranks with no higher one above them */
  if (!exposed)
    return AB_NO_MEMORY;
  int highest = 0;
  for (int v = tree->n - 1; v >= 0; v--) {
    if (tree->size[v] == 1) {
      exposed[v] = 1;
      continue;
    }
    int copies[RANKS] = {0};
    AB_EACH_CHILD (tree, v, child)
      for (int rank = 0; rank <= highest; rank++)
        copies[rank] += exposed[child] >> rank & 1;
    int own = highest + 1;
    for (int rank = highest; rank >= 0 && copies[rank] < 2; rank--)
      own = copies[rank] ? own : rank;
    exposed[v] = 1 << own;
    for (int rank = own + 1; rank <= highest; rank++)
      exposed[v] |= copies[rank] << rank;
    highest = AB_MAX(highest, own);
  }
  *optimum = highest * weight;
  return ab_pool_finish(&scratch, AB_OK);
}
