/* The search's inner loop: it calls the subject on a tree, and learns no more of the optimum than
 * it must. A tree on which the subject misbehaves goes to the full judge. */
#ifndef AB_HARNESS_REFUTE_PROBE_H
#define AB_HARNESS_REFUTE_PROBE_H

#include "harness/refute/archive.h"

enum { AB_PROBE_BATCH = 64 };

/* A ratio's score is the ratio less this, so that a rise from 1.001 to 1.002 counts as a doubling.
 */
#define AB_RATIO_FLOOR 0.9999

typedef struct {
  ab_tree tree;
  double wanted;    /* any score below this is as good as none */
  const int *known; /* a good order for the vertex instance of a tree of this shape, or NULL */

  double score;     /* no more than the true one; 0 if it is below `wanted`, or if there is none */
  const int *order; /* the cheapest that is known, or NULL */
  ab_ints run;      /* the user's vertices that the subject queries for its costliest target */
  double cpu_seconds;
} ab_probe;

typedef struct {
  const ab_search_plan *plan;
  const ab_search_host *host;
  ab_archive *archive; /* it is offered every tree */
  ab_subject subject;
  ab_trial *trials; /* AB_PROBE_BATCH of them */
  int64_t executions, effort;
  ab_formula *formula; /* of its claim, or NULL */
  bool is_refuted;     /* its bound has fallen, so only records need be judged */
  double alarm_set;    /* when */
  double last_batch;   /* seconds */
} ab_prober;

/* Bends a tree into the plan's limits. False if it has no place there. */
bool ab_probe_admits(ab_pool *pool, const ab_prober *prober, ab_tree *tree);

/* The trees must be admitted. The results last as long as the pool. */
ab_status ab_probe_trees(ab_pool *pool, ab_prober *prober, ab_probe *probes, int count);

/* The effort that one call is taken to cost, without the oracle's. */
int64_t ab_probe_effort(const ab_subject *subject, int n);

static inline bool ab_probe_must_stop(const ab_prober *prober) {
  return *prober->host->interrupt;
}

/* A layout's choices follow from the shape alone, so a record is given again as it was found. */
ab_status ab_probe_instance(ab_pool *pool, const ab_prober *prober, const ab_tree *tree,
                            ab_instance *instance);

#endif
