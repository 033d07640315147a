/* The subjects that the options name. There may be several, each with options of its own. */
#ifndef AB_CLI_SUBJECTS_H
#define AB_CLI_SUBJECTS_H

#include "cli/sweep.h"

/* One set for each subject named, or a single set if none is.
 *
 * An option given once holds for every subject for which it has a meaning, except that a claim is
 * then for the user's own subjects alone. One given several times holds for the subject that it
 * follows. */
ab_status cli_subject_flags(cli *c, cli_flag_sets *sets);

ab_status cli_subjects(cli *c, ab_subjects *subjects);

/* Compiles what needs it, so that errors come before anything is recorded. */
ab_status cli_prepare_subjects(cli *c, ab_subjects *subjects);

/* Sets the sizes for generated trees, and says so where --min-n lifts a limit. */
void cli_limit_sizes(cli *c, ab_subjects *subjects);

/* That of the first subject that has one, in which given files may be written; or NULL. */
const char *cli_solver_layout(const ab_subjects *subjects);

#endif
