/* The 28 bugs on which the fuzzer is tuned, chosen by -DBUG=N. tuning.py has them in Python. Those
 * for the published figure are in held_back.c. */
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

static bool is_taller_than_the_last(const facts *t, int v) {
  for (int u = v - 1; u > 0; u--)
    if (t->parent[u] == t->parent[v])
      return t->size[v] > t->size[u];
  return false;
}

static bool is_sum_of_two(const facts *t, int v) {
  const int p = t->parent[v];
  return p && t->w[p] && t->w[v] == t->w[p] + t->w[t->parent[p]] + 3;
}

static bool has_a_leaf_beside(const facts *t, int v) {
  return t->size[t->parent[v]] == t->size[v] + 2;
}

static bool is_odd_multiple(const facts *t, int v) {
  const int64_t above = t->w[t->parent[v]];
  return t->w[v] % (2 * above) == above && t->w[v] > above;
}

static bool zigzags(const facts *t, int v) {
  const int64_t rise = t->w[v] - t->w[t->parent[v]];
  return t->depth[v] % 2 ? rise > 1000 : rise < -1000;
}

static bool is_a_little_lighter(const facts *t, int v) {
  return t->children[v] == 1 && t->w[v] + 365 == t->w[t->parent[v]];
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
  case 16:
    return t->children[v] >= 2 && t->children[0] >= 2 && v && t->below[v] > 100000 &&
           2 * t->below[v] == t->below[0] + 1001;
  case 17:
    return t->children[v] >= 12 && count_children(t, v, is_taller_than_the_last) >= 11;
  case 18:
    return t->n >= 12 && t->depth[v] >= 4 && t->w[v] > 9 && run_upward(t, v, is_sum_of_two) >= 4;
  case 19:
    return t->depth[v] >= 40 && run_upward(t, v, has_a_leaf_beside) >= 30;
  case 20:
    return t->children[v] == 4 && t->w[v] > 100 && t->w[v] < 1 << 30 &&
           t->child_sum[v] == t->w[v] * t->w[v] + 1;
  case 21:
    return t->children[v] >= 5 && t->w[v] % 97 == 13 && t->below[v] % 9973 == 1234 && t->n == 77;
  case 22:
    return t->cost == 123456789 && t->n >= 9 && t->depth[v] == 5 && t->w[v] == 4096;
  case 23:
    return t->children[v] >= 8 && t->w[v] > 1000 && count_children(t, v, is_odd_multiple) >= 8;
  case 24:
    return t->depth[v] >= 6 && t->children[v] >= 3 && t->above[v] == t->below[v] + 5555 &&
           t->w[v] >> 20 == 777;
  case 25:
    return t->depth[v] >= 14 && run_upward(t, v, zigzags) >= 14;
  case 26:
    return v && t->w[p] == 2 * t->w[v] + 12345 && t->w[0] == 7 * t->w[v] + 11 && t->depth[v] > 2;
  case 27:
    return t->size[v] == 100 && t->children[v] == 9 && t->depth[v] == 7;
  default:
    return t->children[v] >= 5 && t->w[v] > 50000 && count_children(t, v, is_a_little_lighter) >= 5;
  }
}

int64_t arbisect_user_solve(int n, const int *parents, const int64_t *weights, int *search_tree) {
  return solve_with_bug(strikes, n, parents, weights, search_tree);
}
