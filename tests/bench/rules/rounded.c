/* Rounds the weights down to powers of two, and then solves exactly: at most twice the optimum. */
#include <arbisect_solver.h>
#include <string.h>

enum { MOST = 12 };

static int size;
static unsigned subtree[MOST], children[MOST];
static int64_t rounded[MOST], optimum[1 << MOST];
static int first_query[1 << MOST];

/* NOLINTBEGIN(misc-no-recursion): at most MOST deep */
static int64_t solve(unsigned set) {
  if (!(set & (set - 1)) || optimum[set] >= 0)
    return set & (set - 1) ? optimum[set] : 0;
  for (int v = 0; v < size; v++) {
    if (!(set >> v & 1))
      continue;
    int64_t worst = solve(set & ~subtree[v]);
    for (int child = v; child < size; child++) {
      const int64_t below = (set & children[v]) >> child & 1 ? solve(set & subtree[child]) : 0;
      worst = below > worst ? below : worst;
    }
    if (optimum[set] < 0 || rounded[v] + worst < optimum[set]) {
      optimum[set] = rounded[v] + worst;
      first_query[set] = v;
    }
  }
  return optimum[set];
}

static void write_out(unsigned set, int before, int *search_tree) {
  if (!set)
    return;
  const int v = set & (set - 1) ? first_query[set] : __builtin_ctz(set);
  search_tree[v] = before;
  write_out(set & ~subtree[v], v, search_tree);
  for (int child = v; child < size; child++)
    if ((set & children[v]) >> child & 1)
      write_out(set & subtree[child], v, search_tree);
}
/* NOLINTEND(misc-no-recursion) */

int64_t arbisect_user_solve(int n, const int *parents, const int64_t *weights, int *search_tree) {
  size = n;
  memset(subtree, 0, sizeof subtree);
  memset(children, 0, sizeof children);
  memset(optimum, -1, sizeof *optimum << n);
  for (int v = n - 1; v >= 0; v--) {
    rounded[v] = weights[v] ? (int64_t)1 << (63 - __builtin_clzll((uint64_t)weights[v])) : 0;
    subtree[v] |= 1U << v;
    if (v) {
      subtree[parents[v]] |= subtree[v];
      children[parents[v]] |= 1U << v;
    }
  }
  solve((1U << n) - 1);
  write_out((1U << n) - 1, -1, search_tree);
  return -1;
}
