/* Eight bugs for the published figure, chosen by -DBUG=N. held_back.py has the same in Python.
 * Whoever tunes the fuzzer should read neither file, nor the witnesses: use bugs.c for that. */
#include "planted.h"

static int distinct_branch_sizes(const facts *t, int v) {
  bool seen[MOST] = {false};
  int count = 0;
  for (int u = v + 1; u < t->n; u++)
    if (t->parent[u] == v && !seen[t->size[u]]) {
      seen[t->size[u]] = true;
      count++;
    }
  return count;
}

static bool with_a_sibling(const facts *t, int v, bool (*test)(const facts *, int, int)) {
  for (int u = 1; u < v; u++)
    if (t->parent[u] == t->parent[v] && test(t, u, v))
      return true;
  return false;
}

static bool truncate_alike(const facts *t, int u, int v) {
  return t->children[u] && t->children[v] && t->w[u] != t->w[v] &&
         (uint32_t)t->w[u] == (uint32_t)t->w[v] && (uint32_t)t->w[v] > 1000 &&
         (uint32_t)t->w[v] < 1000000000;
}

static bool multiply_to_parent(const facts *t, int u, int v) {
  const int64_t a = t->w[u], b = t->w[v];
  return a > 300 && b > 300 && a < 1000000 && b < 1000000 && a * b == t->w[t->parent[v]] && a % b &&
         b % a;
}

static bool fits_an_int(const facts *t, int v) {
  return t->w[v] > 1000 && t->w[v] <= INT32_MAX;
}

static bool swings_wider(const facts *t, int v) {
  if (t->depth[v] < 2)
    return false;
  const int p = t->parent[v];
  const int64_t middle = t->w[t->parent[p]];
  return (t->w[p] < middle && middle < t->w[v]) || (t->w[v] < middle && middle < t->w[p]);
}

static int64_t key_of_edge(const facts *t, int v) {
  return 65599 * t->w[t->parent[v]] + t->w[v];
}

static bool all_are_below(const facts *t, int64_t limit) {
  for (int v = 0; v < t->n; v++)
    if (t->w[v] >= limit)
      return false;
  return true;
}

static bool strikes(const facts *t, int v) {
  /* NOLINTNEXTLINE(clang-analyzer-deadcode.DeadStores): only some values of BUG use it */
  const int p = v ? t->parent[v] : 0;
  switch (BUG) {
  case 1: /* too few buckets for the branches of an inner hub, sorted by size */
    return t->depth[v] >= 2 && t->children[v] > 12 && distinct_branch_sizes(t, v) > 12;
  case 2: /* siblings are told apart by 32 bits of their weights */
    return with_a_sibling(t, v, truncate_alike);
  case 3: /* a 32-bit sum over a vertex and its children wraps to zero */
    return t->children[v] >= 4 && fits_an_int(t, v) && t->w[v] % 2 &&
           (uint32_t)(t->w[v] + t->child_sum[v]) == 0 &&
           count_children(t, v, fits_an_int) == t->children[v];
  case 4: /* a product of weights serves as the key of a pair */
    return t->n > 12 && with_a_sibling(t, v, multiply_to_parent);
  case 5: /* two centroids, both hubs, far from the root */
    return t->n > 60 && 2 * t->size[v] == t->n && t->depth[v] >= 12 && t->children[v] >= 6 &&
           t->children[p] >= 4;
  case 6: /* a stack of nested ranges of weights fills up along a path */
    return run_upward(t, v, swings_wider) >= 8;
  case 7: /* two edges in a row have one hash */
    return t->depth[v] >= 2 && t->w[p] > 65599 && key_of_edge(t, v) == key_of_edge(t, p) &&
           t->w[v] != t->w[p];
  default: /* the optimum is the value that stands for infinity */
    return !v && t->n >= 10 && t->cost == 0x3f3f3f3f && all_are_below(t, t->cost);
  }
}

int64_t arbisect_user_solve(int n, const int *parents, const int64_t *weights, int *search_tree) {
  return solve_with_bug(strikes, n, parents, weights, search_tree);
}
