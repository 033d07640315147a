/* From the record of a schedule back to a strategy. The declaration is in schedules.h. */
#include "oracle/hub/schedules.h"

/* AB_UNKNOWN where there is no query. */
static ab_status find_heights(ab_pool *scratch, const ab_hub_workspace *workspace, int origin,
                              ab_cost *height) {
  ab_ints pending = {0};
  if (!AB_PUSH(scratch, pending, origin))
    return AB_NO_MEMORY;
  while (pending.count) {
    const ab_origin made = workspace->origins.at[pending.at[--pending.count]];
    if (made.vertex != AB_NONE)
      height[made.vertex] = made.height;
    if ((made.left != AB_NONE && !AB_PUSH(scratch, pending, made.left)) ||
        (made.right != AB_NONE && !AB_PUSH(scratch, pending, made.right)))
      return AB_NO_MEMORY;
  }
  return AB_OK;
}

/* Raises each query until it starts after those before it. */
static void restack(const ab_tree *tree, ab_keyed *visible, int count, ab_cost floor,
                    ab_cost *height) {
  for (int i = 0; i < count; i++) {
    height[visible[i].item] = visible[i].key = AB_MAX(visible[i].key, floor);
    floor = visible[i].key + tree->weight[visible[i].item];
  }
}

/* The visible queries of the finished subtrees lie on one stack, where siblings are neighbours. */
static void settle_heights(const ab_tree *tree, ab_cost *height, ab_keyed *visible, int *base) {
  int top = 0;
  for (int v = tree->n - 1; v >= 0; v--) {
    base[v] = top;
    AB_EACH_CHILD (tree, v, child)
      base[v] = base[child];
    ab_keyed *own = visible + base[v];
    int count = top - base[v];
    if (height[v] != AB_UNKNOWN) {
      int kept = 0;
      for (int i = 0; i < count; i++)
        if (own[i].key >= height[v])
          own[kept++] = own[i];
      restack(tree, own, kept, height[v] + tree->weight[v], height);
      count = kept;
      if (tree->weight[v])
        own[count++] = (ab_keyed){height[v], v};
    } else {
      ab_sort_keyed(own, count);
      restack(tree, own, count, 0, height);
    }
    top = base[v] + count;
  }
}

ab_status ab_hub_schedule_to_order(const ab_hub_workspace *workspace, const ab_tree *tree,
                                   int origin, int *order) {
  ab_pool scratch = {0};
  ab_cost *height = AB_NEW(&scratch, ab_cost, tree->n);
  ab_keyed *keyed = AB_NEW(&scratch, ab_keyed, tree->n);
  if (!height || !keyed)
    return ab_pool_finish(&scratch, AB_NO_MEMORY);
  for (int v = 0; v < tree->n; v++)
    height[v] = AB_UNKNOWN;
  if (find_heights(&scratch, workspace, origin, height) != AB_OK)
    return ab_pool_finish(&scratch, AB_NO_MEMORY);
  settle_heights(tree, height, keyed, order);
  for (int v = 0; v < tree->n; v++)
    keyed[v] = (ab_keyed){-height[v], v};
  ab_sort_keyed(keyed, tree->n);
  for (int i = 0; i < tree->n; i++)
    order[i] = keyed[i].item;
  return ab_pool_finish(&scratch, AB_OK);
}
