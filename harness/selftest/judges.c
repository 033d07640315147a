/* The checks on the harness's own judges. */
#include "harness/judge/checks/all.h"

#include "harness/selftest/corruption.h"
#include "harness/selftest/players.h"

ab_verdict ab_check_oracle(ab_trial *trial) {
  const ab_truth *truth = &trial->truth;
  const bool undercut = ab_trial_is_valid(trial) && trial->cost < truth->lower;
  if (!truth->fault[0] && !undercut)
    return truth->compared && trial->response.ending == AB_ANSWERED ? AB_PASS : AB_SKIP;
  ab_trial_expected(trial, "the oracles, the proof checker and the simulator agree");
  if (truth->fault[0])
    return ab_trial_observed(trial, "%s", truth->fault);
  return ab_trial_observed(trial, "a strategy costs %s, below the proved bound %s",
                           ab_trial_cost(trial, trial->cost).text,
                           ab_trial_cost(trial, truth->lower).text);
}

ab_verdict ab_check_simulator(ab_trial *trial) {
  const ab_strategy *strategy = &trial->response.result.strategy;
  const ab_strategy forms[] = {{.search_tree = strategy->search_tree},
                               {.sequences = strategy->sequences}};
  ab_walk walk;
  if (trial->tree->n > AB_WALKED_SIZE)
    return AB_SKIP;
  if (!ab_walk_create(trial->pool, trial->tree, &walk))
    return AB_ERROR;
  for (int form = 0; form < AB_COUNT(forms); form++)
    if (trial->replays[form].previous &&
        ab_compare_players(trial, &walk, &forms[form], &trial->replays[form]) != AB_PASS)
      return AB_FAILED;
  return AB_PASS;
}

/* Sound subjects give the judges nothing to reject, so they are shown corrupted answers too. */
ab_verdict ab_check_rejection(ab_trial *trial) {
  const ab_result *result = &trial->response.result;
  ab_random random = ab_trial_random(trial);
  if (!trial->thorough || trial->tree->n > AB_CORRUPTED_SIZE || !result->strategy.search_tree ||
      !ab_subject_is(trial->subject, AB_BUILT_IN))
    return AB_SKIP;
  const ab_verdict verdict = ab_corrupt_strategy(trial, &random);
  return verdict == AB_PASS && result->proof.lemmas.count
             ? ab_corrupt_proof(trial, &result->proof, &random)
             : verdict;
}
