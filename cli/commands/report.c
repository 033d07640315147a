#include "cli/history/history.h"
#include "cli/history/summary.h"
#include "cli/output.h"

static ab_status report(cli *c, ab_db *db) {
  const cli_options *options = &c->options;
  const char *runs = NULL;
  ab_report gathered;
  ab_text out = {.pool = &c->pool};
  AB_TRY(options->run ? ab_run_list_parse(&c->pool, db, options->run, &runs)
                      : ab_run_list_latest(&c->pool, db, &runs));
  AB_TRY(cli_gather_report(c, db, runs, !options->run, &gathered));
  if (options->gate)
    cli_raise_exit(c, cli_exit_status_of(&gathered.verdict));
  if (options->junit) {
    AB_TRY(ab_report_junit(&gathered, &out));
    AB_TRY(cli_emit(c, options->junit, &out));
    ab_text_clear(&out);
  }
  if (options->junit && !options->output)
    return AB_OK;
  AB_TRY(ab_report_html(&gathered, &out));
  return cli_emit(c, options->output, &out);
}

ab_status cli_report(cli *c) {
  return cli_with_history(c, CLI_READ, report);
}
