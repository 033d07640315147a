/* The revision of a user's solver. */
#ifndef AB_CLI_RECORD_LABEL_H
#define AB_CLI_RECORD_LABEL_H

#include "cli/cli.h"

/* --label or, for a solver or a strategy file, what git says of its folder. NULL if neither. */
const char *cli_label_of(cli *c, const ab_subject *subject);

/* Labels each, and returns the distinct labels as one text, or NULL. */
const char *cli_label_subjects(cli *c, ab_subjects *subjects);

#endif
