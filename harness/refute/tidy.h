/* Makes a record fit to read: few distinct weights, small whole ones, and no idle vertices. */
#ifndef AB_HARNESS_REFUTE_TIDY_H
#define AB_HARNESS_REFUTE_TIDY_H

#include "harness/refute/probe.h"

/* The score may fall by this share. */
#define AB_TIDYING_LOSS 0.001

/* Keeps the tree's rung. Smaller trees that it meets go to the archive, as all do. It stops once
 * the prober's effort is `most_effort`. */
ab_status ab_tidy(ab_pool *pool, ab_prober *prober, int64_t most_effort, ab_probe *record);

#endif
