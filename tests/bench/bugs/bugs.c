/* A solver with one planted bug, chosen by -DBUG=N. Bugs 1 to 8 served to tune the fuzzer, and 9 to
 * 16 were held back for the published figure. Even ones are in an exact solver and odd ones in a
 * heuristic. With -DTRAP a bug aborts where it strikes, for a fuzzer that cannot judge answers. */
#include <arbisect_solver.h>

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define arbisect_user_solve solve_exactly
#include "../../../examples/starter/solver.c" /* NOLINT(bugprone-suspicious-include) */
#undef arbisect_user_solve

#ifndef BUG
#define BUG 0
#endif

enum { MOST = 256 };

typedef struct {
  int n;
  const int *parent;
  const int64_t *w;
  int children[MOST], depth[MOST], size[MOST];
  int64_t child_sum[MOST], below[MOST], above[MOST]; /* the last two include the vertex */
} facts;

static void survey(facts *t) {
  for (int v = 0; v < t->n; v++) {
    t->depth[v] = v ? t->depth[t->parent[v]] + 1 : 0;
    t->above[v] = t->w[v] + (v ? t->above[t->parent[v]] : 0);
  }
  for (int v = t->n - 1; v >= 0; v--) {
    t->size[v]++;
    t->below[v] += t->w[v];
    if (!v)
      break;
    t->children[t->parent[v]]++;
    t->size[t->parent[v]] += t->size[v];
    t->child_sum[t->parent[v]] += t->w[v];
    t->below[t->parent[v]] += t->below[v];
  }
}

static int count_children(const facts *t, int v, bool (*test)(const facts *, int)) {
  int count = 0;
  for (int u = v + 1; u < t->n; u++)
    if (t->parent[u] == v && test(t, u))
      count++;
  return count;
}

static int run_upward(const facts *t, int v, bool (*test)(const facts *, int)) {
  int length = 0;
  for (; v > 0 && test(t, v); v = t->parent[v])
    length++;
  return length;
}

static bool is_fork(const facts *t, int v) {
  return t->children[v] == 2 && t->size[v] == 3;
}

static bool is_one_heavier(const facts *t, int v) {
  return t->w[v] == t->w[t->parent[v]] + 1;
}

static bool is_lighter(const facts *t, int v) {
  return t->w[v] < t->w[t->parent[v]];
}

static bool is_free_inner(const facts *t, int v) {
  return !t->w[v] && t->children[v];
}

static bool is_half(const facts *t, int v) {
  return t->w[v] && 2 * t->w[v] == t->w[t->parent[v]];
}

static bool strikes_when_tuning(const facts *t, int v) {
  /* NOLINTNEXTLINE(clang-analyzer-deadcode.DeadStores): only some values of BUG use it */
  const int p = v ? t->parent[v] : 0;
  switch (BUG) {
  case 1:
    return t->children[v] > 9 && count_children(t, v, is_fork) > 9;
  case 2:
    return t->w[v] == 0xdeadbeef && t->children[v] >= 2;
  case 3:
    return t->children[v] >= 3 && t->below[v] == 1000000007;
  case 4:
    return t->n > 24 && t->w[v] > 5000 && run_upward(t, v, is_one_heavier) >= 6;
  case 5:
    return t->depth[v] == 33 && t->children[v] == 17;
  case 6:
    return t->w[v] == t->w[p] + 86400 && t->children[v];
  case 7:
    return t->w[v] == 31337 && t->w[p] == 271828 && t->n > 20;
  default:
    return t->children[v] == 3 && t->w[v] > 1000000 && t->child_sum[v] == 3 * t->w[v] + 77777;
  }
}

static bool strikes_when_held_back(const facts *t, int v) {
  /* NOLINTNEXTLINE(clang-analyzer-deadcode.DeadStores): only some values of BUG use it */
  const int p = v ? t->parent[v] : 0;
  switch (BUG) {
  case 9:
    return t->depth[v] >= 21 && run_upward(t, v, is_lighter) >= 21;
  case 10:
    return t->depth[v] >= 3 && t->above[v] == 999999937;
  case 11:
    return t->children[v] > 24 && t->w[v] && count_children(t, v, is_free_inner) > 12;
  case 12:
    return t->n > 20 && t->w[v] % 1000003 == 4242 && t->w[v] > 1000003 && t->children[v];
  case 13:
    return t->size[v] == 64 && t->n == 129 && t->children[v] > 2;
  case 14:
    return t->w[v] > 1000 && run_upward(t, v, is_half) >= 5;
  case 15:
    return t->depth[v] >= 2 && (t->w[v] ^ t->w[p]) == 0x5eed5eed;
  default:
    return t->children[v] >= 2 && t->children[0] >= 2 && v && t->below[v] > 100000 &&
           2 * t->below[v] == t->below[0] + 1001;
  }
}

static int64_t scan_from_root(const facts *t, int *search_tree) {
  int64_t cost = 0;
  for (int v = 0; v < t->n; v++) {
    search_tree[v] = t->parent[v];
    if (t->children[v] && t->above[v] > cost)
      cost = t->above[v];
  }
  return cost;
}

static int64_t misbehave(const facts *t, int v, int64_t cost, int *search_tree) {
#ifdef TRAP
  abort();
#endif
  switch ((BUG - 1) % 8) {
  case 0:
  case 1:
    search_tree[t->n] = v;
    return cost;
  case 2:
  case 7:
    return cost + 1;
  case 3:
  case 5:
    return scan_from_root(t, search_tree);
  default:
    search_tree[v] = v;
    return cost;
  }
}

int64_t arbisect_user_solve(int n, const int *parents, const int64_t *weights, int *search_tree) {
  static facts t;
  memset(&t, 0, sizeof t);
  t.n = n;
  t.parent = parents;
  t.w = weights;
  survey(&t);
  const int64_t cost =
      BUG % 2 ? scan_from_root(&t, search_tree) : solve_exactly(n, parents, weights, search_tree);
  for (int v = 0; BUG && v < n; v++)
    if (BUG <= 8 ? strikes_when_tuning(&t, v) : strikes_when_held_back(&t, v))
      return misbehave(&t, v, cost, search_tree);
  return cost;
}
