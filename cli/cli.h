/* What every command is given, and the commands themselves. */
#ifndef AB_CLI_CLI_H
#define AB_CLI_CLI_H

#include "formats/options.h"
#include "harness/subjects/terms.h"

enum { EXIT_HELD = 0, EXIT_FAILED = 1, EXIT_ERROR = 2, EXIT_UNDECIDED = 3 };

/* The value of each option, or NULL. A switch that was given is "". */
typedef struct {
  ab_read_options read;
  ab_subject_flags subject;
  const char *tree, *skip, *as_published;
  const char *db, *json, *csv, *output, *time_limit;
  const char *proof, *certificate, *pace;
  const char *seed, *jobs, *shard, *rounds, *part, *fresh, *fail_fast, *junit;
  const char *target, *folder, *corpus, *executions, *split_floats;
  const char *by_subject, *by_check, *by_status, *by_size, *since, *until, *export_to, *only_tree,
      *only_input, *limit, *by, *per_size;
  const char *max_inconclusive, *why, *without, *undo, *gate;
  const char *run, *older_than, *keep, *dry_run;
  const char *shape, *weights, *n, *list, *dot, *log;
} cli_options;

typedef struct {
  const ab_term *term;
  const char *value;
} cli_subject_option;

typedef struct {
  ab_pool pool;
  cli_options options;
  AB_LIST(cli_subject_option) subject_options; /* in the order given */
  const char **arguments;                      /* those that are not options */
  int argument_count;
  bool arguments_are_files;
  bool builds_target; /* so --no-sanitizers has a meaning for every subject */
  bool judges;        /* it takes several subjects, and prints a summary */
  const char *command_line;
  ab_error error;
  int exit_status; /* if the command returns AB_OK */
  const char *temporary_db;
  const char *more_json; /* members that the command adds to its summary */
} cli;

/* Set by SIGINT, SIGTERM, SIGHUP and SIGPIPE once cli_catch_interrupts has been called. A second
 * Ctrl-C ends the program. */
extern volatile sig_atomic_t cli_interrupted;
extern volatile sig_atomic_t cli_output_closed; /* it was SIGPIPE */
void cli_catch_interrupts(void);

/* An error outweighs a failure, which outweighs an undecided case. */
void cli_raise_exit(cli *c, int status);

/* Both leave the default in `value` if the option is absent. */
ab_status cli_integer(cli *c, const char *flag, const char *text, int64_t low, int64_t high,
                      int64_t *value);
ab_status cli_seconds(cli *c, const char *flag, const char *text, double *value);

/* --jobs, by default the cores that this process may use. */
ab_status cli_jobs(cli *c, int *jobs);

typedef ab_status cli_command_function(cli *c);
cli_command_function cli_solve, cli_check, cli_proof, cli_suite, cli_refute, cli_fuzz, cli_failures,
    cli_show, cli_retest, cli_shrink, cli_ignore, cli_runs, cli_compare, cli_sql, cli_merge,
    cli_prune, cli_report, cli_worst, cli_gen, cli_draw, cli_play;

#endif
