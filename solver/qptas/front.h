/* A set of DP states, and its pruning by dominance. */
#ifndef AB_SOLVER_QPTAS_FRONT_H
#define AB_SOLVER_QPTAS_FRONT_H

#include "core/budget.h"
#include "core/pool.h"
#include "solver/qptas/loads.h"

typedef struct {
  int first, count; /* in the front's changes */
  int origin;       /* the caller's record of how the state arose */
  bool queried;
  uint64_t sketch;
} ab_state;

typedef struct {
  AB_LIST(ab_change) changes;
  AB_LIST(ab_state) states;
} ab_front;

typedef struct {
  ab_pool *pool;
  ab_budget *budget;
  ab_grid grid;
  int cap;        /* states of each kind to keep, or 0 for all */
  double urgency; /* with a cap: doublings of a slot's price from the horizon back to time 0 */
  AB_LIST(ab_keyed) ranking;
} ab_pruner;

static inline ab_loads ab_front_loads(const ab_front *front, int index) {
  const ab_state *state = &front->states.at[index];
  return (ab_loads){front->changes.at + state->first, state->count};
}

static inline void ab_front_clear(ab_front *front) {
  front->changes.count = front->states.count = 0;
}

/* Room to write a vector of up to `changes`, or NULL; then ab_front_commit adds it. */
ab_change *ab_front_open(ab_pool *pool, ab_front *front, int changes);
void ab_front_commit(ab_front *front, int changes, int origin, bool queried);
bool ab_front_add(ab_pool *pool, ab_front *front, ab_loads loads, int origin, bool queried);

/* Replaces `out` by the states of `in` that no other dominates, lightest first. An unqueried state
 * never displaces a queried one. AB_LIMIT when the budget ends. */
ab_status ab_front_prune(ab_pruner *pruner, const ab_front *in, ab_front *out);

void ab_front_free(ab_pool *pool, ab_front *front);

#endif
