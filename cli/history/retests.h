/* What a command says of stored failures: how each retest went, and which it cannot speak for. */
#ifndef AB_CLI_HISTORY_RETESTS_H
#define AB_CLI_HISTORY_RETESTS_H

#include "cli/cli.h"
#include "lifecycle/retest_state.h"

/* Concludes the retests and prints them. A suite leaves out those that were closed and still are.
 */
ab_status cli_conclude_retests(cli *c, ab_retest_state *retest);

/* Tells of those `open` failures that the subjects had under other terms, with the commands that
 * would withdraw them. */
ab_status cli_tell_of_other_terms(cli *c, ab_db *db, const ab_subjects *subjects,
                                  const ab_failures *open, ab_text *out);

#endif
