/* A chain: the queries of a subtree that are still visible from above, as busy intervals. Time runs
 * backwards, so height 0 is the end of the search and the first job is the last query. */
#ifndef AB_SOLVER_BEAM_CHAIN_H
#define AB_SOLVER_BEAM_CHAIN_H

#include "core/number.h"

/* Longer chains have their lightest neighbours fused, which keeps every step O(1). */
enum { AB_CHAIN_LIMIT = 20 };

typedef struct {
  ab_cost start, end;
  int last; /* the highest vertex of the job */
} ab_job;

typedef struct {
  const ab_job *jobs;
  int count;
} ab_chain;

static inline ab_cost ab_chain_top(ab_chain chain) {
  return chain.count ? chain.jobs[chain.count - 1].end : 0;
}

/* What is left when the jobs that end by `height` are hidden. */
static inline ab_chain ab_chain_above(ab_chain chain, ab_cost height) {
  while (chain.count && chain.jobs->end <= height)
    chain = (ab_chain){chain.jobs + 1, chain.count - 1};
  return chain;
}

/* Interleaves two chains by earliest start, above the first `pinned` jobs of `a`. `out` needs room
 * for both. If `ring` is given, it links the vertices of each job in a circle, upward. */
int ab_chain_merge(ab_chain a, int pinned, ab_chain b, ab_job *out, int *ring);

/* The integral of 2^(rate * t) over the busy time: high jobs are the costly ones. */
double ab_chain_score(ab_chain chain, double rate);

/* Whether the jobs of `a` pack, in order, inside those of `b`. */
bool ab_chain_packs_into(ab_chain a, ab_chain b);

#endif
