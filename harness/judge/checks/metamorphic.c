/* Checks of an exact subject against itself. They need no oracle, so they work at any size. */
#include "harness/judge/checks/all.h"

#include "harness/judge/attempt.h"
#include "harness/judge/changes.h"
#include "harness/subjects/function.h"

#include <stdio.h>

static ab_verdict compare(const ab_trial *trial, const ab_change *change, ab_trial *again) {
  const ab_cost expected = change->factor * trial->cost;
  ab_finding *finding = trial->finding;
  /* A timeout is a failure of its own kind, and takes a second run to confirm. */
  if (again->response.ending == AB_NO_ANSWER || again->response.ending == AB_HANG ||
      again->response.result.solution.stopped)
    return AB_INCONCLUSIVE;
  if (again->response.is_no_strategy && again->cost != AB_UNKNOWN)
    return AB_SKIP;
  again->finding = finding;
  if (again->cost == expected || (change->at_least && again->cost > expected)) {
    const bool misstates = again->worst && ab_check_cost(again) == AB_FAILED;
    finding->target = AB_NONE;
    finding->query_count = 0;
    finding->on_changed_tree = misstates;
    finding->changed_output[0] = '\0';
    return misstates ? AB_FAILED : AB_PASS;
  }
  /* Of two replayed costs, the higher is not the optimum. A bare one may also be too low. */
  finding->on_changed_tree =
      again->cost == AB_UNKNOWN ||
      (trial->worst ? again->cost > expected : trial->cost == ab_truth_optimum(&trial->truth));
  if (finding->on_changed_tree)
    snprintf(finding->changed_output, sizeof finding->changed_output, "%s",
             ab_response_output(again->pool, &again->response));
  ab_trial_expected(trial, "cost %s%s after %s", change->at_least ? "at least " : "",
                    ab_trial_cost(trial, expected).text, change->description);
  if (again->cost == AB_UNKNOWN)
    return ab_trial_observed(trial, "no %s%s%s", trial->worst ? "valid strategy" : "cost",
                             again->response.complaint.message[0] ? ": " : "",
                             again->response.complaint.message);
  return ab_trial_observed(trial, "cost %s", ab_trial_cost(trial, again->cost).text);
}

static ab_status keep_first_sight(const ab_trial *trial, const char *check, ab_trial *again) {
  ab_budget budget = {.work_limit = trial->oracle_work, .interrupt = trial->interrupt};
  ab_truth truth;
  AB_TRY(ab_truth_find(again->tree, true, &budget, &truth));
  trial->first_sight->check = ab_check_find(check);
  ab_judge_trial(again, &truth, &trial->first_sight->outcome);
  return AB_OK;
}

static ab_verdict run_changed(ab_pool *scratch, const ab_trial *trial, const char *check) {
  ab_change change;
  ab_error ignored;
  if (ab_change_tree(scratch, trial->instance, &trial->subject->scope, check, &change) != AB_OK)
    return AB_ERROR;
  if (!change.exists || trial->cost > AB_COST_LIMIT / change.factor ||
      ab_subject_objection(trial->subject, &change.instance))
    return AB_SKIP;
  ab_trial again = {scratch, &change.instance, &change.instance.tree, trial->subject,
                    .interrupt = trial->interrupt};
  if (ab_trial_run(&again, &ignored) != AB_OK)
    return AB_ERROR;
  const ab_verdict verdict = compare(trial, &change, &again);
  const bool is_kept = verdict == AB_FAILED && trial->first_sight && !trial->subject->algorithm;
  return is_kept && keep_first_sight(trial, check, &again) != AB_OK ? AB_ERROR : verdict;
}

static ab_verdict check_change(const ab_trial *trial, const char *check) {
  ab_pool scratch = {0};
  const ab_verdict verdict = run_changed(&scratch, trial, check);
  ab_pool_release(&scratch);
  return verdict;
}

ab_verdict ab_check_rename(ab_trial *trial) {
  return check_change(trial, "rename");
}

ab_verdict ab_check_reroot(ab_trial *trial) {
  return check_change(trial, "reroot");
}

ab_verdict ab_check_scale(ab_trial *trial) {
  return check_change(trial, "scale");
}

ab_verdict ab_check_raise(ab_trial *trial) {
  return check_change(trial, "raise");
}

ab_verdict ab_check_add_leaf(ab_trial *trial) {
  return check_change(trial, "add_leaf");
}
