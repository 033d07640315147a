#include "cli/record/history.h"
#include "cli/record/retester.h"

#include <stdio.h>

static ab_status retest_rows(cli *c, cli_recorder *recorder, const ab_rows *failures) {
  for (int row = 0; row < failures->count && !cli_interrupted; row++)
    AB_TRY(cli_retest_failure(c, recorder, failures, row, false));
  return AB_OK;
}

static ab_status retest(cli *c, ab_db *db) {
  const int lists = AB_MAX(c->argument_count, 1);
  ab_rows *failures = AB_NEW(&c->pool, ab_rows, lists);
  ab_failure_filter filter;
  if (!failures)
    return AB_NO_MEMORY;
  AB_TRY(cli_failure_filter(c, &filter));
  for (int i = 0; i < c->argument_count; i++)
    AB_TRY(cli_find_failure(c, db, c->arguments[i], &failures[i]));
  if (!c->argument_count)
    AB_TRY(ab_query_failures(&c->pool, db, &filter, failures));
  if (!failures->count) {
    fputs("There are no failures to retest.\n", c->options.json ? stderr : stdout);
    return AB_OK;
  }
  cli_recorder recorder;
  const ab_run run = cli_describe_run(c, "retest");
  AB_TRY(cli_recorder_begin(&recorder, db, &run));
  cli_catch_interrupts();
  ab_status status = AB_OK;
  for (int i = 0; i < lists && status == AB_OK; i++)
    status = retest_rows(c, &recorder, &failures[i]);
  return cli_recorder_end(&recorder, status, NULL);
}

ab_status cli_retest(cli *c) {
  return cli_with_history(c, CLI_CHANGE, retest);
}
