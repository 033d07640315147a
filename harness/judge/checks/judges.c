/* The checks on the harness's own judges. */
#include "harness/judge/checks/all.h"

#include "harness/judge/checks/spoiling.h"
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
    int queries[WALKED_SIZE];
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

ab_verdict ab_check_simulator(ab_trial *trial) {
  const ab_strategy *strategy = &trial->response.result.strategy;
  const ab_strategy forms[] = {{.search_tree = strategy->search_tree},
                               {.sequences = strategy->sequences}};
  ab_walk walk;
  if (trial->tree->n > WALKED_SIZE)
    return AB_SKIP;
  if (!ab_walk_create(trial->pool, trial->tree, &walk))
    return AB_ERROR;
  for (int form = 0; form < AB_COUNT(forms); form++)
    if (trial->replays[form].previous &&
        ab_compare_players(trial, &walk, &forms[form], &trial->replays[form]) != AB_PASS)
      return AB_FAILED;
  return AB_PASS;
}

/* Sound subjects give the judges nothing to reject, so they are shown spoilt answers too. */
ab_verdict ab_check_rejection(ab_trial *trial) {
  const ab_result *result = &trial->response.result;
  ab_random random = ab_trial_random(trial);
  if (!trial->thorough || trial->tree->n > AB_SPOILT_SIZE || !result->strategy.search_tree ||
      trial->subject->kind != AB_SUBJECT_ALGORITHM)
    return AB_SKIP;
  const ab_verdict verdict = ab_spoil_strategy(trial, &random);
  return verdict == AB_PASS && result->proof.lemmas.count
             ? ab_spoil_proof(trial, &result->proof, &random)
             : verdict;
}
