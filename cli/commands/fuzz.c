#include "cli/output.h"
#include "cli/record/fuzz_import.h"
#include "cli/record/history.h"
#include "cli/record/shrinker.h"
#include "cli/record/summary.h"
#include "fuzz/seeding.h"
#include "fuzz/targets.h"
#include "harness/subjects/recipe.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

enum {
  DEFAULT_SECONDS = 60,
  INPUT_SECONDS = 10,
  SOLVER_SEEDS = 12,
  SHRINK_SECONDS = 8,
  LOG_EVERY = 30
};

typedef struct {
  cli *c;
  const ab_fuzz_target *target;
  ab_subjects subjects;
  ab_toolchain toolchain;
  ab_campaign campaign;
  ab_campaign_progress progress;
  cli_recorder recorder;
} invocation;

static void show(const ab_campaign_progress *p, double seconds) {
  char line[160];
  char executions[48] = "";
  /* afl-fuzz first reports them after a minute. */
  if (p->executions)
    ab_format_line(executions, sizeof executions, ", %lld executions", (long long)p->executions);
  ab_format_line(line, sizeof line, "%.0f s%s, %d in the queue, %d crashes, %d hangs", p->seconds,
                 executions, p->queue, p->crashes, p->hangs);
  cli_show_progress(p->seconds / seconds, "%s", line);
  if (!isatty(STDERR_FILENO) && (int)p->seconds % LOG_EVERY == 0)
    fprintf(stderr, "%s\n", line);
}

static ab_status choose_target(invocation *s) {
  cli *c = s->c;
  ab_subject_flags *flags = &c->options.subject;
  ab_text recipe = {.pool = &c->pool};
  s->target = ab_fuzz_target_find(c->options.target ? c->options.target : "solver");
  if (!s->target)
    return AB_FAIL(&c->error, AB_BAD_INPUT, "unknown target '%.80s'; see 'arbisect fuzz --help'",
                   c->options.target);
  AB_TRY(cli_subjects(c, &s->subjects));
  ab_recipe_write_flags(flags, &recipe);
  AB_TRY(ab_text_status(&recipe));
  s->campaign.replayer.subject = recipe.bytes;
  if (s->target->run == ab_fuzz_solver)
    return AB_OK;
  if (strcmp(recipe.bytes, "{}"))
    return AB_FAIL(&c->error, AB_BAD_INPUT, "only --target solver takes a subject");
  return ab_subjects_from_flags(&c->pool, &(ab_subject_flags){.algo = "exact"}, &s->subjects,
                                &c->error);
}

/* Each target and subject has a campaign of its own, to be resumed by the same command. */
static ab_status plan_campaign(invocation *s, const char *history) {
  cli *c = s->c;
  const cli_options *options = &c->options;
  const ab_subject *first = &s->subjects.at[0];
  const char *recipe = s->campaign.replayer.subject;
  const char *slash = strrchr(history, '/');
  ab_text folder = {.pool = &c->pool};
  if (options->folder)
    ab_text_printf(&folder, "%s/", options->folder);
  else
    ab_text_printf(&folder, "%.*sarbisect-fuzz/",
                   slash && !c->temporary_db ? (int)(slash + 1 - history) : 0, history);
  ab_text_add(&folder, s->target->name);
  if (strcmp(recipe, "{}"))
    ab_text_printf(&folder, "-%08x", (unsigned)XXH3_64bits(recipe, strlen(recipe)));
  const double timeout = first->algorithm || first->timeout <= 0 ? INPUT_SECONDS : first->timeout;
  s->campaign = (ab_campaign){
      {&s->toolchain, s->target->name, recipe, timeout + !first->algorithm * 2, &cli_interrupted},
      ab_text_string(&folder),
      s->target->takes_trees,
      -1,
      1,
      DEFAULT_SECONDS,
      options->fail_fast,
      show};
  AB_TRY(cli_integer(c, "--seed", options->seed, 0, INT32_MAX, &s->campaign.seed));
  AB_TRY(cli_seconds(c, "--time-limit", options->time_limit, &s->campaign.seconds));
  return cli_jobs(c, &s->campaign.jobs);
}

/* The campaign rewrites its own folders. */
static bool is_within_campaign(const invocation *s, const char *path) {
  char inner[PATH_MAX];
  char outer[PATH_MAX];
  return realpath(path, inner) && realpath(s->campaign.folder, outer) &&
         !strncmp(inner, outer, strlen(outer)) && inner[strlen(outer)] == '/';
}

static ab_status list_seeds(invocation *s, ab_paths *seeds) {
  cli *c = s->c;
  ab_text folder = {.pool = &c->pool};
  if (c->options.corpus && is_within_campaign(s, c->options.corpus))
    return AB_FAIL(
        &c->error, AB_BAD_INPUT,
        "the campaign would replace --corpus %s, which lies in its own folder; copy it elsewhere",
        c->options.corpus);
  if (c->options.corpus)
    ab_text_add(&folder, c->options.corpus);
  else
    ab_text_printf(&folder, "%s/%s", s->toolchain.corpus, s->target->name);
  AB_TRY(ab_list_files(&c->pool, ab_text_string(&folder), "*", seeds));
  if (!seeds->count)
    return AB_FAIL(&c->error, AB_BAD_INPUT, "%s holds no seed files", ab_text_string(&folder));
  /* The built-in seeds cover the built-in algorithms, and would only slow another solver's start.
   */
  if (!s->subjects.at[0].algorithm && !c->options.corpus)
    seeds->count = AB_MIN(seeds->count, SOLVER_SEEDS);
  return AB_OK;
}

static ab_status fuzz_and_import(invocation *s) {
  cli *c = s->c;
  const double began = ab_db_now();
  ab_paths seeds = {0};
  ab_seeding seeding;
  cli_importer importer = {c, &s->recorder, &s->campaign,
                           s->target->takes_trees ? &s->subjects : NULL, 0};
  AB_TRY(list_seeds(s, &seeds));
  AB_TRY(ab_campaign_seed(&c->pool, &s->campaign, &seeds, &seeding, &c->error));
  ab_paths findings = seeding.suspects;
  if (seeding.untried)
    cli_note_doubt(&s->recorder, "%d inputs were not replayed, since others hung", seeding.untried);
  ab_error cause = {""};
  const bool worth_fuzzing = seeding.usable && !(findings.count && s->campaign.fail_fast);
  const ab_status status =
      worth_fuzzing ? ab_campaign_run(&s->campaign, &s->progress, &cause) : AB_OK;
  cli_clear_progress();
  /* Ctrl-C ends the fuzzing; what was found is still brought in. */
  cli_interrupted = 0;
  cli_catch_interrupts();
  AB_TRY(ab_campaign_findings(&c->pool, &s->campaign, &findings));
  AB_TRY(cli_import_findings(&importer, &findings));
  if (importer.subjects)
    AB_TRY(cli_import_queue(&importer, began));
  AB_TRY(cli_shrink_failures(&s->recorder, SHRINK_SECONDS));
  c->error = cause;
  return status;
}

static ab_status run_campaign(invocation *s, ab_db *db) {
  cli *c = s->c;
  if (!ab_find_program(&c->pool, "afl-fuzz"))
    return AB_FAIL(&c->error, AB_IO_ERROR,
                   "fuzz needs afl-fuzz; on Debian: apt install afl++ clang libclang-rt-dev");
  cli_catch_interrupts();
  AB_TRY(ab_toolchain_prepare(&c->pool, !c->options.no_sanitizers, &cli_interrupted, &s->toolchain,
                              &c->error));
  ab_run run;
  AB_TRY(cli_describe_run(c, "fuzz", &s->subjects, &run));
  run.seed = s->campaign.seed;
  AB_TRY(cli_recorder_begin(&s->recorder, db, &run));
  printf("Fuzzing %s for %g s, %d at a time, in %s\n", s->target->name, s->campaign.seconds,
         s->campaign.jobs, s->campaign.folder);
  fflush(stdout);
  const ab_status status = fuzz_and_import(s);
  const ab_campaign_progress *p = &s->progress;
  char coverage[200];
  ab_format_line(
      coverage, sizeof coverage,
      "Fuzzed %s: %lld executions (%.0f a second), %d in the queue, %d crashes, %d hangs",
      s->target->name, (long long)p->executions, (double)p->executions / AB_MAX(p->seconds, 1),
      p->queue, p->crashes, p->hangs);
  s->recorder.ending.coverage = coverage;
  s->recorder.ending.executions = p->executions;
  return cli_conclude(c, &s->recorder, status, CLI_WITH_TABLE);
}

ab_status cli_fuzz(cli *c) {
  invocation s = {.c = c};
  const char *path = NULL;
  ab_db db;
  AB_TRY(choose_target(&s));
  AB_TRY(cli_history_path(c, &path));
  AB_TRY(plan_campaign(&s, path));
  ab_status status = ab_db_open(&db, path, AB_DB_WRITE, &c->error);
  if (status == AB_OK)
    status = run_campaign(&s, &db);
  ab_db_close(&db);
  return status;
}
