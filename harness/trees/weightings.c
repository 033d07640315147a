/* The table of weightings. */
#include "harness/trees/generate.h"

#include "harness/trees/mutate.h"

#include <string.h>

/* Each weighting draws one number k for the tree, then every weight by a rule. */
#define WEIGHTING(name, parameter, rule)                                                           \
  static void name(ab_random *random, ab_tree *tree) {                                             \
    const ab_cost k = (parameter);                                                                 \
    (void)random, (void)k;                                                                         \
    for (int v = 0; v < tree->n; v++)                                                              \
      tree->weight[v] = (rule);                                                                    \
  }

/* 10^x for x uniform in 0..decades, in integers: a product of 32 equal steps to the decade. */
static ab_cost log_uniform(ab_random *random, int decades) {
  const int steps = ab_random_below(random, 32 * decades);
  ab_wide value = 1 << 20;
  for (int i = 0; i < steps; i++)
    value = value * 1074608 / 1000000;
  return (ab_cost)((value + value * ab_random_below(random, 74608) / 1000000) >> 20);
}

static ab_cost near_word_limit(ab_random *random, ab_cost bits) {
  return ((ab_cost)ab_random_range(random, 1, 4) << bits) / 2 + ab_random_range(random, -2, 2);
}

WEIGHTING(equal, 1, k)
WEIGHTING(tied, ab_random_range(random, 2, 4), ab_random_range(random, 1, k))
WEIGHTING(zero, ab_random_range(random, 1, 9),
          ab_random_one_in(random, 3) ? 0 : ab_random_range(random, 1, k))
WEIGHTING(two_level, ab_random_range(random, 2, 50), ab_random_one_in(random, 2) ? k : 1)
WEIGHTING(wide, 1000, ab_random_range(random, 1, k))
WEIGHTING(narrow, 1000, ab_random_range(random, k / 2, k))
WEIGHTING(logarithmic, 4, log_uniform(random, (int)k))
WEIGHTING(degree, 100,
          AB_MAX(ab_tree_degree(tree, v), 1) * ab_random_range(random, k / 2, k * 3 / 2))
WEIGHTING(huge, ab_random_one_in(random, 2) ? 3 : 1000,
          AB_HEAVIEST_DRAWN - ab_random_range(random, 0, k))
WEIGHTING(vast, 12, log_uniform(random, (int)k))
WEIGHTING(word, ab_random_one_in(random, 2) ? 32 : 8 * ab_random_range(random, 1, 3),
          near_word_limit(random, k))
WEIGHTING(alternating, ab_random_range(random, 4, 200),
          v && tree->weight[tree->parent[v]] >= k ? ab_random_range(random, 1, 3)
                                                  : ab_random_range(random, k, 2 * k))
WEIGHTING(boundary, 720720, ab_boundary_weight(random, k))

/* Their number is coprime to that of the shapes, so counting through both meets every pair. */
static const ab_weighting weightings[] = {
    {"wide", "uniform in 1..1000", wide},
    {"narrow", "uniform in 500..1000", narrow},
    {"log", "log-uniform in 1..10,000", logarithmic},
    {"equal", "all 1", equal},
    {"tied", "a few small values", tied},
    {"zero", "a third are 0", zero},
    {"two-level", "1 or one larger value", two_level},
    {"degree", "about proportional to the degree", degree},
    {"huge", "nearly equal, just under 10^12", huge},
    {"vast", "log-uniform in 1..10^12", vast},
    {"word", "near multiples of 2^7, 2^15, 2^23 or 2^31", word},
    {"alternating", "heavy and light by turns", alternating},
    {"boundary", "on or beside the edges of rounding grids", boundary},
};

int ab_weighting_count(void) {
  return AB_COUNT(weightings);
}

const ab_weighting *ab_weighting_at(int index) {
  return &weightings[index];
}

const ab_weighting *ab_weighting_find(const char *name) {
  for (int i = 0; i < AB_COUNT(weightings); i++)
    if (!strcmp(name, weightings[i].name))
      return &weightings[i];
  return NULL;
}
