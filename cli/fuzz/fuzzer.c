#include "cli/fuzz/fuzzer.h"

#include "cli/fuzz/import.h"
#include "cli/output.h"
#include "fuzz/seeding.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

enum { LOG_EVERY = 30, INPUT_SECONDS = 10, FUNCTION_SECONDS = 1, HARNESS_MEGABYTES = 64 };

typedef struct {
  cli_fuzzer *fuzzer;
  ab_toolchain toolchain;
  ab_campaign campaign;
  cli_importer importer;
  int logged, findings;
  ab_status status; /* of importing while it runs */
} campaign_run;

static void show(campaign_run *o, const ab_campaign_progress *p) {
  char line[160];
  char executions[48] = "";
  /* afl-fuzz first reports them after a minute. */
  if (p->executions)
    ab_format_line(executions, sizeof executions, ", %lld executions", (long long)p->executions);
  ab_format_line(line, sizeof line, "%.0f s%s, %d in the queue, %d crashes, %d hangs", p->seconds,
                 executions, p->queue, p->crashes, p->hangs);
  cli_show_progress(ab_campaign_share_done(&o->campaign, p), "%s", line);
  if (!isatty(STDERR_FILENO) && (int)p->seconds / LOG_EVERY > o->logged)
    fprintf(stderr, "%s\n", line);
  o->logged = (int)p->seconds / LOG_EVERY;
}

static ab_status import_findings(campaign_run *o) {
  ab_paths findings = {0};
  AB_TRY(ab_campaign_findings(&o->fuzzer->c->pool, &o->campaign, &findings));
  return cli_import_findings(&o->importer, &findings);
}

/* A finding may be ignored, or not hold up, so it is judged before the campaign stops for it. */
static bool watch(void *context, const ab_campaign_progress *progress) {
  campaign_run *o = context;
  show(o, progress);
  if (!o->fuzzer->c->options.fail_fast || progress->crashes + progress->hangs == o->findings)
    return false;
  o->findings = progress->crashes + progress->hangs;
  o->status = import_findings(o);
  return o->status != AB_OK || o->importer.fails_run;
}

static void plan(campaign_run *o, const char *recipe, const ab_subject *subject) {
  const cli_fuzzer *fuzzer = o->fuzzer;
  ab_text folder = {.pool = &fuzzer->c->pool};
  ab_text_printf(&folder, "%s/%s", fuzzer->folder, fuzzer->target->name);
  if (strcmp(recipe, "{}"))
    ab_text_printf(&folder, "-%08x", (unsigned)XXH3_64bits(recipe, strlen(recipe)));
  const bool function = ab_subject_is(subject, AB_LINKABLE);
  const double timeout =
      subject->algorithm
          ? INPUT_SECONDS
          : subject->anytime + (subject->timeout > 0 ? subject->timeout : INPUT_SECONDS) + 2;
  /* A solver in a process of its own is timed from within, and may have to start first. */
  const double startup = function ? 0 : ab_subject_startup(subject);
  /* An exact solver is run six times on some inputs. */
  const int runs = !subject->algorithm && subject->claim.kind == AB_CLAIM_EXACT ? 6 : 1;
  o->campaign = (ab_campaign){
      {&o->toolchain, fuzzer->target->name, recipe, startup + runs * timeout, &cli_interrupted,
       function && subject->memory_limit ? subject->memory_limit + HARNESS_MEGABYTES : 0},
      .folder = ab_text_string(&folder),
      .subject = fuzzer->target->takes_trees ? subject : NULL,
      .timeout = function ? FUNCTION_SECONDS : startup + timeout,
      .seed = fuzzer->seed,
      .jobs = fuzzer->jobs,
      .seconds = fuzzer->seconds,
      .executions = fuzzer->executions,
      .watch = watch,
      .context = o};
}

/* The campaign rewrites its own folders. */
static bool is_within_campaign(const campaign_run *o, const char *path) {
  char inner[PATH_MAX];
  char outer[PATH_MAX];
  return realpath(path, inner) && realpath(o->campaign.folder, outer) &&
         !strncmp(inner, outer, strlen(outer)) && inner[strlen(outer)] == '/';
}

static ab_status list_seeds(campaign_run *o, ab_paths *seeds) {
  cli *c = o->fuzzer->c;
  const char *given = c->options.corpus;
  const char *folder =
      given ? given : ab_join_path(&c->pool, o->toolchain.corpus, o->fuzzer->target->name);
  if (given && is_within_campaign(o, given))
    return AB_FAIL(
        &c->error, AB_BAD_INPUT,
        "the campaign would replace --corpus %s, which lies in its own folder; copy it elsewhere",
        given);
  /* The shipped seeds cover the built-in algorithms, and would only slow another solver's start. */
  if (given || !o->toolchain.for_outside_solver)
    AB_TRY(ab_list_files(&c->pool, folder, "*", seeds));
  AB_TRY(ab_campaign_encode(&c->pool, &o->campaign, &o->fuzzer->corpus, seeds, &c->error));
  if ((!given || o->fuzzer->corpus.count) && o->fuzzer->target->run == ab_fuzz_solver)
    AB_TRY(ab_campaign_generate(&c->pool, &o->campaign, seeds, &c->error));
  return seeds->count ? AB_OK : AB_FAIL(&c->error, AB_BAD_INPUT, "%s holds no seed files", folder);
}

static ab_status fuzz_and_import(campaign_run *o, ab_campaign_progress *progress) {
  cli *c = o->fuzzer->c;
  const double began = ab_db_now();
  ab_paths seeds = {0};
  ab_seeding seeding;
  AB_TRY(list_seeds(o, &seeds));
  AB_TRY(cli_import_corpus(&o->importer, &o->fuzzer->corpus));
  AB_TRY(ab_campaign_seed(&c->pool, &o->campaign, &seeds, &seeding, &c->error));
  if (seeding.untried)
    ab_note_doubt(o->fuzzer->recorder, "%d inputs were not replayed, since others hung",
                  seeding.untried);
  AB_TRY(cli_import_findings(&o->importer, &seeding.suspects));
  if (seeding.is_late) {
    ab_note_doubt(o->fuzzer->recorder,
                  "the seeds used up the time limit: from %s on, each took about %.2g s; give a "
                  "longer --time-limit or a smaller --max-n",
                  seeding.first_slow_seed, seeding.seconds_a_seed);
    return import_findings(o);
  }
  if (c->options.fail_fast)
    AB_TRY(import_findings(o));
  ab_error cause = {""};
  const bool worth_fuzzing = seeding.usable && !(c->options.fail_fast && o->importer.fails_run);
  const ab_status status = worth_fuzzing ? ab_campaign_run(&o->campaign, progress, &cause) : AB_OK;
  cli_clear_progress();
  AB_TRY(o->status);
  /* Ctrl-C ends the fuzzing; what was found is still brought in. */
  cli_interrupted = 0;
  cli_catch_interrupts();
  /* The queue comes first: a solver's left-over state may show only after it. */
  if (o->importer.subjects && !(c->options.fail_fast && o->importer.fails_run))
    AB_TRY(cli_import_queue(&o->importer, began));
  AB_TRY(import_findings(o));
  ab_paths unfinished = {0};
  if (worth_fuzzing && !o->importer.fails_run)
    AB_TRY(ab_campaign_last_inputs(&c->pool, &o->campaign, &unfinished));
  AB_TRY(cli_import_findings(&o->importer, &unfinished));
  if (o->importer.subjects && !o->importer.fails_run)
    AB_TRY(cli_import_deep_trees(&o->importer));
  c->error = cause;
  return status;
}

static ab_status describe(campaign_run *o, const ab_campaign_progress *p) {
  cli_fuzzer *fuzzer = o->fuzzer;
  ab_text *line = &fuzzer->coverage;
  int least = 0;
  int most = 0;
  if (o->importer.subjects)
    AB_TRY(cli_queue_sizes(&o->importer, &least, &most));
  ab_text_printf(
      line, "%sFuzzed %s: %lld executions (%.0f a second), %d in the queue, %d crashes, %d hangs",
      line->length ? "\n" : "",
      fuzzer->rivals ? cli_visible(line->pool, o->campaign.subject->name) : fuzzer->target->name,
      (long long)p->executions, (double)p->executions / AB_MAX(p->seconds, 1), p->queue, p->crashes,
      p->hangs);
  if (most)
    ab_text_printf(line, "; trees of %d to %d vertices", least, most);
  ab_text sizes = {.pool = line->pool};
  ab_fuzz_counts_describe(&p->counts, &sizes);
  if (sizes.length)
    ab_text_printf(line, "\nExecutions by vertices: %s", sizes.bytes);
  if (o->toolchain.runs_apart && sizes.length && !p->counts.has_coverage)
    ab_text_add(line, "\nThe fuzzer had none of the solver's coverage, and was led only by shapes "
                      "and ratios; --solver-source, --solver-python or a build by afl-clang-fast "
                      "gives it that");
  /* afl-fuzz counts its runs of the old queue too, which show nothing new. Any beyond those that
   * were not mutated come from CmpLog. */
  enum { CALIBRATION_RUNS = 16 };
  const bool only_old = !p->counts.mutated && p->executions <= (int64_t)CALIBRATION_RUNS * p->queue;
  const bool has_mutator = o->campaign.subject && o->toolchain.for_outside_solver;
  if (!o->importer.fails_run && (has_mutator ? only_old : !p->executions))
    ab_note_doubt(fuzzer->recorder, "the campaign ended before it had tried a new input");
  fuzzer->recorder->ending.coverage = line->bytes;
  fuzzer->recorder->ending.executions += p->executions;
  return ab_text_status(line);
}

static void announce(const campaign_run *o) {
  const cli_fuzzer *fuzzer = o->fuzzer;
  printf("Fuzzing %s for ", fuzzer->target->name);
  if (fuzzer->seconds > 0)
    printf("%g s%s", fuzzer->seconds, fuzzer->executions ? " or " : "");
  if (fuzzer->executions)
    printf("%lld executions", (long long)fuzzer->executions);
  printf(", %d at a time, in %s\n", fuzzer->jobs,
         cli_visible(&fuzzer->c->pool, o->campaign.folder));
  fflush(stdout);
}

ab_status cli_run_campaign(cli_fuzzer *fuzzer, const char *recipe, const ab_subjects *subjects) {
  cli *c = fuzzer->c;
  campaign_run o = {.fuzzer = fuzzer};
  ab_campaign_progress progress = {0};
  plan(&o, recipe, subjects->at);
  o.importer = (cli_importer){.c = c,
                              .recorder = fuzzer->recorder,
                              .campaign = &o.campaign,
                              .subjects = fuzzer->target->takes_trees ? subjects : NULL,
                              .rivals = fuzzer->rivals,
                              .cases = fuzzer->cases};
  const ab_toolchain_options built = {.sanitize = !c->options.subject.no_sanitizers,
                                      .splits_floats = c->options.split_floats};
  AB_TRY(ab_toolchain_prepare(&c->pool, subjects->at, built, &cli_interrupted, &o.toolchain,
                              &c->error));
  announce(&o);
  const ab_status status = fuzz_and_import(&o, &progress);
  fuzzer->cases = o.importer.cases;
  fuzzer->fails_run |= o.importer.fails_run;
  return status == AB_OK ? describe(&o, &progress) : status;
}
