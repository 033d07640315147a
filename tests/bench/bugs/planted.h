/* A solver with one planted bug, chosen by -DBUG=N, less the rule for where it strikes. Even bugs
 * are in an exact solver and odd ones in a heuristic. Bug 0 is none. planted.py is its twin. */
#ifndef PLANTED_H
#define PLANTED_H

#include <arbisect_solver.h>

#include <stdbool.h>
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
  int64_t cost; /* of the sound answer */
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

static int64_t scan_from_root(const facts *t, int *search_tree) {
  int64_t cost = 0;
  for (int v = 0; v < t->n; v++) {
    search_tree[v] = t->parent[v];
    if (t->children[v] && t->above[v] > cost)
      cost = t->above[v];
  }
  return cost;
}

static int64_t misbehave(const facts *t, int v, int *search_tree) {
  switch ((BUG - 1) % 8) {
  case 0:
  case 1:
    search_tree[t->n] = v;
    return t->cost;
  case 2:
  case 7:
    return t->cost + 1;
  case 3:
  case 5:
    return scan_from_root(t, search_tree);
  default:
    search_tree[v] = v;
    return t->cost;
  }
}

static int64_t solve_with_bug(bool (*strikes)(const facts *, int), int n, const int *parents,
                              const int64_t *weights, int *search_tree) {
  static facts t;
  memset(&t, 0, sizeof t);
  t.n = n;
  t.parent = parents;
  t.w = weights;
  survey(&t);
  t.cost =
      BUG % 2 ? scan_from_root(&t, search_tree) : solve_exactly(n, parents, weights, search_tree);
  for (int v = 0; BUG && v < n; v++)
    if (strikes(&t, v))
      return misbehave(&t, v, search_tree);
  return t.cost;
}

#endif
