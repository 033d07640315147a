#include "core/strategy.h"

#include <string.h>

static int find_set(int *link, int v) {
  while (link[v] != v)
    v = link[v] = link[link[v]];
  return v;
}

/* In reverse, each vertex joins the components of its later neighbours and is their first query. */
ab_status ab_order_evaluate(const ab_tree *tree, const int *order, int *search_tree,
                            ab_cost *cost) {
  AB_QUICK_POOL(scratch, 1024);
  int *link = AB_NEW(&scratch, int, tree->n);
  ab_cost *height = AB_NEW(&scratch, ab_cost, tree->n);
  if (!link || !height)
    return ab_pool_finish(&scratch, AB_NO_MEMORY);
  for (int v = 0; v < tree->n; v++)
    link[v] = AB_NONE;
  for (int i = tree->n - 1; i >= 0; i--) {
    const int v = order[i];
    link[v] = v;
    AB_EACH_NEIGHBOUR (tree, v, u) {
      if (link[u] == AB_NONE)
        continue;
      const int next = find_set(link, u);
      link[next] = v;
      height[v] = AB_MAX(height[v], height[next] + tree->weight[v]);
      if (search_tree)
        search_tree[next] = v;
    }
  }
  if (search_tree)
    search_tree[order[0]] = AB_NONE;
  *cost = height[order[0]];
  return ab_pool_finish(&scratch, AB_OK);
}

ab_status ab_sequences_collect(ab_pool *pool, int n, const ab_sequence_items *items,
                               ab_sequences *sequences) {
  int *first = AB_NEW(pool, int, n + 1);
  int *entries = AB_NEW(pool, int, items->count);
  if (!first || !entries)
    return AB_NO_MEMORY;
  for (int i = 0; i < items->count; i++)
    first[items->at[i].owner]++;
  for (int v = 1; v <= n; v++)
    first[v] += first[v - 1];
  for (int i = items->count - 1; i >= 0; i--)
    entries[--first[items->at[i].owner]] = items->at[i].entry;
  *sequences = (ab_sequences){first, entries};
  return AB_OK;
}

ab_status ab_order_to_sequences(ab_pool *pool, const ab_tree *tree, const int *order,
                                ab_sequences *sequences) {
  const int64_t longest = 64 * (int64_t)tree->n + 10000000;
  ab_pool scratch = {0};
  ab_sequence_items items = {0};
  bool *earlier = AB_NEW(&scratch, bool, tree->n);
  if (!earlier)
    return AB_NO_MEMORY;
  for (int i = 0; i < tree->n; i++) {
    const int u = order[i];
    bool queried = false;
    AB_EACH_NEIGHBOUR (tree, u, neighbour)
      queried |= !earlier[neighbour];
    for (int v = u; queried && v != AB_NONE && !earlier[v]; v = tree->parent[v])
      if (!AB_PUSH(&scratch, items, (ab_sequence_item){v, u}))
        return ab_pool_finish(&scratch, AB_NO_MEMORY);
    if (items.count > longest)
      return ab_pool_finish(&scratch, AB_LIMIT);
    earlier[u] = true;
  }
  return ab_pool_finish(&scratch, ab_sequences_collect(pool, tree->n, &items, sequences));
}

/* Gives the candidates under `child` a new top. Other parts hang below whole, and are skipped. */
static void split_off(const ab_tree *tree, int child, int *top_of) {
  const int old = top_of[child];
  for (int v = child; v < child + tree->size[child];)
    if (top_of[v] == old)
      top_of[v++] = child;
    else
      v += tree->size[v];
}

ab_status ab_sequences_to_search_tree(const ab_tree *tree, const ab_sequences *sequences,
                                      int *search_tree) {
  ab_pool scratch = {0};
  int *top_of = AB_NEW(&scratch, int, tree->n);
  if (!top_of)
    return AB_NO_MEMORY;
  search_tree[0] = AB_NONE;
  for (int top = 0; top < tree->n; top++) {
    int open_children = 0;
    AB_EACH_CHILD (tree, top, child)
      open_children += top_of[child] == top;
    for (int i = sequences->first[top]; top_of[top] == top && open_children; i++) {
      if (i == sequences->first[top + 1])
        return ab_pool_finish(&scratch, AB_BAD_INPUT);
      const int query = sequences->entries[i];
      if (top_of[query] != top)
        continue;
      AB_EACH_CHILD (tree, query, child)
        if (top_of[child] == top) {
          split_off(tree, child, top_of);
          search_tree[child] = query;
        }
      top_of[query] = AB_NONE;
      open_children -= tree->parent[query] == top;
      /* The top's entry holds the latest query of its part until the top is settled. */
      if (query != top) {
        search_tree[query] = search_tree[top];
        search_tree[top] = query;
      }
    }
  }
  return ab_pool_finish(&scratch, AB_OK);
}

ab_status ab_search_tree_to_order(int n, const int *search_tree, int *order) {
  ab_pool scratch = {0};
  int *first_child = AB_NEW(&scratch, int, n);
  int *sibling = AB_NEW(&scratch, int, n);
  if (!first_child || !sibling)
    return ab_pool_finish(&scratch, AB_NO_MEMORY);
  for (int v = 0; v < n; v++)
    first_child[v] = AB_NONE;
  int count = 0;
  for (int v = n - 1; v >= 0; v--) {
    if (search_tree[v] == AB_NONE) {
      order[count++] = v;
      continue;
    }
    sibling[v] = first_child[search_tree[v]];
    first_child[search_tree[v]] = v;
  }
  for (int i = 0; i < count; i++)
    for (int child = first_child[order[i]]; child != AB_NONE; child = sibling[child])
      order[count++] = child;
  return ab_pool_finish(&scratch, AB_OK);
}

ab_status ab_order_avoid(const ab_tree *tree, const bool *avoided, int *order) {
  ab_pool scratch = {0};
  int *old = AB_COPY(&scratch, int, order, tree->n);
  bool *listed = AB_NEW(&scratch, bool, tree->n);
  if (!old || !listed)
    return ab_pool_finish(&scratch, AB_NO_MEMORY);
  int count = 0;
  for (int i = 0; i < tree->n; i++) {
    const int v = old[i];
    if (avoided[v])
      AB_EACH_NEIGHBOUR (tree, v, u)
        if (!listed[u]) {
          listed[u] = true;
          order[count++] = u;
        }
    if (!listed[v]) {
      listed[v] = true;
      order[count++] = v;
    }
  }
  return ab_pool_finish(&scratch, AB_OK);
}
