/* A set of profiles of which none is as good as another. */
#ifndef AB_SOLVER_QPTAS_PROFILE_FRONT_H
#define AB_SOLVER_QPTAS_PROFILE_FRONT_H

#include "core/budget.h"
#include "core/pool.h"
#include "solver/qptas/profile.h"

typedef struct {
  ab_samples samples;
  int first, count; /* in the front's changes */
  int64_t floor;
  double score;
  int origin; /* the caller's record of how it arose */
} ab_profile_state;

typedef struct {
  AB_LIST(ab_change) changes;
  AB_LIST(ab_profile_state) states;
} ab_profile_front;

static inline ab_profile ab_profile_at(const ab_profile_front *front, int index) {
  const ab_profile_state *state = &front->states.at[index];
  return (ab_profile){{front->changes.at + state->first, state->count}, state->floor};
}

static inline void ab_profile_front_clear(ab_profile_front *front) {
  front->changes.count = front->states.count = 0;
}

/* Appends a copy of the profile. `state` gives the samples, the score and the origin. */
ab_status ab_profile_front_add(ab_pool *pool, ab_profile_front *front, ab_profile profile,
                               ab_profile_state state);

/* The same unless the front covers it; what it covers leaves. AB_LIMIT when the budget ends. */
ab_status ab_profile_front_offer(ab_pool *pool, ab_budget *budget, ab_profile_front *front,
                                 ab_profile profile, ab_profile_state state);

void ab_profile_front_free(ab_pool *pool, ab_profile_front *front);

#endif
