#include "lifecycle/retest.h"

#include "lifecycle/rerun.h"

#include <time.h>

enum { DEFAULT_SECONDS = 30 };

/* Takes the steps that can be taken in this second. `waits` is set if some need another. */
static ab_status take_steps(ab_rerun *rerun, bool is_new_second, bool *waits) {
  const ab_retest_state *retest = rerun->retest;
  ab_retest_plan *plan = &rerun->result->plan;
  for (int i = 0; i < plan->groups.count; i++) {
    ab_tree_group *group = &plan->groups.at[i];
    bool may_repeat = is_new_second;
    for (ab_step step; (step = ab_next_step(&group->evidence)).tree != AB_NONE;
         may_repeat = false) {
      const bool is_late = retest->is_strict && rerun->result->tries &&
                           ab_allowance_used(&rerun->allowance) > rerun->seconds;
      if (step.in_another_second && !may_repeat) {
        *waits = true;
        break;
      }
      if (*retest->recorder->interrupt || (is_late && !is_new_second)) {
        ab_note_reason(rerun->pool, rerun->result, AB_NOT_RUN,
                       is_late ? "time ran out before every tree was run" : "interrupted");
        break;
      }
      AB_TRY(ab_rerun_tree(rerun, group, step));
    }
  }
  return AB_OK;
}

/* The failures that are still to come share the time left. Those that are closed need none. */
static double share_of_time(const ab_retest_state *retest, int index) {
  int waiting = 1;
  if (retest->deadline <= 0)
    return DEFAULT_SECONDS;
  for (int i = index + 1; i < retest->results.count; i++)
    waiting += retest->is_strict || retest->results.at[i].plan.failure->passes_needed;
  const double left = retest->deadline - ab_now();
  return AB_MAX(left, 1e-6) / waiting;
}

static ab_status run_round(ab_pool *pool, ab_retest_state *retest, bool is_new_second,
                           bool *waits) {
  ab_status status = AB_OK;
  *waits = false;
  for (int i = 0; i < retest->results.count && status == AB_OK; i++) {
    ab_rerun rerun = {retest, pool, &retest->results.at[i],
                      ab_allowance_start(retest->deadline > 0),
                      .seconds = is_new_second ? DEFAULT_SECONDS : share_of_time(retest, i)};
    status = take_steps(&rerun, is_new_second, waits);
    ab_session_close(&rerun.session);
  }
  return status;
}

/* The clock that time() reads lags by up to a tick. */
static void wait_for_another_second(void) {
  enum { LAG_NS = 30000000 };
  const struct timespec then = {(time_t)ab_db_now() + 1, LAG_NS};
  clock_nanosleep(CLOCK_REALTIME, TIMER_ABSTIME, &then, NULL);
}

static ab_status record_followup(const ab_retest_state *retest, const ab_retest_plan *plan,
                                 const ab_tree_group *group, int64_t key,
                                 const ab_followup *followup) {
  const ab_observer observer = {plan->failure->id, retest->recorder->batch.run, group->identity,
                                NULL};
  for (int i = 0; i < plan->occurrences.count; i++) {
    const ab_occurrence *occurrence = &plan->occurrences.at[i];
    if (plan->keys[i] == key && (followup->state < AB_MIN(occurrence->state, AB_IS_OPEN) ||
                                 (followup->passes && occurrence->passes_left)))
      AB_TRY(ab_record_followup(retest->recorder->db, &observer, occurrence, followup));
  }
  return AB_OK;
}

/* Withdrawals from before this run no longer give the status once it has fixed something. */
static ab_status let_withdrawals_lapse(const ab_retest_state *retest, ab_retest_result *result) {
  const ab_retest_plan *plan = &result->plan;
  const ab_observer observer = {plan->failure->id, retest->recorder->batch.run, result->identity,
                                NULL};
  for (int i = 0; i < plan->occurrences.count; i++)
    if (plan->occurrences.at[i].state == AB_IS_WITHDRAWN)
      AB_TRY(ab_record_followup(retest->recorder->db, &observer, &plan->occurrences.at[i],
                                &(ab_followup){.state = AB_IS_LAPSED}));
  return AB_OK;
}

static void explain_shortfall(ab_pool *pool, ab_retest_result *result, const ab_evidence *evidence,
                              ab_retest_finding finding) {
  ab_error reason;
  if (finding == AB_SAME_FLAKY_PROGRAM)
    ab_error_set(&reason,
                 "%d tries passed, but this same program has failed now and then; if it has "
                 "changed unseen, give it a new --label",
                 evidence->streak);
  else if (evidence->streak < ab_passes_wanted(evidence))
    ab_error_set(&reason,
                 "time ran out after %d of the %d passes that rule out luck; another retest adds "
                 "to them, and --time-limit gives it longer",
                 evidence->streak, ab_passes_wanted(evidence));
  else
    ab_error_set(&reason,
                 "the program looks the same, and time ran out after it had passed in %d of %d "
                 "different seconds; --time-limit gives it longer",
                 evidence->seconds, AB_DIFFERENT_SECONDS);
  ab_note_reason(pool, result, finding, reason.message);
}

static ab_status follow_up(ab_pool *pool, const ab_retest_state *retest, ab_retest_result *result) {
  const ab_retest_plan *plan = &result->plan;
  bool has_fixed = false;
  bool has_withdrawn = false;
  result->gravest = plan->left_out;
  for (int i = 0; i < plan->groups.count; i++) {
    const ab_tree_group *group = &plan->groups.at[i];
    const ab_retest_finding finding = ab_sum_up(&group->evidence);
    result->finding = AB_MAX(result->finding, finding);
    result->identity = group->identity.label ? group->identity : result->identity;
    if (finding == AB_TOO_FEW_PASSES || finding == AB_SAME_FLAKY_PROGRAM)
      explain_shortfall(pool, result, &group->evidence, finding);
    for (int tree = 0; tree < group->trees.count; tree++) {
      ab_followup followup = ab_follow_up(&group->evidence, tree);
      const bool was_open = group->evidence.trees.at[tree].state >= AB_IS_OPEN;
      followup.recipe = group->trees.at[tree].recipe;
      has_fixed |= was_open && followup.state == AB_IS_FIXED;
      has_withdrawn |= was_open && followup.state == AB_IS_WITHDRAWN;
      result->looks_the_same |=
          was_open && followup.state == AB_IS_FIXED && followup.looks_the_same;
      result->gravest = AB_MAX(result->gravest, followup.state);
      if (!ab_stand_in(retest))
        AB_TRY(record_followup(retest, plan, group, group->trees.at[tree].stored.key, &followup));
    }
  }
  if (!has_fixed || ab_stand_in(retest))
    return AB_OK;
  result->gravest =
      result->gravest == AB_IS_WITHDRAWN && !has_withdrawn ? AB_IS_LAPSED : result->gravest;
  return let_withdrawals_lapse(retest, result);
}

static ab_status plan_all(ab_pool *pool, ab_retest_state *retest, const ab_failures *failures) {
  ab_recorder *recorder = retest->recorder;
  ab_occurrences occurrences = {0};
  if (failures->count)
    AB_TRY(ab_query_occurrences(pool, recorder->db, recorder->batch.run, &occurrences));
  for (int i = 0; i < failures->count; i++) {
    ab_retest_result result = {0};
    AB_TRY(ab_plan_retest(pool, recorder->db, &recorder->programs, &retest->restatement,
                          &failures->at[i], &occurrences, &result.plan));
    if (!result.plan.groups.count && retest->restatement.subjects)
      continue;
    if (result.plan.trouble || !result.plan.groups.count) {
      result.finding = AB_NOT_RUN;
      result.reasons[AB_NOT_RUN] =
          result.plan.trouble ? result.plan.trouble : "the terms admit none of its trees";
    }
    if (!AB_PUSH(pool, retest->results, result))
      return AB_NO_MEMORY;
  }
  return AB_OK;
}

ab_status ab_retest(ab_pool *pool, ab_retest_state *retest, const ab_failures *failures) {
  ab_recorder *recorder = retest->recorder;
  bool waits = false;
  AB_TRY(plan_all(pool, retest, failures));
  AB_TRY(run_round(pool, retest, false, &waits));
  while (waits && !*recorder->interrupt &&
         (retest->waiting_deadline <= 0 || ab_now() + 1 < retest->waiting_deadline)) {
    wait_for_another_second();
    AB_TRY(run_round(pool, retest, !*recorder->interrupt, &waits));
  }
  AB_TRY(ab_recorder_save(recorder));
  AB_TRY(ab_db_execute(recorder->db, "BEGIN IMMEDIATE", NULL));
  ab_status status = AB_OK;
  for (int i = 0; i < retest->results.count && status == AB_OK; i++)
    status = follow_up(pool, retest, &retest->results.at[i]);
  return ab_db_end(recorder->db, status);
}

static const char *reason_for(const ab_retest_result *result, ab_state status) {
  if (result->finding == AB_REPRODUCED)
    return "";
  if (result->finding != AB_ALL_PASSED)
    return result->reasons[result->finding] ? result->reasons[result->finding]
                                            : "not every tree was run";
  if (status >= AB_IS_OPEN)
    return result->gravest >= AB_IS_OPEN ? "it is open under other terms, or for another solver"
                                         : "its stored trees pass, but this run met it on another";
  return status == AB_IS_FIXED && result->looks_the_same
             ? "though the program looks the same as when it last failed"
             : "";
}

static ab_status conclude(const ab_retest_state *retest, ab_retest_result *result) {
  ab_recorder *recorder = retest->recorder;
  const ab_failure *failure = result->plan.failure;
  const ab_retest_finding finding = result->finding;
  const ab_observer observer = {failure->id, recorder->batch.run, result->identity,
                                ab_stand_in(retest)};
  ab_program_record record;
  AB_TRY(ab_query_program(recorder->db, &observer, &record));
  const ab_state status = ab_status_after(
      result->gravest, record.in_this_run || finding == AB_REPRODUCED, result->flaky);
  /* A stand-in changes no status, so its trees speak for it. */
  const bool stand_in_is_undecided =
      observer.stand_in && finding != AB_ALL_PASSED && finding < AB_MASKED;
  result->status = stand_in_is_undecided ? failure->status : ab_state_name(status);
  result->reason = reason_for(result, status);
  result->was_run = finding != AB_NOT_RUN && (finding != AB_MASKED || result->recorded);
  if (finding >= AB_MASKED || (finding == AB_ALL_PASSED && status < AB_IS_OPEN))
    AB_TRY(ab_record_retest(recorder->db, &observer,
                            finding == AB_MASKED ? "masked" : result->status));
  /* What was fixed stays so while another failure hides its trees, which then fails the run. */
  const bool is_settled = finding == AB_REPRODUCED || (status < AB_IS_OPEN && result->was_run);
  if (!is_settled && !retest->restatement.subjects && !failure->is_ignored)
    ab_note_doubt(recorder, "%s is not shown to be fixed: %s", failure->id, result->reason);
  return AB_OK;
}

ab_status ab_retest_conclude(ab_retest_state *retest) {
  for (int i = 0; i < retest->results.count; i++) {
    ab_retest_result *result = &retest->results.at[i];
    bool has_say = !retest->restatement.subjects;
    for (int group = 0; group < result->plan.groups.count; group++)
      has_say |= result->plan.groups.at[group].evidence.role != AB_SAYS_NOTHING;
    AB_TRY(has_say ? conclude(retest, result) : AB_OK);
  }
  return AB_OK;
}
