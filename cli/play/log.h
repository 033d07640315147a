/* The log of a search: a line of JSON for each step, from which the search resumes. */
#ifndef ARBISECT_CLI_PLAY_LOG_H
#define ARBISECT_CLI_PLAY_LOG_H

#include "cli/cli.h"
#include "cli/play/replies.h"
#include "harness/solve/guide.h"

typedef struct {
  cli *c;
  int file;    /* -1 without --log */
  int resumed; /* steps */
} cli_log;

/* Creates the log, or plays the steps that it holds on the guide. Close it whatever the status. */
ab_status cli_log_open(cli_log *log, const cli_names *names, ab_guide *guide);

/* Each step is on disk before the next question is asked. `toward` is AB_NONE for a skip. */
ab_status cli_log_step(const cli_log *log, const ab_instance *instance, int query, int toward);
ab_status cli_log_undo(const cli_log *log);

void cli_log_close(const cli_log *log);

#endif
