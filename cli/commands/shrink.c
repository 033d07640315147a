#include "cli/history/history.h"
#include "cli/history/summary.h"
#include "harness/subjects/recipe.h"
#include "lifecycle/aliases.h"
#include "lifecycle/observer.h"
#include "lifecycle/restate.h"
#include "lifecycle/shrinker.h"

enum { DEFAULT_SECONDS = 600 };

/* The witness must fail again first, which also makes it a sighting of this run. */
static ab_status meet_and_shrink(cli *c, ab_recorder *recorder, const ab_failure *failure,
                                 double seconds) {
  const char *id = failure->id;
  const bool flaky = !strcmp(failure->status, "flaky");
  ab_allowance allowance = ab_allowance_start(recorder->has_time_limit);
  ab_tally *tally = AB_NEW(&c->pool, ab_tally, 1);
  ab_witness witness;
  ab_error reason = {"it passes"};
  if (!tally)
    return AB_NO_MEMORY;
  AB_TRY(ab_load_stored(&c->pool, failure, &failure->witness, &witness, &c->error));
  witness.subject.label = c->options.subject.label;
  witness.subject.running.allowance = &allowance;
  AB_TRY(ab_programs_ready(&recorder->programs, &witness.subject, true, &c->error));
  AB_TRY(ab_load_aliases(&recorder->pool, recorder, witness.subject.name, &witness.subject, id,
                         &witness.subject.running.aliases));
  const ab_judge_options options = {AB_WORK_SECOND, .thorough = ab_witness_needs_thorough(&witness),
                                    .isolated = true, .interrupt = &cli_interrupted};
  const int passes = flaky ? failure->passes_needed : 2;
  ab_tally_one_program(recorder, &witness, &options, (ab_tally_goal){passes, 2, seconds / 4}, tally,
                       &reason);
  if (!tally->failed) {
    ab_note_doubt(recorder, "the witness of %s does not show it now (%s); try 'arbisect retest'",
                  id, tally->masked ? "it fails in another way" : reason.message);
    return AB_OK;
  }
  AB_TRY(ab_record_failure(recorder, &witness.instance, &witness.subject, &tally->outcome,
                           witness.check, AB_FOUND_AGAIN));
  return ab_shrink_further(recorder, id, seconds - ab_allowance_used(&allowance));
}

static ab_status shrink(cli *c, ab_db *db) {
  double seconds = DEFAULT_SECONDS;
  ab_recorder recorder;
  ab_rows rows;
  ab_subject subject;
  ab_run run;
  AB_TRY(cli_seconds(c, "--time-limit", c->options.time_limit, &seconds));
  AB_TRY(cli_find_failure(c, db, c->arguments[0], &rows));
  const ab_failure failure = ab_failure_in_row(&rows, 0);
  if (!failure.witness.tree[0])
    return AB_FAIL(&c->error, AB_BAD_INPUT, "%s cannot be shrunk: its witness is not a tree",
                   failure.id);
  AB_TRY(ab_recipe_read(&c->pool, failure.witness.recipe, &subject, &c->error));
  if (ab_subject_is(&subject, AB_STRATEGY_FILE))
    return AB_FAIL(&c->error, AB_BAD_INPUT,
                   "%s cannot be shrunk: a strategy file belongs to its tree", failure.id);
  AB_TRY(cli_describe_run(c, "shrink", NULL, &run));
  AB_TRY(ab_recorder_begin(&recorder, db, &cli_interrupted, &run));
  recorder.has_time_limit = c->options.time_limit;
  cli_catch_interrupts();
  return cli_conclude(c, &recorder, meet_and_shrink(c, &recorder, &failure, seconds),
                      CLI_WITH_FAILURES, NULL);
}

ab_status cli_shrink(cli *c) {
  return cli_with_history(c, CLI_CHANGE, shrink);
}
