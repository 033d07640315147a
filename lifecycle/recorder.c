#include "lifecycle/recorder.h"

#include "db/failures.h"
#include "harness/subjects/identity.h"
#include "harness/subjects/recipe.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

ab_status ab_recorder_start(ab_recorder *recorder, ab_db *db,
                            const volatile sig_atomic_t *interrupt, int64_t run, double seconds) {
  ab_rows ignored;
  *recorder = (ab_recorder){.db = db,
                            .interrupt = interrupt,
                            .programs.interrupt = interrupt,
                            .batch.run = run,
                            .start = ab_now() - seconds,
                            .tree_of_case = -1};
  recorder->costliest.pool = recorder->recipe.pool = recorder->options.pool =
      recorder->checks.pool = recorder->failures.pool = recorder->programs.pool = &recorder->pool;
  ab_status status = ab_query_ignored(&recorder->pool, db, &ignored);
  for (int row = 0; status == AB_OK && row < ignored.count; row++)
    if (!AB_PUSH(&recorder->pool, recorder->ignored, ab_rows_text(&ignored, row, "id")))
      status = AB_NO_MEMORY;
  return status == AB_OK ? AB_OK : ab_pool_finish(&recorder->pool, status);
}

ab_status ab_recorder_begin(ab_recorder *recorder, ab_db *db,
                            const volatile sig_atomic_t *interrupt, const ab_run *run) {
  int64_t id = 0;
  AB_TRY(ab_run_begin(db, run, &id));
  return ab_recorder_start(recorder, db, interrupt, id, 0);
}

ab_status ab_recorder_adopt(ab_recorder *recorder, const ab_subjects *subjects) {
  recorder->subjects = subjects;
  for (int i = 0; i < subjects->count; i++)
    AB_TRY(ab_programs_add(&recorder->programs, &subjects->at[i]));
  return AB_OK;
}

static const char *blamed(const ab_subject *subject, int check) {
  return ab_check_at(check)->blames_harness ? "harness" : subject->name;
}

ab_failure_id ab_failure_id_in(const ab_subject *subject, const ab_outcome *outcome, int check) {
  return ab_failure_id_of(blamed(subject, check), ab_check_at(check)->name,
                          ab_failure_signature(outcome, check).text);
}

bool ab_fails_run(const ab_recorder *recorder, const ab_subject *subject,
                  const ab_outcome *outcome) {
  for (int check = 0; outcome->verdict == AB_FAILED && check < ab_check_count(); check++)
    if (outcome->verdicts[check] == AB_FAILED &&
        !ab_is_listed(&recorder->ignored, ab_failure_id_in(subject, outcome, check).text))
      return true;
  return false;
}

void ab_note_trouble(ab_recorder *recorder, const char *message) {
  if (!recorder->ending.trouble)
    recorder->ending.trouble = ab_pool_string(&recorder->pool, message, strlen(message));
}

void ab_note_doubt(ab_recorder *recorder, const char *format, ...) {
  char message[sizeof(ab_error)];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  if (!recorder->ending.doubt)
    recorder->ending.doubt = ab_pool_string(&recorder->pool, message, strlen(message));
}

void ab_queries_json(const ab_instance *instance, const ab_finding *finding, ab_text *out) {
  ab_text_char(out, '[');
  for (int i = 0; i < AB_MIN(finding->query_count, AB_SHOWN_QUERIES); i++) {
    ab_text_add(out, i ? ", " : "");
    ab_text_json(out, instance->name[finding->queries[i]]);
  }
  ab_text_add(out, finding->query_count > AB_SHOWN_QUERIES ? ", null]" : "]");
}

/* If the program changed between a failure and its second run, a pass in that was no luck. */
static void attribute(ab_recorder *recorder, const ab_subject *subject, ab_failure_row *row) {
  char occasion[32];
  ab_identity before;
  ab_format_line(occasion, sizeof occasion, "%s %d",
                 ab_failure_id_of(row->subject, row->check, row->signature).text, row->flaky);
  row->identity = ab_programs_look_again(&recorder->programs, subject, occasion, &before);
  if (row->flaky && !ab_identity_equal(before, row->identity)) {
    row->identity = before;
    row->flaky = false;
  }
}

ab_status ab_record_failure(ab_recorder *recorder, const ab_instance *instance,
                            const ab_subject *judged, const ab_outcome *outcome, int check,
                            ab_finding_kind kind) {
  ab_subject subject = *judged;
  const ab_signature signature = ab_failure_signature(outcome, check);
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
  if (ab_subject_is(&subject, AB_STRATEGY_FILE))
    subject.rounded_weights = AB_MAX(subject.rounded_weights, instance->rounded_weights);
  subject.after = check == ab_check_find("state") ? outcome->after : NULL;
  subject.input = ab_untidy_input(&subject, instance);
  ab_recipe_write(&subject, &recipe);
  ab_queries_json(instance, finding, &queries);
  ab_failure_row row = {
      .subject = blamed(&subject, check),
      .check = ab_check_at(check)->name,
      .signature = signature.text,
      .recipe = recipe.bytes,
      .expected = finding->expected,
      .observed = finding->observed,
      .errors = outcome->crash_report.errors,
      .target = finding->target == AB_NONE ? NULL : instance->name[finding->target],
      .queries = queries.bytes,
      .kind = kind,
      .output = finding->on_changed_tree ? finding->changed_output : outcome->output,
      .flaky = outcome->flaky >> check & 1,
      .on_changed_tree = finding->on_changed_tree,
      .is_shrinkable = !ab_subject_is(&subject, AB_STRATEGY_FILE),
      .of_solver = ab_subject_is(&subject, AB_SOLVER),
      .is_untidy = subject.input};
  attribute(recorder, judged, &row);
  return ab_pool_finish(&scratch, scratch.failed
                                      ? AB_NO_MEMORY
                                      : ab_batch_add_failure(&recorder->batch, instance, &row));
}

/* A process that sees many trees reports its peak so far, which belongs to the tree that raised it.
 */
static bool inherits_peak(ab_recorder *recorder, ab_place place, const ab_subject *subject,
                          const ab_outcome *outcome) {
  int64_t *last = &recorder->last_peak_kb[place.position % AB_COUNT(recorder->last_peak_kb)];
  const bool inherits = ab_subject_is(subject, AB_LONG_LIVED) && outcome->peak_kb == *last;
  *last = outcome->peak_kb;
  return inherits;
}

/* Spelling these out for every case would slow a suite, so only a tree that is among this process's
 * worst so far gets them. */
static bool prepare_explanation(ab_recorder *recorder, ab_place place, const ab_instance *shown,
                                const ab_subject *subject, const ab_outcome *outcome) {
  const double ratio = ab_outcome_ratio(outcome);
  double *worst = recorder->worst_ratios[place.position % AB_COUNT(recorder->worst_ratios)];
  double *least = worst;
  int equal = 0;
  for (int i = 0; i < AB_EXPLAINED_TREES && ratio > 1; i++) {
    least = worst[i] < *least ? &worst[i] : least;
    equal += worst[i] == ratio;
  }
  /* Without its untidy input, a tree that is exported could not be given again as it was. */
  const char *input = ab_untidy_input(subject, shown);
  const bool is_among_worst = ratio > 1 && ratio >= *least;
  if (!is_among_worst && !input)
    return false;
  if (is_among_worst && !equal)
    *least = ratio;
  ab_pool scratch = {0};
  ab_text recipe = {.pool = &scratch};
  ab_subject own = *subject;
  own.work_limit = 0;
  own.max_n = 0;
  own.input = input;
  ab_recipe_write(&own, &recipe);
  ab_text_clear(&recorder->recipe);
  ab_text_add(&recorder->recipe, ab_text_string(&recipe));
  ab_pool_release(&scratch);
  ab_text_clear(&recorder->costliest);
  for (int i = 0; i < outcome->costliest_count; i++)
    ab_text_printf(&recorder->costliest, "%d ",
                   outcome->costliest[i ? outcome->costliest_count - i : 0]);
  return true;
}

/* Subjects share the row of a tree, but each may have been shown it in another form. */
static ab_status record_shown(ab_recorder *recorder, ab_place place, const ab_instance *instance,
                              const ab_instance *shown, const ab_subject *subject,
                              const ab_outcome *outcome) {
  if (recorder->tree_of_case != place.number || place.is_witness)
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
  ab_text_clear(&recorder->failures);
  for (int check = 0; outcome->verdict == AB_FAILED && check < ab_check_count(); check++)
    if (outcome->verdicts[check] == AB_FAILED)
      ab_text_printf(&recorder->failures, "%s ", ab_failure_id_in(subject, outcome, check).text);
  AB_TRY(ab_text_status(&recorder->checks));
  const bool is_explained = prepare_explanation(recorder, place, shown, subject, outcome);
  /* The time that a crash takes is mostly its report's. */
  const bool has_crashed =
      outcome->verdict == AB_FAILED && outcome->verdicts[ab_check_find("crash")] == AB_FAILED;
  /* A stopped run makes no claim, so it must not stand as the algorithm's worst case. */
  const ab_outcome_row row = {.number = place.number,
                              .position = place.position,
                              .subject = subject->name,
                              .options = ab_text_string(&recorder->options),
                              .part = place.part,
                              .checks = recorder->checks.bytes,
                              .verdict = (int)outcome->verdict,
                              .cost = outcome->cost,
                              .lower_bound = outcome->lower,
                              .optimum = ab_outcome_optimum(outcome),
                              .ratio = outcome->stopped ? 0 : ab_outcome_ratio(outcome),
                              .bound = outcome->bound,
                              .seconds = outcome->seconds,
                              .stopped = outcome->stopped,
                              .cpu_seconds = has_crashed ? 0 : outcome->cpu_seconds,
                              .peak_kb = outcome->peak_kb,
                              .inherits_peak = inherits_peak(recorder, place, subject, outcome),
                              .family = place.family,
                              .failures = ab_text_string(&recorder->failures),
                              .least_ratio = outcome->stopped ? 0 : ab_outcome_least_ratio(outcome),
                              .work = outcome->work,
                              .tightness = outcome->tightness,
                              .is_witness = place.is_witness,
                              .costliest =
                                  is_explained ? ab_text_string(&recorder->costliest) : NULL,
                              .recipe = is_explained ? ab_text_string(&recorder->recipe) : NULL};
  AB_TRY(ab_batch_add_outcome(&recorder->batch, &row));
  for (int check = 0; outcome->verdict == AB_FAILED && check < ab_check_count(); check++)
    if (outcome->verdicts[check] == AB_FAILED && !place.is_witness)
      AB_TRY(ab_record_failure(recorder, shown, subject, outcome, check, AB_FOUND_AS_CASE));
  return AB_OK;
}

ab_status ab_record_case(ab_recorder *recorder, ab_place place, const ab_instance *instance,
                         const ab_subject *subject, const ab_outcome *outcome) {
  return record_shown(recorder, place, instance, instance, subject, outcome);
}

ab_status ab_record_judged(ab_recorder *recorder, ab_place place, const ab_instance *instance,
                           const ab_subject *subject, const ab_judged_case *judged) {
  enum { SECOND_CASES = 1 << 30 }; /* their positions, past those of any subject */
  AB_TRY(record_shown(recorder, place, instance, &judged->shown, subject, &judged->outcome));
  if (!judged->change.exists)
    return AB_OK;
  place.position += SECOND_CASES;
  place.family = "changed changed";
  recorder->tree_of_case = -1;
  AB_TRY(ab_record_case(recorder, place, &judged->change.instance, subject, &judged->of_change));
  recorder->tree_of_case = -1;
  return AB_OK;
}

ab_status ab_recorder_save(ab_recorder *recorder) {
  recorder->tree_of_case = -1;
  return ab_batch_save(recorder->db, &recorder->batch, ab_now() - recorder->start);
}

/* A dialogue that follows a strategy always has a cost to check. */
static int64_t count_unreplayed(ab_recorder *recorder, const ab_subject *subject) {
  ab_rows rows;
  return ab_subject_is(subject, AB_INTERACTIVE) && recorder->db->handle &&
                 ab_rows_query(
                     &recorder->pool, recorder->db,
                     "SELECT count(*) AS cases FROM outcomes WHERE run = ?1 AND subject = ?2"
                     " AND json_extract(checks, '$.valid') = 'pass'"
                     " AND json_extract(checks, '$.cost') = 'skip'",
                     AB_VALUES(AB_INT(recorder->batch.run), AB_TEXT(subject->name)), &rows) == AB_OK
             ? ab_rows_integer(&rows, 0, "cases")
             : 0;
}

static void remark_on_subjects(ab_recorder *recorder) {
  ab_text remark = {.pool = &recorder->pool};
  for (int i = 0; recorder->subjects && i < recorder->subjects->count; i++) {
    const ab_subject *subject = &recorder->subjects->at[i];
    ab_subject now = *subject;
    if (subject->cost_only)
      ab_text_printf(&remark, "%sno strategy was replayed for %s, which gives only costs",
                     remark.length ? "; " : "", subject->name);
    const int64_t unreplayed = count_unreplayed(recorder, subject);
    if (unreplayed)
      ab_text_printf(&remark,
                     "%sthe queries of %s were not one strategy in %lld case%s, where each "
                     "target's own cost was judged",
                     remark.length ? "; " : "", subject->name, (long long)unreplayed,
                     unreplayed == 1 ? "" : "s");
    if (!ab_subject_is_pinned(subject))
      ab_subject_identify(&recorder->pool, &now, recorder->interrupt);
    if (!*recorder->interrupt &&
        now.running.identity.fingerprint != subject->running.identity.fingerprint)
      ab_text_printf(&remark, "%sthe files of %s changed during the run", remark.length ? "; " : "",
                     subject->name);
  }
  recorder->ending.remark = remark.bytes;
}

ab_status ab_recorder_end(ab_recorder *recorder, ab_status status) {
  ab_run_ending *ending = &recorder->ending;
  ab_error *error = recorder->db->error;
  ab_error cause = *error;
  ab_status saved = recorder->db->handle ? ab_recorder_save(recorder) : status;
  if (status == AB_OK && saved != AB_OK)
    cause = *error;
  status = status == AB_OK ? saved : status;
  if (status == AB_LIMIT)
    ab_note_doubt(recorder, "%s", ab_error_text(status, &cause));
  else if (status != AB_OK)
    ab_note_trouble(recorder, ab_error_text(status, &cause));
  ending->state = *recorder->interrupt || status == AB_LIMIT ? "interrupted"
                  : status != AB_OK                          ? "error"
                                                             : "finished";
  remark_on_subjects(recorder);
  ending->seconds = ab_now() - recorder->start;
  saved = recorder->db->handle ? ab_run_end(recorder->db, recorder->batch.run, ending) : status;
  if (status != AB_OK)
    *error = cause;
  ab_pool_release(&recorder->pool);
  return status == AB_OK ? saved : status;
}
