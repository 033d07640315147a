/* The revision of a user's solver, and the files that it is made of. */
#ifndef AB_CLI_RECORD_LABEL_H
#define AB_CLI_RECORD_LABEL_H

#include "cli/cli.h"

/* Appends the words of a shell command that name files, as paths from `directory`, if given. */
void cli_files_of_command(ab_pool *pool, const char *command, const char *directory,
                          ab_strings *files);

#endif
