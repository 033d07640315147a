/* The trees from which a chain of annealing starts. */
#ifndef AB_HARNESS_REFUTE_STARTS_H
#define AB_HARNESS_REFUTE_STARTS_H

#include "harness/refute/probe.h"
#include "harness/trees/moves.h"

typedef enum {
  AB_FROM_RECORD,
  AB_FROM_SMALLER_RECORD,
  AB_FROM_LEVELS,
  AB_FROM_GENERATOR,
  AB_FROM_PARTITION,
  AB_ORIGIN_COUNT
} ab_origin;

ab_origin ab_draw_origin(ab_random *random, int min_n);

/* Replaces the mover's tree. */
ab_status ab_draw_start(const ab_mover *m, const ab_prober *prober, ab_origin origin);

/* The worst of a few of the archive's trees among these sizes. Its `n` is 0 if none was met. */
ab_status ab_draw_record(ab_pool *pool, ab_random *random, ab_archive *archive, int min_n,
                         int max_n, ab_tree *tree);

#endif
