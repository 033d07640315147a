/* Advice for a solver whose failures may come of the way it was run. */
#ifndef AB_CLI_HISTORY_HINTS_H
#define AB_CLI_HISTORY_HINTS_H

#include "cli/cli.h"
#include "db/rows.h"

/* `summary` has a row for each subject, and `failures` those of a run's verdict. */
void cli_hint(cli *c, const ab_subjects *subjects, const ab_rows *summary, const ab_rows *failures);

#endif
