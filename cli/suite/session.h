/* What `suite` and `refute` share: a planned suite, from its run in the history to its summary. */
#ifndef AB_CLI_SUITE_SESSION_H
#define AB_CLI_SUITE_SESSION_H

#include "cli/cli.h"
#include "harness/suite/sink.h"
#include "lifecycle/retest.h"

typedef struct cli_suite_session {
  cli *c;
  ab_suite_settings settings;
  ab_suite suite;
  ab_run_options options;
  double seconds; /* the time limit, or 0 */
  /* If given, it is called when all has been judged, before the summary. */
  ab_status (*conclude)(struct cli_suite_session *s);

  int progress_lines;
  const char *path;
  ab_db db;
  ab_recorder recorder;
  ab_retest_state retest;
} cli_suite_session;

/* Reads the options that both commands take. `run->seed` stays -1 if none is given. */
ab_status cli_suite_options(cli_suite_session *s, const char *kind, ab_run *run);

ab_status cli_suite_run(cli_suite_session *s, ab_run *run);

#endif
