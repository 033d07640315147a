/* Advice for a solver that hardly ever answers. */
#ifndef AB_CLI_RECORD_HINTS_H
#define AB_CLI_RECORD_HINTS_H

#include "cli/cli.h"
#include "db/rows.h"

/* Tries the usual cures on a small tree, and names one only if it works. `summary` is the run's. */
void cli_hint(cli *c, const ab_subjects *subjects, const ab_rows *summary);

#endif
