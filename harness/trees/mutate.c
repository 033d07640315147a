#include "harness/trees/mutate.h"

ab_cost ab_boundary_weight(ab_random *random, ab_cost whole) {
  static const int grids[] = {2, 3, 4, 6, 8, 9, 10, 12, 16, 17, 24, 25, 32, 33, 64};
  const int slots = grids[ab_random_below(random, AB_COUNT(grids))];
  const ab_cost edge = (ab_cost)((ab_wide)whole * ab_random_range(random, 1, slots) / slots);
  const ab_cost weight = edge + ab_random_range(random, -1, 1);
  return AB_MAX(weight, 0);
}

static ab_cost new_weight(ab_random *random, const ab_tree *tree, int v) {
  const ab_cost own = tree->weight[v];
  switch (ab_random_below(random, 8)) {
  case 0:
    return tree->weight[ab_random_below(random, tree->n)];
  case 1:
    return ab_boundary_weight(random, ab_tree_max_weight(tree));
  case 2:
    return ab_tree_neighbour_sum(tree, v) + ab_random_range(random, -1, 1);
  case 3:
    return own + ab_random_range(random, -2, 2);
  case 4:
    return ab_random_range(random, own / 2, 2 * own + 1);
  case 5:
    return ab_random_below(random, 3);
  case 6:
    return ab_tree_max_weight(tree) * ab_random_range(random, 1, 4);
  default:
    return (ab_cost)1 << ab_random_below(random, 40);
  }
}

ab_status ab_mutate(ab_pool *pool, ab_random *random, ab_mutation_limits limits, ab_tree *tree) {
  const ab_tree old = *tree;
  const ab_tree *donor = limits.donor ? limits.donor : &old;
  const int v = ab_random_below(random, old.n);
  const int top = ab_random_below(random, donor->n);
  const ab_cost drawn = new_weight(random, &old, v);
  const ab_cost weight = AB_MAX(0, AB_MIN(drawn, limits.max_weight));
  const int room = limits.max_n - old.n;
  const int kind = ab_random_below(random, 12);
  if (kind == 0 && donor->size[top] <= room)
    return ab_edit_graft(pool, donor, top, v, tree);
  if (kind == 1 && room > 0)
    return ab_edit_add_leaf(pool, v, weight, tree);
  if (kind == 2 && room > 0)
    return ab_edit_subdivide(pool, v, weight, tree);
  if (kind == 3 && v)
    return ab_edit_remove_range(pool, v, v + old.size[v], tree);
  if (kind == 4 && v)
    return ab_edit_contract(pool, v, tree);
  if (kind == 5)
    return ab_edit_reroot(pool, limits.model, v, tree);
  return ab_edit_set_weight(pool, v, weight, tree);
}
