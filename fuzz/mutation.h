/* The mutator's changes to a tree: the common moves, and those that steer a comparison. */
#ifndef AB_FUZZ_MUTATION_H
#define AB_FUZZ_MUTATION_H

#include "harness/build/driver/comparisons.h"
#include "harness/trees/mutate.h"

typedef struct {
  int min_n, max_n;
  const ab_tree *donor;
  const ab_comparison *comparisons; /* made on this tree or on one much like it, if known */
  int comparison_count;
  const ab_operands *goal; /* the sides that are to meet, or NULL */
  ab_comparison lead_up;   /* to the goal */
} ab_mutation_guide;

/* Makes a few changes. The result has at most `max_n` vertices if the tree had. */
ab_status ab_mutate_guided(ab_pool *pool, ab_random *random, const ab_mutation_guide *guide,
                           ab_tree *tree);

#endif
