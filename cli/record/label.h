/* The revision of a user's solver, and the files that it is made of. */
#ifndef AB_CLI_RECORD_LABEL_H
#define AB_CLI_RECORD_LABEL_H

#include "cli/cli.h"

/* Appends the words of a shell command that name files, as paths from `directory`, if given. */
void cli_files_of_command(ab_pool *pool, const char *command, const char *directory,
                          ab_strings *files);

/* --label or, for a solver or a strategy file, what git says of its folder. NULL if neither. */
const char *cli_label_of(cli *c, const ab_subject *subject);

/* Labels each, and returns the distinct labels as one text, or NULL. */
const char *cli_label_subjects(cli *c, ab_subjects *subjects);

#endif
