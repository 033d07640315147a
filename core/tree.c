#include "core/tree.h"

#include <assert.h>

ab_status ab_tree_link(ab_pool *pool, ab_tree *tree) {
  const int n = tree->n;
  tree->size = AB_NEW(pool, int, n);
  tree->first_neighbour = AB_NEW(pool, int, n + 1);
  tree->neighbours = AB_NEW(pool, int, 2 * (int64_t)n);
  if (!tree->size || !tree->first_neighbour || !tree->neighbours)
    return AB_NO_MEMORY;
  for (int v = n - 1; v >= 0; v--) {
    tree->size[v]++;
    if (v)
      tree->size[tree->parent[v]] += tree->size[v];
  }
  int used = 0;
  for (int v = 0; v < n; v++) {
    if (v)
      tree->neighbours[used++] = tree->parent[v];
    AB_EACH_CHILD (tree, v, child)
      tree->neighbours[used++] = child;
    tree->first_neighbour[v + 1] = used;
  }
  return AB_OK;
}

ab_status ab_tree_allocate(ab_pool *pool, int n, ab_tree *tree) {
  assert(n >= 1);
  *tree = (ab_tree){.n = n, .parent = AB_NEW(pool, int, n), .weight = AB_NEW(pool, ab_cost, n)};
  return tree->parent && tree->weight ? AB_OK : AB_NO_MEMORY;
}

ab_status ab_tree_build(ab_pool *pool, int n, const int *parent, const ab_cost *weight,
                        ab_tree *tree, int **origin) {
  AB_QUICK_POOL(scratch, 1024);
  int *next_child = AB_NEW(&scratch, int, n);
  int *sibling = AB_NEW(&scratch, int, n);
  int *old = AB_NEW(origin ? pool : &scratch, int, n);
  if (ab_tree_allocate(pool, n, tree) != AB_OK || !next_child || !sibling || !old)
    return ab_pool_finish(&scratch, AB_NO_MEMORY);
  for (int v = 0; v < n; v++)
    next_child[v] = AB_NONE;
  for (int v = n - 1; v >= 0; v--) {
    if (parent[v] == AB_NONE) {
      old[0] = v;
      continue;
    }
    sibling[v] = next_child[parent[v]];
    next_child[parent[v]] = v;
  }
  tree->parent[0] = AB_NONE;
  for (int count = 1, open = 0; count < n;) {
    assert(open != AB_NONE);
    const int child = next_child[old[open]];
    if (child == AB_NONE) {
      open = tree->parent[open];
      continue;
    }
    next_child[old[open]] = sibling[child];
    old[count] = child;
    tree->parent[count] = open;
    open = count++;
  }
  for (int v = 0; v < n; v++)
    tree->weight[v] = weight[old[v]];
  if (origin)
    *origin = old;
  ab_pool_release(&scratch);
  return ab_tree_link(pool, tree);
}

ab_status ab_tree_reroot(ab_pool *pool, const ab_tree *tree, int root, ab_tree *rerooted,
                         int **origin) {
  ab_pool scratch = {0};
  int *parent = AB_COPY(&scratch, int, tree->parent, tree->n);
  if (!parent)
    return AB_NO_MEMORY;
  for (int v = root, below = AB_NONE; v != AB_NONE; below = v, v = tree->parent[v])
    parent[v] = below;
  return ab_pool_finish(&scratch,
                        ab_tree_build(pool, tree->n, parent, tree->weight, rerooted, origin));
}

ab_status ab_tree_part(ab_pool *pool, const ab_tree *tree, const int *members, int count,
                       ab_tree *part) {
  AB_TRY(ab_tree_allocate(pool, count, part));
  for (int i = 0; i < count; i++) {
    int above = i - 1;
    while (above > 0 && !ab_tree_within(tree, members[above], members[i]))
      above = part->parent[above];
    part->parent[i] = above;
    part->weight[i] = tree->weight[members[i]];
  }
  return ab_tree_link(pool, part);
}

int ab_tree_toward(const ab_tree *tree, int from, int to) {
  if (!ab_tree_within(tree, from, to))
    return tree->parent[from];
  if (tree->parent[to] == from)
    return to;
  int low = tree->first_neighbour[from];
  int high = tree->first_neighbour[from + 1] - 1;
  while (low < high) {
    const int middle = high - (high - low) / 2;
    if (tree->neighbours[middle] <= to)
      low = middle;
    else
      high = middle - 1;
  }
  return tree->neighbours[low];
}

int ab_tree_centroid(const ab_tree *tree) {
  int centroid = 0;
  for (int v = 1; v < tree->n; v++)
    if (tree->size[v] > tree->n / 2)
      centroid = v;
  return centroid;
}

bool ab_tree_is_path(const ab_tree *tree) {
  for (int v = 0; v < tree->n; v++)
    if (ab_tree_degree(tree, v) > 2)
      return false;
  return true;
}

ab_cost ab_tree_max_weight(const ab_tree *tree) {
  ab_cost most = 0;
  for (int v = 0; v < tree->n; v++)
    most = AB_MAX(most, tree->weight[v]);
  return most;
}

ab_cost ab_tree_neighbour_sum(const ab_tree *tree, int v) {
  ab_cost sum = 0;
  AB_EACH_NEIGHBOUR (tree, v, u)
    sum += tree->weight[u];
  return sum;
}

ab_cost ab_heaviest_star(const ab_tree *tree) {
  ab_cost most = 0;
  for (int v = 0; v < tree->n; v++) {
    const ab_cost around = tree->weight[v] > most ? ab_tree_neighbour_sum(tree, v) : 0;
    most = AB_MAX(most, AB_MIN(around, tree->weight[v]));
  }
  return most;
}
