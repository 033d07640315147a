#include "harness/triage/tally.h"

enum { STEADY_FAILURES = 8, FLAKY_FAILURES = 10, MOST_TRIES_TO_SHOW = 1000 };

static void count(const ab_witness *witness, const ab_outcome *now, ab_tally *tally,
                  ab_error *reason) {
  const bool shown = ab_outcome_shows(now, witness->check, witness->signature);
  const int flaky = (int)(now->flaky >> witness->check & 1);
  if (shown || !tally->failed)
    tally->outcome = *now;
  if (shown) {
    tally->failed += 1 + (now->repeated && !flaky);
    tally->passed += flaky;
  } else if (now->verdict == AB_FAILED) {
    tally->masked++;
    tally->other = *now;
  } else if (ab_outcome_clears(now, witness->check)) {
    tally->passed++;
  } else {
    tally->undecided = true;
    ab_error_set(reason, "%s",
                 now->remark[0] ? now->remark : "the check was not reached or not decided");
  }
}

static bool is_settled(const ab_witness *witness, ab_tally_goal goal, const ab_tally *tally,
                       const ab_outcome *last) {
  const int tries = tally->passed + tally->failed + tally->masked;
  /* A hang has been run twice already, and each try costs its whole timeout. */
  if (tally->undecided || last->verdicts[ab_check_find("hang")] == AB_FAILED)
    return true;
  if (tries >= goal.least && ab_allowance_used(witness->subject.running.allowance) >= goal.deadline)
    return true;
  if (!tally->failed)
    return tally->passed >= goal.passes || tally->masked > 4 * tally->passed + !!last->flaky;
  if (!ab_subject_is(&witness->subject, AB_SOLVER))
    return tries >= 2;
  return tally->failed >= (tally->passed ? FLAKY_FAILURES : STEADY_FAILURES) ||
         tries >= AB_MAX(goal.passes, AB_MEASURING_TRIES);
}

void ab_take_tally(const ab_witness *witness, ab_judge_options options, ab_tally_goal goal,
                   ab_tally *tally, ab_error *reason) {
  ab_truth truth;
  ab_outcome now;
  tally->passed = tally->failed = tally->masked = 0;
  tally->undecided = false;
  ab_outcome_reset(&tally->outcome);
  ab_outcome_reset(&tally->other);
  options.confirms = true;
  ab_status status = ab_judge_truth(&witness->instance, &options, &truth, reason);
  for (bool settled = false; status == AB_OK && !settled;) {
    status = ab_judge(&witness->instance, &witness->subject, &truth, &options, &now, reason);
    if (status == AB_OK && options.interrupt && *options.interrupt)
      status = AB_FAIL(reason, AB_LIMIT, "interrupted");
    if (status != AB_OK)
      break;
    count(witness, &now, tally, reason);
    settled = is_settled(witness, goal, tally, &now);
    options.thorough = ab_witness_needs_thorough(witness);
  }
  if (status == AB_NO_MEMORY)
    ab_error_set(reason, "out of memory");
  tally->undecided |= status != AB_OK;
  /* What came only between passes is as unsteady as what a second run does not repeat. */
  if (tally->passed) {
    tally->outcome.flaky |= (uint64_t) !!tally->failed << witness->check;
    tally->other.flaky = UINT64_MAX;
  }
}

int ab_tries_to_show(const ab_tally *tally) {
  if (!tally->passed)
    return 1;
  const int64_t tries = 3 * (int64_t)(tally->passed + tally->failed) / AB_MAX(tally->failed, 1);
  return (int)AB_MIN(tries, MOST_TRIES_TO_SHOW);
}
