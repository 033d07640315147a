#include "cli/record/recorder.h"

#include "core/version.h"
#include "db/queries.h"
#include "harness/subjects/recipe.h"
#include "harness/triage/retest.h"
#include "harness/triage/shrink.h"

#include <string.h>

ab_run cli_describe_run(const cli *c, const char *kind) {
  return (ab_run){kind, c->command_line, ab_version, .seed = -1};
}

void cli_recorder_start(cli_recorder *recorder, ab_db *db, int64_t run, double seconds) {
  *recorder =
      (cli_recorder){.db = db, .batch.run = run, .start = ab_now() - seconds, .tree_of_case = -1};
  recorder->options.pool = recorder->checks.pool = &recorder->pool;
}

ab_status cli_recorder_begin(cli_recorder *recorder, ab_db *db, const ab_run *run) {
  cli_recorder_start(recorder, db, 0, 0);
  return ab_run_begin(db, run, &recorder->batch.run);
}

const char *cli_blamed(const ab_subject *subject, int check) {
  return ab_check_at(check)->blames_harness ? "harness" : subject->name;
}

void cli_queries_json(const ab_instance *instance, const ab_finding *finding, ab_text *out) {
  ab_text_char(out, '[');
  for (int i = 0; i < AB_MIN(finding->query_count, AB_SHOWN_QUERIES); i++) {
    ab_text_add(out, i ? ", " : "");
    ab_text_json(out, instance->name[finding->queries[i]]);
  }
  ab_text_add(out, finding->query_count > AB_SHOWN_QUERIES ? ", null]" : "]");
}

static ab_status add_failure(cli_recorder *recorder, const ab_instance *instance,
                             ab_subject subject, const ab_outcome *outcome, int check, int count) {
  const ab_finding *finding = &outcome->findings[check];
  ab_pool scratch = {0};
  ab_text recipe = {.pool = &scratch};
  ab_text queries = {.pool = &scratch};
  /* A work limit that was not reached played no part, and would only clutter the command. */
  if (!outcome->stopped && instance->tree.n <= 100)
    subject.work_limit = 0;
  /* Nor does a size limit that the checks' changes to the tree cannot reach. */
  if (subject.max_n > instance->tree.n + 1)
    subject.max_n = 0;
  if (subject.kind == AB_SUBJECT_STRATEGY)
    subject.rounded_weights = AB_MAX(subject.rounded_weights, instance->rounded_weights);
  ab_recipe_write(&subject, &recipe);
  cli_queries_json(instance, finding, &queries);
  const ab_failure_row row = {cli_blamed(&subject, check),
                              ab_check_at(check)->name,
                              recipe.bytes,
                              finding->expected,
                              finding->observed,
                              finding->target == AB_NONE ? NULL : instance->name[finding->target],
                              queries.bytes,
                              count};
  return ab_pool_finish(&scratch, scratch.failed
                                      ? AB_NO_MEMORY
                                      : ab_batch_add_failure(&recorder->batch, instance, &row));
}

ab_status cli_record(cli_recorder *recorder, cli_place place, const ab_instance *instance,
                     const ab_subject *subject, const ab_outcome *outcome) {
  if (recorder->tree_of_case != place.number)
    AB_TRY(ab_batch_add_tree(&recorder->batch, instance));
  recorder->tree_of_case = place.number;
  ab_subject filled = *subject;
  if (subject->claim.kind == AB_CLAIM_EPS ||
      (subject->claim.kind == AB_CLAIM_THEOREM && !subject->parameters.boxes))
    filled.parameters = ab_subject_parameters(subject);
  ab_text_clear(&recorder->options);
  ab_recipe_options(&filled, &recorder->options);
  if (!recorder->checks.length ||
      memcmp(recorder->last_verdicts, outcome->verdicts, AB_CHECK_LIMIT)) {
    memcpy(recorder->last_verdicts, outcome->verdicts, AB_CHECK_LIMIT);
    ab_text_clear(&recorder->checks);
    ab_checks_json(outcome, &recorder->checks);
  }
  AB_TRY(ab_text_status(&recorder->checks));
  /* A stopped run makes no claim, so it must not stand as the algorithm's worst case. */
  const ab_outcome_row row = {place.number,
                              place.position,
                              subject->name,
                              ab_text_string(&recorder->options),
                              place.part,
                              recorder->checks.bytes,
                              (int)outcome->verdict,
                              outcome->cost,
                              outcome->lower,
                              ab_outcome_optimum(outcome),
                              outcome->stopped ? 0 : ab_outcome_ratio(outcome),
                              outcome->bound,
                              outcome->seconds};
  AB_TRY(ab_batch_add_outcome(&recorder->batch, &row));
  for (int check = 0; outcome->verdict == AB_FAILED && check < ab_check_count(); check++)
    if (outcome->verdicts[check] == AB_FAILED)
      AB_TRY(add_failure(recorder, instance, *subject, outcome, check, 1));
  return AB_OK;
}

ab_status cli_recorder_save(cli_recorder *recorder) {
  recorder->tree_of_case = -1;
  return ab_batch_save(recorder->db, &recorder->batch, ab_now() - recorder->start);
}

static ab_status shrink_one(ab_pool *scratch, cli_recorder *recorder, const ab_rows *rows, int row,
                            double deadline) {
  enum { MOST_TRIALS = 4000 };
  const ab_stored_witness stored = {
      ab_rows_text(rows, row, "model"), ab_rows_text(rows, row, "tree"),
      ab_rows_text(rows, row, "recipe"), ab_rows_text(rows, row, "check")};
  ab_witness witness;
  ab_outcome outcome;
  ab_error ignored;
  if (ab_witness_load(scratch, &stored, &witness, &ignored) != AB_OK)
    return AB_OK;
  const ab_check_need need = ab_check_at(witness.check)->need;
  const ab_shrink_goal goal = {&witness.subject,
                               witness.check,
                               {AB_WORK_SECOND,
                                .thorough = need == AB_NEEDS_EXACT || need == AB_NEEDS_REDUCTION,
                                .isolated = true, .interrupt = &cli_interrupted},
                               MOST_TRIALS,
                               deadline};
  ab_outcome_reset(&outcome);
  AB_TRY(ab_shrink(scratch, &goal, &witness.instance, &outcome));
  if (outcome.verdicts[witness.check] != AB_FAILED)
    return AB_OK;
  AB_TRY(add_failure(recorder, &witness.instance, witness.subject, &outcome, witness.check, 0));
  return cli_recorder_save(recorder);
}

/* Shrinking waits until the end, and starts from each failure's smallest witness. That makes the
 * result the same however the cases were shared among workers. */
ab_status cli_recorder_shrink(cli_recorder *recorder, double seconds) {
  const double end = ab_now() + seconds;
  ab_rows rows;
  AB_TRY(cli_recorder_save(recorder));
  AB_TRY(ab_query_sightings(&recorder->pool, recorder->db, recorder->batch.run, &rows));
  for (int row = 0; row < rows.count && ab_now() < end; row++) {
    ab_pool scratch = {0};
    const double deadline = ab_now() + (end - ab_now()) / (rows.count - row);
    AB_TRY(ab_pool_finish(&scratch, shrink_one(&scratch, recorder, &rows, row, deadline)));
  }
  return AB_OK;
}

ab_status cli_recorder_end(cli_recorder *recorder, ab_status status, const char *coverage) {
  ab_error cause = *recorder->db->error;
  ab_status saved = cli_recorder_save(recorder);
  const char *state = cli_interrupted                     ? "interrupted"
                      : status != AB_OK || saved != AB_OK ? "error"
                                                          : "finished";
  if (status == AB_OK && saved != AB_OK)
    cause = *recorder->db->error;
  status = status == AB_OK ? saved : status;
  saved =
      ab_run_end(recorder->db, recorder->batch.run, state, ab_now() - recorder->start, coverage);
  if (status != AB_OK)
    *recorder->db->error = cause;
  ab_pool_release(&recorder->pool);
  return status == AB_OK ? saved : status;
}
