/* Shrinking waits until the end, and starts from each failure's smallest witness. That makes the
 * result the same however the cases were shared among workers. */
#include "lifecycle/shrinker.h"

#include "db/failures.h"
#include "harness/triage/explain.h"
#include "harness/triage/shrink.h"
#include "lifecycle/aliases.h"
#include "lifecycle/observer.h"
#include "lifecycle/restate.h"

#include <limits.h>

enum { MOST_TRIALS = 4000, HUGE_TREE = 2000 };

typedef struct {
  ab_pool pool;
  ab_recorder *recorder;
  ab_allowance *allowance;
  double deadline;
  int most_trials;
  const char *id;
  ab_run_sighting sighting;
  ab_witness witness;
  ab_judge_options options;
  ab_session session;
  ab_strings known; /* the failures that the run has met */
  bool flaky;       /* the run has seen this one fail and pass */
} turn;

static ab_status meet(void *context, const ab_instance *instance, const ab_outcome *outcome) {
  turn *t = context;
  const ab_witness *witness = &t->witness;
  for (int check = 0; check < ab_check_count(); check++) {
    if (outcome->verdicts[check] != AB_FAILED)
      continue;
    const ab_failure_id id = ab_failure_id_in(&witness->subject, outcome, check);
    const bool newly_flaky = !t->flaky && outcome->flaky >> check & 1 && !strcmp(id.text, t->id);
    if (ab_is_listed(&t->known, id.text) && !newly_flaky)
      continue;
    t->flaky |= newly_flaky;
    if (!ab_list_copy(&t->pool, &t->known, id.text))
      return AB_NO_MEMORY;
    AB_TRY(ab_record_failure(t->recorder, instance, &witness->subject, outcome, check,
                             AB_FOUND_ASIDE));
  }
  return AB_OK;
}

static bool load(turn *t, const ab_stored_tree *stored, ab_witness *witness) {
  ab_error ignored;
  const bool loaded =
      ab_load_stored(&t->pool, &t->sighting.failure, stored, witness, &ignored) == AB_OK &&
      ab_programs_ready(&t->recorder->programs, &witness->subject, true, &ignored) == AB_OK &&
      ab_load_aliases(&t->recorder->pool, t->recorder, witness->subject.name, &witness->subject,
                      t->id, &witness->subject.running.aliases) == AB_OK;
  witness->subject.running.allowance = t->allowance;
  return loaded;
}

static ab_status reload_sighting(turn *t) {
  AB_TRY(ab_recorder_save(t->recorder));
  ab_run_sightings sightings;
  AB_TRY(ab_query_sightings(&t->pool, t->recorder->db, t->recorder->batch.run, &sightings));
  for (int i = 0; i < sightings.count; i++)
    if (!strcmp(sightings.at[i].failure.id, t->id))
      t->sighting = sightings.at[i];
  return AB_OK;
}

/* `tries` is how many it takes to see the tree fail, or 0 if it does not any more. It may use a
 * third of the time left. */
static ab_status measure(turn *t, const ab_stored_tree *tree, int *tries) {
  const double used = ab_allowance_used(t->allowance);
  const ab_tally_goal goal = {AB_MEASURING_TRIES, 2, used + (t->deadline - used) / 3};
  ab_tally *tally = AB_NEW(&t->pool, ab_tally, 1);
  ab_witness witness;
  ab_error ignored;
  *tries = 1;
  if (!tally)
    return AB_NO_MEMORY;
  if (!load(t, tree, &witness) || !ab_subject_is(&witness.subject, AB_SOLVER) ||
      witness.check == ab_check_find("hang"))
    return AB_OK;
  ab_tally_one_program(t->recorder, &witness, &t->options, goal, tally, &ignored);
  *tries = tally->failed ? ab_tries_to_show(tally) : !tally->passed;
  /* The run that found it counts too, if that was this program's. */
  if (!tally->failed && tally->passed &&
      ab_identity_equal(t->sighting.identity, witness.subject.running.identity))
    tally->failed = 1;
  const ab_observer observer = {t->id, t->recorder->batch.run, witness.subject.running.identity,
                                NULL};
  return tally->failed && !*t->recorder->interrupt
             ? ab_record_tally(t->recorder, &observer, tree->key, &witness.subject, tally)
             : AB_OK;
}

/* The history shows a failure's smallest witness, which may be an older one. After a partial
 * mending or a move, that would no longer reproduce anything. Nor is it shown for other terms. */
static ab_status review_older_witness(turn *t, int tries) {
  ab_db *db = t->recorder->db;
  ab_stored_trees shown;
  ab_witness older;
  ab_outcome outcome;
  ab_error ignored;
  AB_TRY(ab_query_older_witness(&t->pool, db, t->id, t->recorder->batch.run, &shown));
  if (!shown.count)
    return AB_OK;
  const char *folder = t->witness.subject.directory;
  const bool is_here =
      ab_load_stored(&t->pool, &t->sighting.failure, shown.at, &older, &ignored) == AB_OK &&
      !strcmp(older.subject.directory ? older.subject.directory : "", folder ? folder : "") &&
      ab_same_terms(&older.subject, &t->witness.subject) &&
      !ab_subject_objection(&t->witness.subject, &older.instance) && load(t, shown.at, &older);
  bool stands = is_here && older.check == ab_check_find("hang");
  for (int i = 0; is_here && !stands && i < AB_MAX(tries, 1) && !*t->recorder->interrupt; i++)
    stands = ab_judge_afresh(&older.instance, &older.subject, &t->options, &outcome, &ignored) ==
                 AB_OK &&
             ab_outcome_shows(&outcome, older.check, older.signature);
  return stands || *t->recorder->interrupt
             ? AB_OK
             : ab_supersede_witnesses(db, t->id, t->recorder->batch.run);
}

static ab_status shrink(turn *t, int tries, bool *finished) {
  ab_witness *witness = &t->witness;
  ab_subject subject = witness->subject;
  ab_outcome outcome;
  if (ab_subject_is(&subject, AB_LONG_LIVED) && witness->check != ab_check_find("state"))
    subject.running.session = &t->session;
  const ab_shrink_goal goal = {.subject = &subject,
                               .check = witness->check,
                               .options = t->options,
                               .max_trials = t->most_trials,
                               .deadline = t->deadline,
                               .signature = witness->signature,
                               .meet = meet,
                               .context = t,
                               .tries = tries};
  ab_outcome_reset(&outcome);
  AB_TRY(ab_shrink(&t->pool, &goal, &witness->instance, &outcome, finished));
  if (outcome.verdicts[witness->check] == AB_FAILED)
    AB_TRY(ab_record_failure(t->recorder, &witness->instance, &subject, &outcome, witness->check,
                             AB_FOUND_AGAIN));
  if (outcome.verdicts[witness->check] == AB_FAILED && outcome.cost != AB_UNKNOWN)
    AB_TRY(ab_record_case(t->recorder,
                          (ab_place){.number = -1,
                                     .position = 0,
                                     .part = "shrunk",
                                     .family = "shrunk shrunk",
                                     .is_witness = true},
                          &witness->instance, &subject, &outcome));
  return reload_sighting(t);
}

static ab_status annotate(turn *t, int tries, bool shrunk) {
  ab_explanation explanation = {0};
  if (!t->sighting.failure.on_changed_tree && load(t, &t->sighting.failure.witness, &t->witness))
    AB_TRY(ab_explain(&t->pool, &t->witness, t->sighting.failure.output,
                      ab_allowance_used(t->allowance) < t->deadline ? tries : 1,
                      t->recorder->interrupt, &explanation));
  return ab_annotate_witness(
      t->recorder->db, t->id, t->recorder->batch.run,
      &(ab_witness_notes){shrunk, explanation.output, explanation.strategy, explanation.better});
}

static ab_status settle_witness(turn *t) {
  ab_stored_trees flaky_trees;
  int tries = 1;
  int others_tries = 1;
  bool finished = false;
  if (!load(t, &t->sighting.failure.witness, &t->witness))
    return AB_OK;
  t->flaky = t->sighting.flaky;
  /* A crash needs no optimum, which on a huge tree would take most of the time. */
  const bool needs_optimum =
      t->witness.instance.tree.n < HUGE_TREE || t->witness.check != ab_check_find("crash");
  t->options =
      (ab_judge_options){AB_WORK_SECOND / (needs_optimum ? 1 : 100),
                         .thorough = ab_witness_needs_thorough(&t->witness), .isolated = true,
                         .interrupt = t->recorder->interrupt, .confirms = true};
  AB_TRY(measure(t, &t->sighting.failure.witness, &tries));
  const bool steady = tries == 1;
  const int64_t found = t->sighting.failure.witness.key;
  if (tries)
    AB_TRY(shrink(t, tries, &finished));
  if (!steady && found != t->sighting.failure.witness.key)
    AB_TRY(measure(t, &t->sighting.failure.witness, &tries));
  /* A random bug may share the check with a steady one, and must outlast the other's mending. */
  AB_TRY(
      ab_query_flaky_tree(&t->pool, t->recorder->db, t->id, t->recorder->batch.run, &flaky_trees));
  if (steady && flaky_trees.count)
    AB_TRY(measure(t, flaky_trees.at, &others_tries));
  AB_TRY(annotate(t, tries, finished));
  return review_older_witness(t, tries);
}

/* Gives the next failure its share of the time left, if one is waiting. */
static ab_status take_turn(turn *t, const char *favoured, double seconds, bool *more) {
  ab_recorder *recorder = t->recorder;
  int waiting = 0;
  ab_run_sightings sightings;
  AB_TRY(ab_query_sightings(&t->pool, recorder->db, recorder->batch.run, &sightings));
  for (int row = sightings.count - 1; row >= 0; row--) {
    const char *id = sightings.at[row].failure.id;
    if (!AB_PUSH(&t->pool, t->known, id))
      return AB_NO_MEMORY;
    if (favoured ? !strcmp(id, favoured)
                 : !ab_is_listed(&recorder->shrunk, id) && !ab_is_listed(&recorder->ignored, id)) {
      t->sighting = sightings.at[row];
      waiting++;
    }
  }
  *more = waiting;
  if (!waiting)
    return AB_OK;
  t->id = t->sighting.failure.id;
  if (!ab_list_copy(&recorder->pool, &recorder->shrunk, t->id))
    return AB_NO_MEMORY;
  const double used = ab_allowance_used(t->allowance);
  t->deadline = used + (seconds - used) / waiting;
  t->most_trials = favoured ? INT_MAX : MOST_TRIALS;
  return settle_witness(t);
}

ab_status ab_shrink_further(ab_recorder *recorder, const char *id, double seconds) {
  ab_allowance allowance = ab_allowance_start(recorder->has_time_limit);
  AB_TRY(ab_recorder_save(recorder));
  for (bool more = true; more && !*recorder->interrupt; id = NULL) {
    turn t = {.recorder = recorder, .allowance = &allowance};
    const ab_status status = take_turn(&t, id, seconds, &more);
    ab_session_close(&t.session);
    AB_TRY(ab_pool_finish(&t.pool, status));
  }
  return AB_OK;
}

ab_status ab_shrink_failures(ab_recorder *recorder, double seconds) {
  return ab_shrink_further(recorder, NULL, seconds);
}
