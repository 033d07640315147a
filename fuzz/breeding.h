/* The changes that the mutator makes to a tree, from a nudge to a whole new one. */
#ifndef AB_FUZZ_BREEDING_H
#define AB_FUZZ_BREEDING_H

#include "core/text.h"
#include "harness/trees/mutate.h"

/* The two sides of a comparison that the solver made. */
typedef struct {
  int64_t left, right;
} ab_operands;

/* Those of one place in its code. */
typedef struct {
  const ab_operands *pairs;
  int count;
} ab_comparison;

typedef AB_LIST(ab_comparison) ab_comparisons;

typedef struct {
  int min_n, max_n;
  const ab_tree *donor;
  ab_comparisons comparisons; /* made on this tree, if known */
} ab_breeding;

/* Makes a few changes. The result has at most `max_n` vertices if the tree had. */
ab_status ab_breed(ab_pool *pool, ab_random *random, const ab_breeding *breeding, ab_tree *tree);

/* Reads what a probe wrote; see driver/user_probe.c. The result points into `report`. */
ab_status ab_read_comparisons(ab_pool *pool, const ab_text *report, ab_comparisons *comparisons);

#endif
