/* The sixteen bugs on which the fuzzer is tuned, chosen by -DBUG=N. tuning.py has the first eight
 * in Python. Those for the published figure are in held_back.c. */
#include "planted.h"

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

static bool strikes(const facts *t, int v) {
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
  case 8:
    return t->children[v] == 3 && t->w[v] > 1000000 && t->child_sum[v] == 3 * t->w[v] + 77777;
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

int64_t arbisect_user_solve(int n, const int *parents, const int64_t *weights, int *search_tree) {
  return solve_with_bug(strikes, n, parents, weights, search_tree);
}
