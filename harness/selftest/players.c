#include "harness/selftest/players.h"

static bool has_run(const ab_replay *replay, int target, const int *queries, int count) {
  int query = ab_replay_last_query(replay, target);
  while (count && query == queries[count - 1]) {
    query = replay->previous[query];
    count--;
  }
  return !count && query == AB_NONE;
}

ab_verdict ab_compare_players(const ab_trial *trial, ab_walk *walk, const ab_strategy *form,
                              const ab_replay *replay) {
  const ab_cost together = replay->fault ? AB_UNKNOWN : replay->cost;
  ab_cost alone = 0;
  bool same_runs = true;
  for (int target = 0; target < walk->tree->n && alone != AB_UNKNOWN; target++) {
    int queries[AB_WALKED_SIZE];
    const int count = ab_walk_play(walk, form, target, queries);
    ab_cost cost = 0;
    for (int i = 0; i < count; i++)
      cost += walk->tree->weight[queries[i]];
    alone = count < 0 ? AB_UNKNOWN : AB_MAX(alone, cost);
    same_runs &= replay->fault || count < 0 || has_run(replay, target, queries, count);
  }
  if (alone == together && same_runs)
    return AB_PASS;
  ab_trial_expected(trial, "%lld units, as when each target is played alone (-1: invalid)",
                    (long long)alone);
  return ab_trial_observed(trial, "%lld units from the simulator%s", (long long)together,
                           same_runs ? "" : ", by other queries");
}
