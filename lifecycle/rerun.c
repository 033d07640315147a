#include "lifecycle/rerun.h"

#include "harness/triage/diagnosis.h"
#include "lifecycle/aliases.h"
#include "lifecycle/observer.h"

enum { TRIES_WHATEVER_THE_TIME = 16 };

typedef struct {
  ab_rerun *rerun;
  ab_recorder *recorder;
  const ab_failure *failure;
  ab_tree_group *group;
  ab_step step;
  const ab_planned_tree *tree;
  ab_restated restated;
  ab_tally tally;
  ab_error reason;
} attempt;

void ab_note_reason(ab_pool *pool, ab_retest_result *result, ab_retest_finding finding,
                    const char *reason) {
  if (!result->reasons[finding])
    result->reasons[finding] = ab_pool_string(pool, reason, strlen(reason));
}

const char *ab_stand_in(const ab_retest_state *retest) {
  AB_EACH_TERM (term)
    if (term->role == AB_NAMES_SUBJECT && ab_flag_get(&retest->restatement.given, term))
      return ab_flag_get(&retest->restatement.given, term);
  return NULL;
}

static ab_observer observer_of(const attempt *a) {
  return (ab_observer){a->failure->id, a->recorder->batch.run, a->group->identity,
                       ab_stand_in(a->rerun->retest)};
}

static ab_status settle(attempt *a, ab_tree_result result) {
  a->group->evidence.trees.at[a->step.tree].result = result;
  if (result == AB_TREE_UNDECIDED || result == AB_TREE_MASKED || result == AB_TREE_HIDDEN)
    ab_note_reason(a->rerun->pool, a->rerun->result,
                   result == AB_TREE_UNDECIDED ? AB_NOT_RUN : AB_MASKED, a->reason.message);
  return AB_OK;
}

static ab_status rerun_bytes(ab_pool *scratch, attempt *a) {
  const char *signature = a->failure->signature;
  ab_death death;
  ab_aliases aliases;
  if (a->rerun->retest->replay(scratch, a->tree->stored.recipe, &death, &a->reason) != AB_OK)
    return settle(a, AB_TREE_UNDECIDED);
  AB_TRY(ab_load_aliases(&a->recorder->pool, a->recorder, a->failure->subject, NULL, a->failure->id,
                         &aliases));
  ab_signature_resolve(&aliases, &death.crash_report.signature);
  const bool passed = death.ending == AB_ANSWERED;
  a->group->identity.label = a->rerun->retest->restatement.given.label;
  a->rerun->result->tries++;
  a->group->evidence.streak += 2 * passed;
  if (!passed && signature[0] &&
      !ab_signature_refines(death.crash_report.signature.text, signature)) {
    ab_error_set(&a->reason, "the input now fails otherwise: %s", death.complaint.message);
    return settle(a, AB_TREE_MASKED);
  }
  const ab_observer observer = observer_of(a);
  AB_TRY(ab_record_observation(a->recorder->db, &observer,
                               &(ab_observation){a->tree->stored.key, 2 * passed, !passed, NULL}));
  return settle(a, passed ? AB_TREE_PASSED : AB_TREE_FAILED);
}

static ab_status load(ab_pool *scratch, attempt *a) {
  ab_rerun *rerun = a->rerun;
  ab_subject *subject = &a->restated.witness.subject;
  AB_TRY(ab_restate(scratch, &a->recorder->programs, &rerun->retest->restatement, a->failure,
                    &a->tree->stored, a->tree->withdrawn_under, &a->restated, &a->reason));
  AB_TRY(ab_programs_ready(&a->recorder->programs, subject, !rerun->has_aliases, &a->reason));
  if (!rerun->has_aliases)
    AB_TRY(ab_load_aliases(&a->recorder->pool, a->recorder, subject->name, subject, a->failure->id,
                           &rerun->aliases));
  rerun->has_aliases = true;
  subject->running.allowance = &rerun->allowance;
  subject->running.aliases = rerun->aliases;
  return AB_OK;
}

static bool is_masked_for_good(const attempt *a) {
  return !a->tally.passed && !a->tally.failed &&
         ab_fails_run(a->recorder, &a->restated.witness.subject, &a->tally.other);
}

static void take_tally(attempt *a) {
  ab_witness *witness = &a->restated.witness;
  const bool is_original = a->tree->stored.is_original;
  const ab_tally_goal goal = {
      a->step.passes, a->rerun->retest->is_strict ? 2 : TRIES_WHATEVER_THE_TIME, a->rerun->seconds};
  if (is_original && goal.passes == 1 && ab_subject_is(&witness->subject, AB_LONG_LIVED))
    witness->subject.running.session = &a->rerun->session;
  /* Some checks of built-in code run only in a thorough trial. */
  const bool of_built_in_code =
      witness->subject.algorithm || ab_check_at(witness->check)->blames_harness;
  const ab_judge_options options = {3 * AB_WORK_SECOND,
                                    .thorough = (of_built_in_code && !is_original) ||
                                                ab_witness_needs_thorough(witness),
                                    .isolated = true, .interrupt = a->recorder->interrupt};
  ab_tally_one_program(a->recorder, witness, &options, goal, &a->tally, &a->reason);
  /* A random failure may strike twice in a row. */
  if (is_masked_for_good(a) && a->tally.other.verdicts[ab_check_find("hang")] != AB_FAILED)
    ab_tally_one_program(a->recorder, witness, &options, goal, &a->tally, &a->reason);
}

/* A solver that has stopped answering altogether leaves a retest undecided, and is no news. */
static bool has_stopped_answering(const attempt *a) {
  const ab_witness *witness = &a->restated.witness;
  const ab_outcome *other = &a->tally.other;
  return a->tally.masked && !a->tally.passed && !a->group->evidence.streak &&
         other->verdicts[ab_check_find("valid")] == AB_SKIP && other->cost == AB_UNKNOWN &&
         other->verdicts[witness->check] != AB_FAILED &&
         ab_subject_is(&witness->subject, AB_SOLVER) &&
         !ab_answers_path(witness->subject, 3, a->recorder->interrupt) &&
         !ab_answers_path(witness->subject, 2, a->recorder->interrupt);
}

/* Keeps what the history does not yet show: another witness of this failure, or another failure. */
static ab_status record_news(attempt *a) {
  const ab_witness *witness = &a->restated.witness;
  const char *folder = witness->subject.directory;
  const bool is_shown =
      a->group->evidence.role == AB_CAN_FIX && a->tree->stored.key == a->failure->witness.key &&
      (!folder || !a->restated.stored.directory || !strcmp(folder, a->restated.stored.directory));
  a->rerun->result->recorded |= (a->tally.failed && !is_shown) || a->tally.masked;
  if (a->tally.failed && !is_shown)
    AB_TRY(ab_record_failure(a->recorder, &witness->instance, &witness->subject, &a->tally.outcome,
                             witness->check, AB_FOUND_ASIDE));
  for (int check = 0; a->tally.masked && check < ab_check_count(); check++)
    if (a->tally.other.verdicts[check] == AB_FAILED)
      AB_TRY(ab_record_failure(a->recorder, &witness->instance, &witness->subject, &a->tally.other,
                               check, AB_FOUND_ASIDE));
  return AB_OK;
}

static ab_status record_case(attempt *a) {
  const ab_witness *witness = &a->restated.witness;
  const ab_outcome *outcome =
      a->tally.failed || !a->tally.masked ? &a->tally.outcome : &a->tally.other;
  /* Stored trees take negative numbers, which no generated case has. */
  const ab_place place = {.number = -2 - a->tree->stored.key,
                          .position = a->step.in_another_second,
                          .part = "stored",
                          .family = "stored stored",
                          .is_witness = false};
  if (outcome->verdict == AB_SKIP || (a->step.in_another_second && outcome->verdict != AB_FAILED))
    return AB_OK;
  return ab_record_case(a->recorder, place, &witness->instance, &witness->subject, outcome);
}

static ab_tree_result result_of_tally(attempt *a) {
  const ab_tally *tally = &a->tally;
  int check = 0;
  while (tally->masked && tally->other.verdicts[check] != AB_FAILED)
    check++;
  if (tally->masked && !tally->passed)
    ab_error_set(&a->reason, "a stored tree now fails '%s', as %s: %s", ab_check_at(check)->name,
                 ab_failure_id_in(&a->restated.witness.subject, &tally->other, check).text,
                 tally->other.findings[check].observed);
  if (tally->failed)
    return AB_TREE_FAILED;
  if (is_masked_for_good(a))
    return AB_TREE_MASKED;
  if (tally->undecided)
    return AB_TREE_UNDECIDED;
  return tally->passed ? AB_TREE_PASSED : AB_TREE_HIDDEN;
}

static ab_status add_to_streak(attempt *a, double seconds) {
  ab_evidence *evidence = &a->group->evidence;
  const ab_observer observer = observer_of(a);
  ab_program_record record;
  if (a->step.passes == 1 || a->tally.failed || a->tally.passed < 2)
    return AB_OK;
  evidence->streak += a->tally.passed;
  evidence->streak_tree = a->step.tree;
  evidence->seconds += a->step.in_another_second ? 1 : AB_MIN(a->tally.passed, 1 + (int)seconds);
  if (a->step.in_another_second || !ab_subject_is(&a->restated.witness.subject, AB_SOLVER))
    return AB_OK;
  AB_TRY(ab_query_program(a->recorder->db, &observer, &record));
  evidence->looks_the_same = record.has_failed;
  evidence->was_flaky = record.was_flaky;
  return AB_OK;
}

static ab_status rerun_tree(ab_pool *scratch, attempt *a) {
  const ab_retest_state *retest = a->rerun->retest;
  const ab_tree_role role = a->group->evidence.role;
  ab_tally *tally = &a->tally;
  if (!a->tree->stored.tree[0])
    return rerun_bytes(scratch, a);
  if (load(scratch, a) != AB_OK)
    return settle(a, AB_TREE_UNDECIDED);
  const double began = ab_now();
  take_tally(a);
  const bool is_same_program =
      ab_identity_equal(a->group->identity, a->restated.witness.subject.running.identity);
  a->group->identity = a->restated.witness.subject.running.identity;
  a->rerun->result->tries += tally->passed + tally->failed + tally->masked;
  AB_TRY(add_to_streak(a, ab_now() - began));
  /* It passed in other seconds. */
  if (tally->failed && a->step.in_another_second && is_same_program) {
    tally->passed += a->group->evidence.streak;
    tally->outcome.flaky |= (uint64_t)1 << a->restated.witness.check;
  }
  a->rerun->result->flaky |= tally->failed && tally->passed;
  const ab_tree_result result = result_of_tally(a);
  const bool is_silent =
      !retest->restatement.subjects && !ab_stand_in(retest) && has_stopped_answering(a);
  AB_TRY(settle(a, is_silent && role == AB_CAN_WITHDRAW ? AB_TREE_UNDECIDED : result));
  if (!ab_stand_in(retest) && !is_silent)
    AB_TRY(retest->restatement.subjects ? record_case(a) : record_news(a));
  AB_TRY(tally->failed || tally->masked ? ab_recorder_save(a->recorder) : AB_OK);
  /* An observation speaks of the tree under the terms that were stored with it. */
  const ab_observer observer = observer_of(a);
  return role == AB_CAN_FIX ? ab_record_tally(a->recorder, &observer, a->tree->stored.key,
                                              &a->restated.witness.subject, tally)
                            : AB_OK;
}

ab_status ab_rerun_tree(ab_rerun *rerun, ab_tree_group *group, ab_step step) {
  ab_pool scratch = {0};
  attempt *a = AB_NEW(&scratch, attempt, 1);
  if (!a)
    return AB_NO_MEMORY;
  a->rerun = rerun;
  a->recorder = rerun->retest->recorder;
  a->failure = rerun->result->plan.failure;
  a->group = group;
  a->step = step;
  a->tree = &group->trees.at[step.tree];
  ab_error_set(&a->reason, "its recipe cannot be read");
  return ab_pool_finish(&scratch, rerun_tree(&scratch, a));
}
