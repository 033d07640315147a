#include "cli/history/history.h"
#include "cli/history/summary.h"
#include "cli/record/retester.h"
#include "cli/subjects.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_of_solver(const ab_rows *failures, int row) {
  return !strncmp(ab_rows_text(failures, row, "recipe"), "{\"solver", strlen("{\"solver"));
}

static ab_status parse_options(cli *c, cli_retester *retester) {
  const cli_options *options = &c->options;
  ab_subjects subjects;
  char folder[PATH_MAX];
  const bool has_stand_in = ab_flags_subject_count(&options->subject);
  ab_subject_flags flags = options->subject;
  /* The options that describe a solver are then meant for the stored ones. */
  flags.solver = "stored";
  if (!has_stand_in && flags.solver_format)
    return AB_FAIL(&c->error, AB_BAD_INPUT, "--solver-format needs a solver to stand in");
  AB_TRY(has_stand_in ? cli_subjects(c, &subjects)
                      : ab_subjects_from_flags(&c->pool, &flags, &subjects, &c->error));
  *retester = (cli_retester){c, .timeout = subjects.at[0].timeout, .label = options->subject.label,
                             .stand_in = has_stand_in ? subjects.at : NULL, .terms = subjects.at};
  if (c->argument_count && (options->by_subject || options->by_check || options->by_status))
    return AB_FAIL(&c->error, AB_BAD_INPUT, "give either ids or --subject, --check and --status");
  AB_TRY(cli_seconds(c, "--time-limit", options->time_limit, &retester->seconds));
  retester->is_strict = options->time_limit;
  if (!options->folder)
    return AB_OK;
  if (!realpath(options->folder, folder))
    return AB_FAIL(&c->error, AB_BAD_INPUT, "--dir %s: %s", options->folder, strerror(errno));
  retester->directory = ab_pool_string(&c->pool, folder, strlen(folder));
  return retester->directory ? AB_OK : AB_NO_MEMORY;
}

/* One list for each id, or one for the filter. */
static ab_status choose_failures(cli *c, ab_db *db, ab_rows *lists) {
  ab_failure_filter filter;
  AB_TRY(cli_failure_filter(c, &filter));
  if (!c->argument_count)
    AB_TRY(ab_query_failures(&c->pool, db, &filter, lists));
  for (int i = 0; i < c->argument_count; i++)
    AB_TRY(cli_find_failure(c, db, c->arguments[i], &lists[i]));
  for (int i = 0; i < AB_MAX(c->argument_count, 1); i++)
    for (int row = 0; row < lists[i].count; row++)
      if (ab_flags_subject_count(&c->options.subject) && !is_of_solver(&lists[i], row))
        return AB_FAIL(&c->error, AB_BAD_INPUT,
                       "--solver cannot stand in for %s, which is no outside solver; choose by id "
                       "or --subject",
                       ab_rows_text(&lists[i], row, "subject"));
  return AB_OK;
}

static ab_status retest(cli *c, ab_db *db) {
  const int count = AB_MAX(c->argument_count, 1);
  ab_rows *lists = AB_NEW(&c->pool, ab_rows, count);
  cli_retester retester;
  ab_recorder recorder;
  ab_run run;
  if (!lists)
    return AB_NO_MEMORY;
  AB_TRY(parse_options(c, &retester));
  AB_TRY(cli_describe_run(c, "retest", NULL, &run));
  AB_TRY(choose_failures(c, db, lists));
  if (!lists->count) {
    fputs("There are no failures to retest.\n", c->options.json ? stderr : stdout);
    return AB_OK;
  }
  AB_TRY(ab_recorder_begin(&recorder, db, &cli_interrupted, &run));
  retester.recorder = &recorder;
  cli_catch_interrupts();
  const double deadline = ab_now() + retester.seconds;
  int waiting = 0;
  for (int i = 0; i < count; i++)
    waiting += lists[i].count;
  ab_status status = AB_OK;
  for (int i = 0; i < count; i++)
    for (int row = 0; row < lists[i].count && status == AB_OK && !cli_interrupted; row++) {
      retester.seconds = retester.is_strict ? cli_share_of_time(deadline, waiting--) : 0;
      status = cli_retest_failure(&retester, &lists[i], row);
    }
  return cli_conclude(c, &recorder, status, CLI_VERDICT_ALONE, NULL);
}

ab_status cli_retest(cli *c) {
  return cli_with_history(c, CLI_CHANGE, retest);
}
