/* Plays every target against a strategy. Replies come from the tree; nothing the strategy says
 * about itself is believed. Targets that have had the same replies so far are played together, so
 * the time is O((n + total length) log n) however long the runs are. */
#ifndef AB_ORACLE_REPLAY_SIMULATOR_H
#define AB_ORACLE_REPLAY_SIMULATOR_H

#include "core/strategy.h"

typedef enum {
  AB_REPLAY_VALID,
  AB_REPLAY_STUCK,    /* candidates remain and there is no next query */
  AB_REPLAY_OUTSIDE,  /* the next step names a vertex that is no candidate */
  AB_REPLAY_AMBIGUOUS /* a search tree has two next steps for one reply */
} ab_replay_fault;

typedef struct {
  ab_replay_fault fault;
  int target;     /* the costliest, or one that meets the fault */
  int last_query; /* before the fault, or AB_NONE */
  int culprit;    /* the vertex named, for the last two faults */
  ab_cost cost;

  /* For each vertex reached: the query just before it, or AB_NONE. */
  int *previous;
  /* For each vertex: the index in `entries` from which sequences queried it, 0 for a search tree,
   * and AB_NONE if it is never queried. */
  int *source;
} ab_replay;

/* The strategy's vertex numbers must be in range; anything else about it may be wrong. */
ab_status ab_replay_search_tree(ab_pool *pool, const ab_tree *tree, const int *search_tree,
                                ab_replay *replay);
ab_status ab_replay_sequences(ab_pool *pool, const ab_tree *tree, const ab_sequences *sequences,
                              ab_replay *replay);

/* The last query made for a target: itself if it is hit, else the one before it. */
static inline int ab_replay_last_query(const ab_replay *replay, int target) {
  return replay->source[target] == AB_NONE ? replay->previous[target] : target;
}

#endif
