/* A failure's witness, and the command that shows it again. */
#ifndef AB_CLI_RECORD_REPRODUCTION_H
#define AB_CLI_RECORD_REPRODUCTION_H

#include "cli/cli.h"
#include "db/rows.h"

/* One shell command that reproduces a row of the view `failures`. */
void cli_reproduction(cli *c, const ab_db *db, const ab_rows *failures, int row, ab_text *out);

/* The witness: a tree in native form, or the bytes given to a fuzz target. */
void cli_witness(const ab_rows *failures, int row, ab_text *out);

/* Exactly what an outside solver is given for the witness. Empty for other subjects. */
const char *cli_solver_input(ab_pool *pool, const ab_rows *failures, int row);

#endif
