#include "solver/qptas/profile_front.h"

#include <string.h>

ab_status ab_profile_front_add(ab_pool *pool, ab_profile_front *front, ab_profile profile,
                               ab_profile_state state) {
  state.first = front->changes.count;
  state.count = profile.loads.count;
  state.floor = profile.floor;
  if (!AB_RESERVE(pool, front->changes, state.count) || !AB_PUSH(pool, front->states, state))
    return AB_NO_MEMORY;
  if (state.count)
    memcpy(front->changes.at + state.first, profile.loads.changes,
           (size_t)state.count * sizeof(ab_change));
  front->changes.count += state.count;
  return AB_OK;
}

ab_status ab_profile_front_offer(ab_pool *pool, ab_budget *budget, ab_profile_front *front,
                                 ab_profile profile, ab_profile_state state) {
  ab_profile_state *states = front->states.at;
  int64_t work = 40 + 8LL * profile.loads.count;
  bool covered = false;
  /* The latest states are the most like it. */
  for (int i = front->states.count - 1; i >= 0 && !covered; i--) {
    const int order = ab_samples_compare(&states[i].samples, &state.samples);
    work += order ? 6LL * profile.loads.count : 2;
    covered = order & 1 && ab_profile_covers(ab_profile_at(front, i), profile);
    if (!covered && order & 2 && ab_profile_covers(profile, ab_profile_at(front, i)))
      states[i] = states[--front->states.count];
  }
  if (!ab_budget_spend(budget, work))
    return AB_LIMIT;
  return covered ? AB_OK : ab_profile_front_add(pool, front, profile, state);
}

void ab_profile_front_free(ab_pool *pool, ab_profile_front *front) {
  ab_pool_free(pool, front->changes.at);
  ab_pool_free(pool, front->states.at);
  *front = (ab_profile_front){0};
}
