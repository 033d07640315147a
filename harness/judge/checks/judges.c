/* The checks on the harness's own judges. */
#include "harness/judge/checks/all.h"

#include "oracle/replay/walk.h"

enum { WALKED_SIZE = 24 };

ab_verdict ab_check_oracle(ab_trial *trial) {
  const ab_truth *truth = &trial->truth;
  const bool undercut = trial->cost != AB_UNKNOWN && trial->cost < truth->lower;
  if (!truth->fault[0] && !undercut)
    return truth->compared && trial->response.ending == AB_ANSWERED ? AB_PASS : AB_SKIP;
  ab_trial_expected(trial, "the oracles, the proof checker and the simulator agree");
  if (truth->fault[0])
    return ab_trial_observed(trial, "%s", truth->fault);
  return ab_trial_observed(trial, "a strategy costs %s, below the proved bound %s",
                           ab_trial_cost(trial, trial->cost).text,
                           ab_trial_cost(trial, truth->lower).text);
}

/* The worst cost when each target is played alone, or AB_UNKNOWN if one is not found. */
static ab_cost walk_all(ab_walk *walk, const ab_strategy *form) {
  ab_cost worst = 0;
  for (int target = 0; target < walk->tree->n; target++) {
    int queries[WALKED_SIZE];
    const int count = ab_walk_play(walk, form, target, queries);
    if (count < 0)
      return AB_UNKNOWN;
    ab_cost cost = 0;
    for (int i = 0; i < count; i++)
      cost += walk->tree->weight[queries[i]];
    worst = AB_MAX(worst, cost);
  }
  return worst;
}

ab_verdict ab_check_simulator(ab_trial *trial) {
  const ab_strategy *strategy = &trial->response.result.strategy;
  const ab_strategy forms[] = {{.search_tree = strategy->search_tree},
                               {.sequences = strategy->sequences}};
  ab_walk walk;
  if (trial->tree->n > WALKED_SIZE)
    return AB_SKIP;
  if (!ab_walk_create(trial->pool, trial->tree, &walk))
    return AB_ERROR;
  for (int form = 0; form < AB_COUNT(forms); form++) {
    const ab_replay *replay = &trial->replays[form];
    const ab_cost together = replay->fault ? AB_UNKNOWN : replay->cost;
    const ab_cost alone = replay->previous ? walk_all(&walk, &forms[form]) : together;
    if (alone != together) {
      ab_trial_expected(trial, "%lld units, as when each target is played alone (-1: invalid)",
                        (long long)alone);
      return ab_trial_observed(trial, "%lld units from the simulator", (long long)together);
    }
  }
  return AB_PASS;
}
