/* How a run ends: its verdict, as an exit status, a summary and JUnit. */
#ifndef AB_CLI_HISTORY_SUMMARY_H
#define AB_CLI_HISTORY_SUMMARY_H

#include "cli/cli.h"
#include "db/report/report.h"
#include "lifecycle/recorder.h"

/* How much the summary shows. As JSON, only the last shows anything. */
typedef enum { CLI_VERDICT_ALONE, CLI_WITH_FAILURES, CLI_WITH_TABLE } cli_summary_kind;

/* Ends the recorder's run, and takes the exit status from the verdict that it stores. `status` is
 * that of the work so far. --junit is written even after an error, lest an older file be believed.
 * `subjects`, which may be NULL, get a hint if they need one. */
ab_status cli_conclude(cli *c, ab_recorder *recorder, ab_status status, cli_summary_kind kind,
                       const ab_subjects *subjects);

ab_status cli_gather_report(cli *c, ab_db *db, const char *runs, bool whole_history,
                            ab_report *report);

int cli_exit_status_of(const ab_runs_verdict *verdict);

#endif
