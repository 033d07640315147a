/* The best few chains seen so far, none of which packs into another. */
#ifndef AB_SOLVER_BEAM_SHORTLIST_H
#define AB_SOLVER_BEAM_SHORTLIST_H

#include "core/pool.h"
#include "solver/beam/chain.h"

typedef struct {
  double score;
  ab_cost height; /* of the query to the vertex itself */
  int origin;     /* the caller's record of how the chain arose */
  int count;
  ab_job jobs[AB_CHAIN_LIMIT];
} ab_entry;

typedef struct {
  ab_entry **ranked; /* by score; those past `count` are spare */
  int count, width;
} ab_shortlist;

static inline ab_chain ab_entry_chain(const ab_entry *entry) {
  return (ab_chain){entry->jobs, entry->count};
}

bool ab_shortlist_create(ab_pool *pool, int width, ab_shortlist *list);

/* A chain needs a score below this to get in. */
double ab_shortlist_bar(const ab_shortlist *list);

/* The entry that now holds the chain, or NULL if it did not get in. */
ab_entry *ab_shortlist_offer(ab_shortlist *list, ab_chain chain, double score);

#endif
