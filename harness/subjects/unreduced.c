#include "harness/subjects/unreduced.h"

/* How many queries come before each. On a cycle it is any number, as the replay will object. */
static int *count_earlier_queries(ab_pool *pool, int n, const int *before) {
  int *depth = AB_NEW(pool, int, n);
  int *trail = AB_NEW(pool, int, n);
  for (int start = 0; depth && trail && start < n; start++) {
    int length = 0;
    int at = start;
    for (; at >= 0 && !depth[at]; at = before[at])
      depth[trail[length++] = at] = 1;
    for (int above = at >= 0 ? depth[at] : 0; length; length--)
      depth[trail[length - 1]] = ++above;
  }
  return trail ? depth : NULL;
}

/* A vertex is found by the last query to one of its edges. */
static bool place_vertices(ab_pool *pool, const ab_tree *tree, int *before) {
  const int *depth = count_earlier_queries(pool, tree->n, before);
  for (int x = 0; depth && x < tree->n; x += 2) {
    int last = tree->parent[x];
    AB_EACH_CHILD (tree, x, edge)
      last = last == AB_NONE || depth[edge] > depth[last] ? edge : last;
    before[x] = before[x] == AB_UNLISTED ? last : before[x];
  }
  return depth;
}

int *ab_search_tree_from_own_terms(ab_pool *pool, const ab_instance *instance, const int *own) {
  const int edges = instance->model == AB_MODEL_EDGE;
  if (instance->model == AB_MODEL_VERTEX)
    return AB_COPY(pool, int, own, instance->user.n);
  int *before = AB_NEW(pool, int, instance->tree.n);
  for (int v = 0; before && v < instance->user.n; v++) {
    const int query = 2 * v - edges;
    before[query + 1] = edges ? AB_UNLISTED : query;
    /* The root stands for no edge, so naming it makes a query to a vertex, which is refused. */
    if (query >= 0)
      before[query] = own[v] <= 0 ? own[v] : 2 * own[v] - edges;
  }
  return before && (!edges || place_vertices(pool, &instance->tree, before)) ? before : NULL;
}

ab_status ab_complete_edge_answer(ab_pool *pool, const ab_instance *instance, int **search_tree) {
  int *before = *search_tree;
  for (int x = 0; x < instance->tree.n; x++)
    if (before[x] != AB_UNLISTED && (x % 2 || (before[x] > 0 && before[x] % 2)))
      return place_vertices(pool, &instance->tree, before) ? AB_OK : AB_NO_MEMORY;
  int *own = AB_NEW(pool, int, instance->user.n);
  for (int x = 0; own && x < instance->tree.n; x += 2)
    own[x / 2] = before[x] < 0 ? before[x] : before[x] / 2;
  *search_tree = own ? ab_search_tree_from_own_terms(pool, instance, own) : NULL;
  return *search_tree ? AB_OK : AB_NO_MEMORY;
}
