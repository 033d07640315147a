/* A failure's witness, and the command that shows it again. */
#ifndef AB_CLI_HISTORY_REPRODUCTION_H
#define AB_CLI_HISTORY_REPRODUCTION_H

#include "cli/cli.h"
#include "db/failures.h"

/* Plain "arbisect" only if the shell would find this very program. */
void cli_add_program(ab_text *out);

/* The option that names this history from any folder. */
void cli_add_history(const ab_db *db, ab_text *out);

/* One shell command that reproduces a failure. */
void cli_reproduction(cli *c, const ab_db *db, const ab_failure *failure, ab_text *out);

/* The witness: a tree in native form, or the bytes given to a fuzz target. */
void cli_witness(const ab_failure *failure, ab_text *out);

/* The tree that a check such as `reroot` makes out of the witness. Empty for other checks. */
const char *cli_changed_tree(ab_pool *pool, const ab_failure *failure);

/* Empty unless the witness might still be made smaller. */
const char *cli_shrinking_advice(const cli *c, ab_pool *pool, const ab_failure *failure);

/* Exactly what an outside solver was given when it went wrong. Empty for other subjects. */
const char *cli_solver_input(ab_pool *pool, const ab_failure *failure);

/* A script for the folder `folder`, which holds the witness as `file`. Inside the solver's folder
 * or its repository, it names no place outside. */
void cli_portable_script(cli *c, const ab_db *db, const ab_failure *failure, const char *folder,
                         const char *file, ab_text *out);

/* The witness as the solver was given it, or NULL if that was the tidy form. */
const char *cli_untidy_input(ab_pool *pool, const ab_failure *failure);

/* A remark for a witness that shrinking could not tidy; otherwise empty. */
const char *cli_untidiness(ab_pool *pool, const ab_failure *failure);

#endif
