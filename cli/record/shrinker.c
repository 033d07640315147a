/* Shrinking waits until the end, and starts from each failure's smallest witness. That makes the
 * result the same however the cases were shared among workers. */
#include "cli/record/shrinker.h"

#include "db/failures.h"
#include "harness/subjects/host.h"
#include "harness/triage/explain.h"
#include "harness/triage/shrink.h"

#include <string.h>

enum { MOST_TRIALS = 4000 };

typedef struct {
  ab_pool pool;
  cli_recorder *recorder;
  ab_allowance *allowance;
  ab_witness witness;
  ab_session session;
  ab_strings known; /* the failures that the run has met */
} turn;

ab_stored_witness cli_stored_witness(const ab_rows *trees, int tree, const ab_rows *failures,
                                     int failure) {
  return (ab_stored_witness){ab_rows_text(trees, tree, "model"), ab_rows_text(trees, tree, "tree"),
                             ab_rows_text(trees, tree, "recipe"),
                             ab_rows_text(failures, failure, "check"),
                             ab_rows_text(failures, failure, "signature")};
}

static ab_status meet(void *context, const ab_instance *instance, const ab_outcome *outcome) {
  turn *t = context;
  const ab_witness *witness = &t->witness;
  for (int check = 0; check < ab_check_count(); check++) {
    if (outcome->verdicts[check] != AB_FAILED)
      continue;
    const ab_failure_id id = cli_failure_id(&witness->subject, outcome, check);
    if (cli_is_listed(&t->known, id.text))
      continue;
    if (!AB_PUSH(&t->pool, t->known, ab_pool_string(&t->pool, id.text, strlen(id.text))) ||
        t->pool.failed)
      return AB_NO_MEMORY;
    AB_TRY(cli_record_failure(t->recorder, instance, &witness->subject, outcome, check,
                              AB_FOUND_ASIDE));
  }
  return AB_OK;
}

static bool same_text(const char *one, const char *other) {
  return one && other ? !strcmp(one, other) : one == other;
}

/* The history shows a failure's smallest witness, which may be an older one. After a partial
 * mending or a move, that would no longer reproduce anything. */
static ab_status review_older_witness(turn *t, const char *id, const ab_judge_options *options) {
  ab_db *db = t->recorder->db;
  ab_rows shown;
  ab_witness older;
  ab_outcome outcome;
  ab_error ignored;
  AB_TRY(ab_query_older_witness(&t->pool, db, id, t->recorder->batch.run, &shown));
  if (!shown.count)
    return AB_OK;
  const ab_stored_witness stored = cli_stored_witness(&shown, 0, &shown, 0);
  const bool stands =
      ab_witness_load(&t->pool, &stored, &older, &ignored) == AB_OK &&
      same_text(older.subject.directory, t->witness.subject.directory) &&
      (older.check == ab_check_find("hang") ||
       (ab_judge_afresh(&older.instance, &older.subject, options, &outcome, &ignored) == AB_OK &&
        ab_outcome_shows(&outcome, older.check, older.signature)));
  return stands || cli_interrupted ? AB_OK : ab_supersede_witnesses(db, id, t->recorder->batch.run);
}

static ab_status shrink_one(turn *t, const ab_rows *rows, int row, double deadline) {
  const ab_stored_witness stored = cli_stored_witness(rows, row, rows, row);
  const char *label = ab_rows_text(rows, row, "label");
  ab_witness *witness = &t->witness;
  ab_outcome outcome;
  ab_error ignored;
  if (ab_witness_load(&t->pool, &stored, witness, &ignored) != AB_OK ||
      ab_subject_prepare(&t->pool, &witness->subject, &cli_interrupted, &ignored) != AB_OK)
    return AB_OK;
  if (witness->subject.form != AB_FORM_COMMAND && witness->check != ab_check_find("state"))
    witness->subject.session = &t->session;
  witness->subject.allowance = t->allowance;
  witness->subject.label = label[0] ? label : NULL;
  const ab_shrink_goal goal = {&witness->subject,
                               witness->check,
                               {AB_WORK_SECOND, .thorough = ab_witness_needs_thorough(witness),
                                .isolated = true, .interrupt = &cli_interrupted},
                               MOST_TRIALS,
                               deadline,
                               witness->signature,
                               meet,
                               t};
  ab_outcome_reset(&outcome);
  AB_TRY(ab_shrink(&t->pool, &goal, &witness->instance, &outcome));
  if (outcome.verdicts[witness->check] == AB_FAILED)
    AB_TRY(cli_record_failure(t->recorder, &witness->instance, &witness->subject, &outcome,
                              witness->check, AB_FOUND_AGAIN));
  AB_TRY(cli_recorder_save(t->recorder));
  ab_explanation explanation;
  AB_TRY(ab_explain(&t->pool, witness, &goal.options, &explanation));
  AB_TRY(ab_explain_sighting(t->recorder->db, ab_rows_text(rows, row, "id"), t->recorder->batch.run,
                             explanation.output, explanation.strategy, explanation.better));
  return review_older_witness(t, ab_rows_text(rows, row, "id"), &goal.options);
}

/* Gives the next failure its share of the time left, if one is waiting. */
static ab_status take_turn(turn *t, double seconds, bool *more) {
  cli_recorder *recorder = t->recorder;
  ab_rows rows;
  int next = 0;
  int waiting = 0;
  AB_TRY(ab_query_sightings(&t->pool, recorder->db, recorder->batch.run, &rows));
  for (int row = rows.count - 1; row >= 0; row--) {
    const char *id = ab_rows_text(&rows, row, "id");
    if (!AB_PUSH(&t->pool, t->known, id))
      return AB_NO_MEMORY;
    if (!cli_is_listed(&recorder->shrunk, id) && !cli_is_listed(&recorder->ignored, id)) {
      next = row;
      waiting++;
    }
  }
  *more = waiting;
  if (!waiting)
    return AB_OK;
  const char *id = ab_rows_text(&rows, next, "id");
  if (!AB_PUSH(&recorder->pool, recorder->shrunk,
               ab_pool_string(&recorder->pool, id, strlen(id))) ||
      recorder->pool.failed)
    return AB_NO_MEMORY;
  const double used = ab_allowance_used(t->allowance);
  return shrink_one(t, &rows, next, used + (seconds - used) / waiting);
}

ab_status cli_shrink_failures(cli_recorder *recorder, double seconds) {
  ab_allowance allowance = ab_allowance_start(recorder->has_time_limit);
  AB_TRY(cli_recorder_save(recorder));
  for (bool more = true; more && !cli_interrupted;) {
    turn t = {.recorder = recorder, .allowance = &allowance};
    const ab_status status = take_turn(&t, seconds, &more);
    ab_session_close(&t.session);
    AB_TRY(ab_pool_finish(&t.pool, status));
  }
  return AB_OK;
}
