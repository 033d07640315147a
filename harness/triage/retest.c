#include "harness/triage/retest.h"

#include "formats/source.h"
#include "harness/process/paths.h"
#include "harness/subjects/recipe.h"

#include <string.h>

static void reread_strategy(ab_pool *pool, ab_subject *subject) {
  const char *path = ab_path_from(pool, subject->directory, subject->source);
  ab_subjects fresh;
  ab_error ignored;
  if (strcmp(subject->source, "-") &&
      ab_subjects_from_flags(pool, &(ab_subject_flags){.strategy = path}, &fresh, &ignored) ==
          AB_OK)
    subject->strategy_text = fresh.at[0].strategy_text;
}

void ab_witness_move(ab_pool *pool, ab_witness *witness, const char *directory) {
  if (witness->subject.kind != AB_SUBJECT_ALGORITHM)
    witness->subject.directory = directory;
  if (witness->subject.kind == AB_SUBJECT_STRATEGY)
    reread_strategy(pool, &witness->subject);
}

ab_status ab_witness_load(ab_pool *pool, const ab_stored_witness *stored, ab_witness *witness,
                          ab_error *error) {
  ab_model model = AB_MODEL_VERTEX;
  witness->check = ab_check_find(stored->check);
  witness->signature = stored->signature;
  if (witness->check == AB_NONE || !ab_model_parse(stored->model, &model))
    return AB_FAIL(error, AB_BAD_INPUT, "the check '%.40s' or its model is not known here",
                   stored->check);
  AB_TRY(ab_read_native(pool, stored->tree, model, &witness->instance, error));
  AB_TRY(ab_recipe_read(pool, stored->recipe, &witness->subject, error));
  ab_witness_move(pool, witness, witness->subject.directory);
  return AB_OK;
}

bool ab_witness_needs_thorough(const ab_witness *witness) {
  const ab_check_need need = ab_check_at(witness->check)->need;
  return need == AB_NEEDS_EXACT || need == AB_NEEDS_REDUCTION ||
         witness->check == ab_check_find("state");
}

static void describe_other_failure(const ab_outcome *outcome, ab_error *reason) {
  int check = 0;
  while (outcome->verdicts[check] != AB_FAILED)
    check++;
  ab_error_set(reason, "a stored tree now fails '%s': %s", ab_check_at(check)->name,
               outcome->findings[check].observed);
}

static ab_retest_result classify(const ab_witness *witness, const ab_outcome *outcome,
                                 ab_error *reason) {
  const ab_verdict verdict = outcome->verdicts[witness->check];
  if (ab_outcome_shows(outcome, witness->check, witness->signature))
    return AB_RETEST_OPEN;
  if (outcome->verdict == AB_FAILED) {
    describe_other_failure(outcome, reason);
    return AB_RETEST_MASKED;
  }
  /* A check that was skipped has cleared only if there was a whole, valid answer to skip it on. */
  if (verdict == AB_PASS ||
      (verdict == AB_SKIP && outcome->cost != AB_UNKNOWN && !outcome->stopped))
    return AB_RETEST_FIXED;
  ab_error_set(reason, "%s",
               outcome->remark[0] ? outcome->remark : "the check was not reached or not decided");
  return AB_RETEST_UNDECIDED;
}

static ab_retest_result give_up(ab_status status, int failed, ab_error *reason) {
  if (status == AB_NO_MEMORY)
    ab_error_set(reason, "out of memory");
  return failed ? AB_RETEST_OPEN : AB_RETEST_UNDECIDED;
}

ab_retest_result ab_retest(const ab_witness *witness, ab_judge_options options, int tries,
                           ab_outcome *outcome, ab_error *reason) {
  enum { TRIES_AFTER_FAILING = 5 };
  int failed = 0;
  int cleared = 0;
  ab_truth truth;
  ab_outcome_reset(outcome);
  ab_status status = ab_judge_truth(&witness->instance, &options, &truth, reason);
  for (int i = 0; i < (failed ? AB_MAX(tries, TRIES_AFTER_FAILING) : tries) && !(failed && cleared);
       i++) {
    ab_outcome now;
    if (status == AB_OK)
      status = ab_judge(&witness->instance, &witness->subject, &truth, &options, &now, reason);
    if (status != AB_OK)
      return give_up(status, failed, reason);
    const ab_retest_result result = classify(witness, &now, reason);
    if (result == AB_RETEST_OPEN || !failed)
      *outcome = now;
    if (result == AB_RETEST_UNDECIDED || result == AB_RETEST_MASKED)
      return failed ? AB_RETEST_OPEN : result;
    failed += result == AB_RETEST_OPEN;
    cleared += result == AB_RETEST_FIXED;
    /* A hang has been run twice already, and each try costs its whole timeout. */
    if (now.verdicts[ab_check_find("hang")] == AB_FAILED)
      break;
    options.thorough = ab_witness_needs_thorough(witness);
  }
  return !failed ? AB_RETEST_FIXED : cleared ? AB_RETEST_FLAKY : AB_RETEST_OPEN;
}
