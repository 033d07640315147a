/* A failure's witness, and the command that shows it again. */
#ifndef AB_CLI_HISTORY_REPRODUCTION_H
#define AB_CLI_HISTORY_REPRODUCTION_H

#include "cli/cli.h"
#include "db/rows.h"

/* One shell command that reproduces a row of the view `failures`. */
void cli_reproduction(cli *c, const ab_db *db, const ab_rows *failures, int row, ab_text *out);

/* The witness: a tree in native form, or the bytes given to a fuzz target. */
void cli_witness(const ab_rows *failures, int row, ab_text *out);

/* The tree that a check such as `reroot` makes out of the witness. Empty for other checks. */
const char *cli_changed_tree(ab_pool *pool, const ab_rows *failures, int row);

/* Empty unless the witness might still be made smaller. */
const char *cli_shrinking_advice(const cli *c, ab_pool *pool, const ab_rows *failures, int row);

/* Exactly what an outside solver was given when it went wrong. Empty for other subjects. */
const char *cli_solver_input(ab_pool *pool, const ab_rows *failures, int row);

#endif
