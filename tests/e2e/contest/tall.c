/* A valid strategy. It walks along chains in a loop but recurses at each fork, so a tall tree that
 * is not a path overflows the stack. */
#include <stdint.h>
#include <stdlib.h>

static int *first, *sibling, *out;

static void walk(int v, int above) { /* NOLINT(misc-no-recursion) */
  volatile char scratch[256];
  scratch[0] = 0;
  for (; first[v] && !sibling[first[v]]; above = v, v = first[v])
    out[v] = above;
  out[v] = above;
  for (int u = first[v]; u; u = sibling[u])
    walk(u, v);
  (void)scratch[0];
}

int64_t arbisect_user_solve(int n, const int *parents, const int64_t *weights, int *search_tree) {
  (void)weights;
  first = calloc((size_t)n, sizeof *first);
  sibling = calloc((size_t)n, sizeof *sibling);
  out = search_tree;
  for (int v = 1; v < n; v++) {
    sibling[v] = first[parents[v]];
    first[parents[v]] = v;
  }
  walk(0, -1);
  free(first);
  free(sibling);
  return -1;
}
