#include "harness/triage/retest.h"

#include "core/formats/source.h"
#include "harness/subjects/recipe.h"

#include <string.h>

static void reread_strategy(ab_pool *pool, ab_subject *subject) {
  ab_text path = {.pool = pool};
  if (subject->source[0] != '/' && subject->directory)
    ab_text_printf(&path, "%s/", subject->directory);
  ab_text_add(&path, subject->source);
  ab_subjects fresh;
  ab_error ignored;
  if (strcmp(subject->source, "-") &&
      ab_subjects_from_flags(pool, &(ab_subject_flags){.strategy = ab_text_string(&path)}, &fresh,
                             &ignored) == AB_OK)
    subject->strategy_text = fresh.at[0].strategy_text;
}

ab_status ab_witness_load(ab_pool *pool, const ab_stored_witness *stored, ab_witness *witness,
                          ab_error *error) {
  ab_model model = AB_MODEL_VERTEX;
  witness->check = ab_check_find(stored->check);
  if (witness->check == AB_NONE || !ab_model_parse(stored->model, &model))
    return AB_FAIL(error, AB_BAD_INPUT, "the check '%.40s' or its model is not known here",
                   stored->check);
  AB_TRY(ab_read_native(pool, stored->tree, model, &witness->instance, error));
  AB_TRY(ab_recipe_read(pool, stored->recipe, &witness->subject, error));
  if (witness->subject.kind == AB_SUBJECT_STRATEGY)
    reread_strategy(pool, &witness->subject);
  return AB_OK;
}

ab_retest_result ab_retest(const ab_witness *witness, const ab_judge_options *options, int tries,
                           ab_outcome *outcome, ab_error *reason) {
  int failed = 0;
  int cleared = 0;
  ab_outcome_reset(outcome);
  for (int i = 0; i < tries && !(failed && cleared); i++) {
    ab_outcome now;
    const ab_status status =
        ab_judge_afresh(&witness->instance, &witness->subject, options, &now, reason);
    if (status != AB_OK) {
      if (status == AB_NO_MEMORY)
        ab_error_set(reason, "out of memory");
      return failed ? AB_RETEST_OPEN : AB_RETEST_UNDECIDED;
    }
    const ab_verdict verdict = now.verdicts[witness->check];
    if (verdict == AB_FAILED || !failed)
      *outcome = now;
    failed += verdict == AB_FAILED;
    /* A check that was skipped has cleared only if there was a whole, valid answer to skip it on.
     */
    cleared += verdict == AB_PASS || (verdict == AB_SKIP && now.cost != AB_UNKNOWN && !now.stopped);
    if (failed + cleared <= i) {
      ab_error_set(reason, "%s",
                   now.remark[0] ? now.remark : "the check was not reached or not decided");
      return failed ? AB_RETEST_OPEN : AB_RETEST_UNDECIDED;
    }
    if (failed == 2 && now.verdicts[ab_check_find("hang")] == AB_FAILED)
      break;
  }
  return !failed ? AB_RETEST_FIXED : cleared ? AB_RETEST_FLAKY : AB_RETEST_OPEN;
}
