/* Exact arithmetic on weights, costs and ratios. */
#ifndef AB_CORE_NUMBER_H
#define AB_CORE_NUMBER_H

#include "core/status.h"

typedef int64_t ab_cost;
__extension__ typedef __int128 ab_wide;

/* The weights of a tree sum to less than this, so two costs can always be added. */
#define AB_COST_LIMIT ((ab_cost)1 << 62)
#define AB_UNKNOWN ((ab_cost)-1)

/* Both terms are positive and fit 62 bits, except that `num` may be 0. */
typedef struct {
  int64_t num, den;
} ab_ratio;

/* cost <= ratio * base */
static inline bool ab_within_ratio(ab_cost cost, ab_ratio ratio, ab_cost base) {
  return (ab_wide)cost * ratio.den <= (ab_wide)base * ratio.num;
}

static inline ab_ratio ab_one_plus(ab_ratio eps) {
  return (ab_ratio){eps.num + eps.den, eps.den};
}

static inline ab_cost ab_ceil_div(ab_wide num, ab_wide den) {
  return (ab_cost)((num + den - 1) / den);
}

/* For n >= 1. */
static inline int ab_floor_log2(int64_t n) {
  return 63 - __builtin_clzll((unsigned long long)n);
}

/* The sizes for which the worst tree is kept: each up to 32, then 48, 64, 96, 128 and so on. A tree
 * counts for the least of them that is no smaller. */
static inline int ab_size_rung(int n) {
  const int step = n <= 32 ? 1 : 1 << (ab_floor_log2(n - 1) - 1);
  return (n + step - 1) / step * step;
}

/* Its place among them, from 0. */
static inline int ab_rung_index(int n) {
  enum { EXACT_BITS = 5 };
  if (n <= 1 << EXACT_BITS)
    return n - 1;
  const int bits = ab_floor_log2(n - 1);
  return (1 << EXACT_BITS) + 2 * (bits - EXACT_BITS) + ((n - 1) >> (bits - 1) & 1);
}

/* For display and heuristics only: cost / base, with 0 / 0 as 1. */
static inline double ab_quotient(ab_cost cost, ab_cost base) {
  return cost == base ? 1 : (double)cost / (double)base;
}

/* A vertex with a sort key. */
typedef struct {
  int64_t key;
  int item;
} ab_keyed;

/* Ascending by key, then by item. */
void ab_sort_keyed(ab_keyed *items, int count);

/* Ascending, without repeats. Returns the new count. */
int ab_sort_unique(int64_t *values, int count);

#endif
