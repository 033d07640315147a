/* How a suite or a campaign ends: its table, its failures and its exit status. */
#ifndef AB_CLI_RECORD_SUMMARY_H
#define AB_CLI_RECORD_SUMMARY_H

#include "cli/cli.h"
#include "db/database.h"

/* Also writes --junit. A run that neither decided a case nor fuzzed is never a success. */
ab_status cli_summarise_run(cli *c, ab_db *db, int64_t run, bool fuzzed);

#endif
