/* The ways a run can end without an answer. Each shows only when it happens. */
#include "harness/judge/checks/all.h"

static ab_verdict judge_ending(const ab_trial *trial, ab_ending ending) {
  if (trial->response.ending != ending)
    return AB_SKIP;
  ab_trial_expected(trial, trial->subject->cost_only ? "a cost" : "a strategy");
  return ab_trial_observed(trial, "%s", trial->response.complaint.message);
}

ab_verdict ab_check_crash(ab_trial *trial) {
  return judge_ending(trial, AB_CRASH);
}

ab_verdict ab_check_hang(ab_trial *trial) {
  return judge_ending(trial, AB_HANG);
}

ab_verdict ab_check_flood(ab_trial *trial) {
  return judge_ending(trial, AB_FLOOD);
}

ab_verdict ab_check_garbage(ab_trial *trial) {
  return judge_ending(trial, AB_GARBAGE);
}

ab_verdict ab_check_memory(ab_trial *trial) {
  return judge_ending(trial, AB_MEMORY);
}

ab_verdict ab_check_state(ab_trial *trial) {
  if (!trial->left_over)
    return AB_SKIP;
  ab_trial_expected(trial, "no left-over state: the tree passes in a fresh process");
  return ab_trial_observed(trial, "%s", trial->left_over);
}

/* A stop excuses an algorithm from its bound, so the excuse is checked too. An endless loop also
 * ends at a limit, but a few vertices need far less work, unless they are put on a fine grid. */
ab_verdict ab_check_stopped(ab_trial *trial) {
  enum { FEW_VERTICES = 8, AMPLE_WORK = 200000000 };
  const ab_response *response = &trial->response;
  if (!response->metered || (!response->result.solution.stopped && !response->ending))
    return AB_SKIP;
  if (trial->tree->n <= FEW_VERTICES && response->work >= AMPLE_WORK &&
      !(trial->subject->algorithm->traits & AB_TAKES_GRID)) {
    ab_trial_expected(trial, "it finishes on so few vertices");
    return ab_trial_observed(trial, "it went on until a limit stopped it");
  }
  if (response->reached_limit)
    return AB_PASS;
  ab_trial_expected(trial, "it stops only at its limit of work, time or memory");
  return ab_trial_observed(trial, "it stopped after %lld units of work, with no limit reached",
                           (long long)response->work);
}
