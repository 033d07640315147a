#include "cli/suite/session.h"

#include "cli/corpus.h"
#include "cli/history/history.h"
#include "cli/history/retests.h"
#include "cli/history/summary.h"
#include "cli/output.h"
#include "cli/subjects.h"
#include "cli/suite/findings.h"
#include "harness/suite/runner.h"
#include "lifecycle/aliases.h"
#include "lifecycle/records.h"
#include "lifecycle/shrinker.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static ab_status open_history(void *context, ab_error *error) {
  cli_suite_session *s = context;
  return ab_db_open(&s->db, s->path, AB_DB_WRITE, error);
}

static ab_status record(void *context, const ab_case *made, int position,
                        const ab_judged_case *judged, bool *fails) {
  cli_suite_session *s = context;
  const ab_subject *subject = &made->subjects.at[position];
  const ab_place place = {.number = made->index,
                          .position = position + made->ordinal * AB_SUBJECT_LIMIT,
                          .part = s->suite.parts[made->part].name,
                          .family = made->family,
                          .is_witness = false};
  if (made->is_search)
    s->recorder.tree_of_case = -1;
  *fails = ab_fails_run(&s->recorder, subject, ab_case_outcome(judged));
  return judged->outcome.verdict == AB_SKIP
             ? ab_batch_withhold(&s->recorder.batch, subject->name, place.part)
             : ab_record_judged(&s->recorder, place, &made->instance, subject, judged);
}

static ab_status save(void *context, ab_error *error) {
  (void)error;
  return ab_recorder_save(&((cli_suite_session *)context)->recorder);
}

static void close_history(void *context) {
  ab_db_close(&((cli_suite_session *)context)->db);
}

static void show(void *context, const ab_progress *progress) {
  cli_suite_session *s = context;
  const double elapsed = ab_now() - s->recorder.start;
  if (s->settings.only_searches && s->suite.searches.count) {
    cli_show_search_progress(&s->suite, progress, elapsed, s->seconds, &s->progress_lines);
    return;
  }
  const double by_cases =
      (double)((progress->cases + s->options.finished_count) * s->options.shard_count) /
      (double)ab_suite_length(&s->suite, s->suite.rounds);
  cli_show_progress(AB_MAX(by_cases, s->seconds > 0 ? elapsed / s->seconds : 0),
                    "%lld cases, %lld failed, %.0f s", (long long)progress->outcomes,
                    (long long)progress->failed, elapsed);
}

ab_status cli_suite_options(cli_suite_session *s, const char *kind, ab_run *run) {
  cli *c = s->c;
  const cli_options *options = &c->options;
  ab_suite_settings *settings = &s->settings;
  AB_TRY(cli_subjects(c, &settings->subjects));
  AB_TRY(cli_seconds(c, "--time-limit", options->time_limit, &s->seconds));
  AB_TRY(cli_jobs(c, &s->options.jobs));
  AB_TRY(cli_read_corpus(c, &settings->subjects, true, &settings->corpus));
  AB_TRY(cli_prepare_subjects(c, &settings->subjects));
  AB_TRY(cli_describe_run(c, kind, &settings->subjects, run));
  AB_TRY(cli_integer(c, "--seed", options->seed, 0, INT64_MAX, &run->seed));
  settings->min_n = settings->subjects.at[0].min_n;
  settings->max_n = settings->subjects.at[0].max_n;
  s->options.fail_fast = options->fail_fast;
  s->options.interrupt = &cli_interrupted;
  s->options.shard_count = 1;
  cli_limit_sizes(c, &settings->subjects);
  return AB_OK;
}

enum { USUAL_SHRINKING_SECONDS = 60 };

static double seconds_kept_to_shrink(const cli_suite_session *s) {
  return s->seconds > 0 ? AB_MAX(s->seconds / 20, 6) : USUAL_SHRINKING_SECONDS;
}

/* A run that has ended early, as under --fail-fast, may use the time that it has left. */
static double seconds_to_shrink(const cli_suite_session *s) {
  return AB_MAX(seconds_kept_to_shrink(s),
                AB_MIN(s->options.deadline - ab_now(), USUAL_SHRINKING_SECONDS));
}

static ab_status begin_or_resume(cli_suite_session *s, ab_run *run) {
  cli *c = s->c;
  ab_resumed_run resumed = {0};
  if (s->settings.nightly && !c->options.fresh)
    AB_TRY(ab_run_resume(&c->pool, &s->db, run, &resumed));
  if (resumed.id) {
    run->seed = resumed.seed;
    s->options.finished = resumed.finished.at;
    s->options.finished_count = resumed.finished.count;
    AB_TRY(ab_recorder_start(&s->recorder, &s->db, &cli_interrupted, resumed.id, resumed.seconds));
  } else {
    if (run->seed < 0)
      AB_TRY(ab_db_integer(&s->db, "SELECT random() & 0x7fffffff", NULL, &run->seed));
    AB_TRY(ab_recorder_begin(&s->recorder, &s->db, &cli_interrupted, run));
  }
  s->suite.settings.seed = (uint64_t)run->seed;
  s->options.deadline = s->seconds > 0 ? s->recorder.start + s->seconds : 0;
  s->recorder.has_time_limit = s->seconds > 0;
  s->options.reserve =
      s->settings.only_searches ? 0 : AB_MIN(seconds_kept_to_shrink(s), s->seconds / 2);
  FILE *stream = c->options.json ? stderr : stdout;
  fprintf(stream, "%s%s, seed %lld, %s run %lld",
          s->settings.only_searches ? "Searching" : "Suite ",
          s->settings.only_searches ? "" : run->kind, (long long)run->seed,
          resumed.id ? "resuming" : "as", (long long)s->recorder.batch.run);
  fprintf(stream, "%s%s\n", run->shard ? ", shard " : "", run->shard ? run->shard : "");
  fflush(stream);
  return AB_OK;
}

/* Only this suite's own subjects get the trees: a history may hold commands that nobody asked to
 * run tonight. Repeating them may take a tenth of the time, and waiting between tries half. */
static ab_status retest_stored(cli_suite_session *s) {
  ab_rows rows;
  ab_failures failures = {0};
  s->retest = (ab_retest_state){&s->recorder, .restatement.subjects = &s->suite.settings.subjects};
  if (s->seconds > 0) {
    s->retest.deadline = ab_now() + s->seconds / 10;
    s->retest.waiting_deadline = ab_now() + s->seconds / 2;
  }
  AB_TRY(ab_query_failures(&s->c->pool, &s->db, &(ab_failure_filter){0}, &rows));
  AB_TRY(ab_failures_in_rows(&s->c->pool, &rows, &failures));
  return ab_retest(&s->c->pool, &s->retest, &failures);
}

static ab_status describe_coverage(cli_suite_session *s, const ab_progress *progress) {
  ab_text text = {.pool = &s->c->pool};
  int64_t all_withheld = 0;
  for (int i = 0; i < s->suite.part_count; i++) {
    const ab_part *part = &s->suite.parts[i];
    const int64_t share = ab_shard_share(&s->suite, &s->options, i);
    int64_t withheld = 0;
    AB_TRY(ab_run_withheld(&s->db, s->recorder.batch.run, part->name, &withheld));
    all_withheld += withheld;
    int64_t trees = progress->part_cases[i];
    for (int j = 0; j < s->suite.searches.count && !strcmp(part->name, "search"); j++)
      trees += s->suite.searches.at[j].state ? s->suite.searches.at[j].state->executions : 0;
    ab_text_printf(&text, "%s%s %lld", i ? ", " : "Trees: ", part->name, (long long)trees);
    if (part->total && progress->part_cases[i] >= share && !withheld)
      ab_text_add(&text, " (complete)");
    else if (part->total)
      ab_text_printf(&text, " of %lld (incomplete)", (long long)share);
  }
  if (all_withheld)
    ab_text_printf(&text, "; %lld cases withheld from a subject that kept hanging",
                   (long long)all_withheld);
  for (int i = 0; i < s->suite.searches.count && s->settings.only_searches; i++)
    AB_TRY(cli_describe_search(&s->db, s->recorder.batch.run, &s->suite.searches.at[i], &text));
  s->recorder.ending.coverage = text.bytes;
  return ab_text_status(&text);
}

/* A search of counted length starts from nothing, so that it gives the same on every history. */
static ab_status prepare_searches(cli_suite_session *s) {
  for (int i = 0; i < s->suite.searches.count; i++) {
    ab_search *search = &s->suite.searches.at[i];
    search->plan.seed =
        s->suite.settings.seed + ((uint64_t)s->options.shard << 48) * (s->suite.search_share > 0);
    if (s->suite.search_share <= 0)
      continue;
    AB_TRY(ab_load_records(&s->c->pool, &s->db, &search->plan));
    AB_TRY(ab_search_open(search));
  }
  return AB_OK;
}

static ab_status run_cases(cli_suite_session *s) {
  ab_progress progress;
  const ab_sink sink = {.context = s,
                        .open = open_history,
                        .record = record,
                        .save = save,
                        .close = close_history,
                        .show = show};
  AB_TRY(ab_enrol_subjects(&s->c->pool, &s->recorder, &s->suite.settings.subjects));
  if (s->settings.nightly && !s->options.finished_count)
    AB_TRY(retest_stored(s));
  AB_TRY(prepare_searches(s));
  /* A connection must not be carried into the workers. */
  ab_db_close(&s->db);
  ab_error cause = {""};
  const ab_status status = ab_suite_run(&s->suite, &s->options, &sink, &progress, &cause);
  cli_clear_progress();
  const ab_status reopened = open_history(s, &s->c->error);
  if (status != AB_OK)
    s->c->error = cause;
  AB_TRY(status);
  AB_TRY(reopened);
  AB_TRY(describe_coverage(s, &progress));
  AB_TRY(ab_shrink_failures(&s->recorder, seconds_to_shrink(s)));
  AB_TRY(s->conclude ? s->conclude(s) : AB_OK);
  return cli_conclude_retests(s->c, &s->retest);
}

ab_status cli_suite_run(cli_suite_session *s, ab_run *run) {
  cli *c = s->c;
  AB_TRY(ab_suite_plan(&c->pool, &s->settings, &s->suite, &c->error));
  AB_TRY(cli_history_path(c, &s->path));
  cli_catch_interrupts();
  ab_status status = open_history(s, &c->error);
  if (status == AB_OK)
    status = begin_or_resume(s, run);
  if (status == AB_OK)
    status = cli_conclude(c, &s->recorder, run_cases(s), CLI_WITH_TABLE, &s->settings.subjects);
  for (int i = 0; i < s->suite.searches.count; i++)
    ab_search_close(&s->suite.searches.at[i]);
  ab_db_close(&s->db);
  return status;
}
