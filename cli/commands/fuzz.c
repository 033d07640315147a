#include "cli/corpus.h"
#include "cli/fuzz/fuzzer.h"
#include "cli/history/history.h"
#include "cli/history/summary.h"
#include "cli/output.h"
#include "cli/subjects.h"
#include "fuzz/codec.h"
#include "harness/process/paths.h"
#include "harness/subjects/recipe.h"
#include "lifecycle/aliases.h"
#include "lifecycle/shrinker.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { DEFAULT_SECONDS = 60, SHRINK_SECONDS = 8 };

typedef struct {
  cli_fuzzer fuzzer;
  cli_flag_sets flags; /* each has a campaign of its own */
  ab_subjects subjects;
} invocation;

static ab_status choose_subjects(cli *c, invocation *s) {
  const ab_fuzz_target *target = s->fuzzer.target;

  c->builds_target = true;
  AB_TRY(cli_subject_flags(c, &s->flags));
  AB_TRY(cli_subjects(c, &s->subjects));
  for (int i = 0; i < s->subjects.count; i++)
    if (AB_MAX(s->subjects.at[i].min_n, ab_fuzz_max_n(&s->subjects.at[i])) > AB_WIDE_VERTICES)
      return AB_FAIL(&c->error, AB_BAD_INPUT,
                     "fuzz takes trees of at most %d vertices; see --max-n", AB_WIDE_VERTICES);
  if (target->run == ab_fuzz_solver)
    AB_TRY(cli_read_corpus(c, &s->subjects, false, &s->fuzzer.corpus));
  cli_limit_sizes(c, &s->subjects);
  if (target->run == ab_fuzz_solver)
    return cli_prepare_subjects(c, &s->subjects);
  ab_text recipe = {.pool = &c->pool};
  ab_recipe_write_flags(s->flags.at, &recipe);
  if (strcmp(ab_text_string(&recipe), "{}"))
    return AB_FAIL(&c->error, AB_BAD_INPUT, "only --target solver takes a subject and its options");
  AB_TRY(ab_subjects_from_flags(&c->pool, &(ab_subject_flags){.algo = "exact"}, &s->subjects,
                                &c->error));
  s->subjects.at[0].max_n = AB_NARROW_VERTICES;
  return AB_OK;
}

static void tell_of_withheld_variables(cli *c) {
  for (char **entry = environ; *entry; entry++) {
    const char *name = ab_pool_string(&c->pool, *entry, strcspn(*entry, "="));
    if (name && ab_is_withheld_variable(name))
      fprintf(stderr,
              "arbisect: note: $%s is not passed on, since it could cost speed or coverage\n",
              cli_visible(&c->pool, name));
  }
}

static ab_status parse_options(cli *c, invocation *s, const char **history) {
  const cli_options *options = &c->options;
  cli_fuzzer *fuzzer = &s->fuzzer;
  *fuzzer = (cli_fuzzer){c, .seed = -1, .seconds = options->executions ? 0 : DEFAULT_SECONDS,
                         .coverage.pool = &c->pool};
  fuzzer->target = ab_fuzz_target_find(options->target ? options->target : "solver");
  if (!fuzzer->target)
    return AB_FAIL(&c->error, AB_BAD_INPUT, "unknown target '%.80s'; see 'arbisect fuzz --help'",
                   options->target);
  AB_TRY(cli_integer(c, "--seed", options->seed, 0, INT32_MAX, &fuzzer->seed));
  AB_TRY(cli_seconds(c, "--time-limit", options->time_limit, &fuzzer->seconds));
  AB_TRY(
      cli_integer(c, "--executions", options->executions, 1, INT64_MAX / 4, &fuzzer->executions));
  AB_TRY(cli_jobs(c, &fuzzer->jobs));
  AB_TRY(choose_subjects(c, s));
  for (int i = 0; options->split_floats && i < s->subjects.count; i++)
    if (!ab_subject_is(&s->subjects.at[i], AB_COMPILED))
      return AB_FAIL(&c->error, AB_BAD_INPUT,
                     "--split-floats needs --solver-source, and %s has no source",
                     s->subjects.at[i].name);
  if (!ab_find_program(&c->pool, "afl-fuzz"))
    return AB_FAIL(&c->error, AB_IO_ERROR,
                   "fuzz needs afl-fuzz; on Debian: apt install afl++ clang libclang-rt-dev llvm");
  tell_of_withheld_variables(c);
  AB_TRY(cli_history_path(c, history));
  fuzzer->folder = options->folder ? options->folder
                   : c->temporary_db || !strchr(*history, '/')
                       ? "arbisect-fuzz"
                       : ab_join_path(&c->pool, ab_folder_of(&c->pool, *history), "arbisect-fuzz");
  fuzzer->seconds /= s->flags.count;
  fuzzer->executions = ab_ceil_div(fuzzer->executions, s->flags.count);
  fuzzer->rivals = s->flags.count > 1 ? &s->subjects : NULL;
  return ab_subjects_open_sessions(&c->pool, &s->subjects);
}

static ab_status run_campaigns(cli *c, invocation *s) {
  AB_TRY(ab_enrol_subjects(&c->pool, s->fuzzer.recorder, &s->subjects));
  for (int i = 0;
       i < s->flags.count && !cli_interrupted && !(c->options.fail_fast && s->fuzzer.fails_run);
       i++) {
    const ab_subjects own =
        s->fuzzer.rivals ? (ab_subjects){s->subjects.at + i, 1, 1} : s->subjects;
    ab_text recipe = {.pool = &c->pool};
    ab_recipe_write_flags(&s->flags.at[i], &recipe);
    AB_TRY(ab_text_status(&recipe));
    AB_TRY(cli_run_campaign(&s->fuzzer, recipe.bytes, &own));
  }
  return ab_shrink_failures(s->fuzzer.recorder, SHRINK_SECONDS);
}

ab_status cli_fuzz(cli *c) {
  invocation s = {0};
  ab_recorder recorder;
  const char *path = NULL;
  ab_run run;
  ab_db db;
  AB_TRY(parse_options(c, &s, &path));
  AB_TRY(cli_describe_run(c, "fuzz", &s.subjects, &run));
  run.seed = s.fuzzer.seed;
  s.fuzzer.recorder = &recorder;
  cli_catch_interrupts();
  ab_status status = ab_db_open(&db, path, AB_DB_WRITE, &c->error);
  if (status == AB_OK)
    status = ab_recorder_begin(&recorder, &db, &cli_interrupted, &run);
  if (status == AB_OK)
    status = cli_conclude(c, &recorder, run_campaigns(c, &s), CLI_WITH_TABLE, &s.subjects);
  ab_subjects_close_sessions(&s.subjects);
  ab_db_close(&db);
  return status;
}
