/* Which history a command uses, and finding failures in it. */
#ifndef AB_CLI_HISTORY_HISTORY_H
#define AB_CLI_HISTORY_HISTORY_H

#include "cli/cli.h"
#include "db/failures.h"
#include "db/open.h"
#include "db/queries.h"
#include "db/run.h"

/* --db, else $ARBISECT_DB, else ./arbisect.db. */
const char *cli_history_name(const cli *c);

/* The same, but ":memory:" becomes a file that goes when the command ends. */
ab_status cli_history_path(cli *c, const char **path);

typedef enum {
  CLI_READ, /* a missing history reads as empty, with a note */
  CLI_CHANGE,
  CLI_CREATE
} cli_access;

/* Opens the history, calls `use` and closes it. */
ab_status cli_with_history(cli *c, cli_access access_kind, ab_status (*use)(cli *c, ab_db *db));

/* The one failure whose id starts with this. */
ab_status cli_find_failure(cli *c, ab_db *db, const char *id, ab_rows *rows);

/* The filter that the options describe. */
ab_status cli_failure_filter(cli *c, ab_failure_filter *filter);

/* The fields of a run that the command does not choose. It identifies the subjects, if there are
 * any, which must have been prepared. */
ab_status cli_describe_run(cli *c, const char *kind, ab_subjects *subjects, ab_run *run);

#endif
