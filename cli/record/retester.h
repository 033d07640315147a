/* Retests stored failures, for `retest` and for the start of a nightly suite. */
#ifndef AB_CLI_RECORD_RETESTER_H
#define AB_CLI_RECORD_RETESTER_H

#include "cli/record/recorder.h"
#include "db/rows.h"

/* Runs every witness of a row of the view `failures`, stores the result under the recorder's run,
 * prints it and raises the exit status. With `as_cases`, the outcomes are recorded too. */
ab_status cli_retest_failure(cli *c, cli_recorder *recorder, const ab_rows *failures, int row,
                             bool as_cases);

#endif
