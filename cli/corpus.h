/* The trees in the folder that --corpus names. */
#ifndef AB_CLI_CORPUS_H
#define AB_CLI_CORPUS_H

#include "cli/cli.h"

/* Without `is_strict`, a file that holds no tree is passed over, since a fuzzer reads it as bytes.
 * A note says how many trees each subject cannot take. */
ab_status cli_read_corpus(cli *c, const ab_subjects *subjects, bool is_strict,
                          ab_instances *corpus);

#endif
