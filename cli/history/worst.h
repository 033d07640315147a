/* The worst trees in the history, for `worst` and `refute`. */
#ifndef AB_CLI_HISTORY_WORST_H
#define AB_CLI_HISTORY_WORST_H

#include "cli/cli.h"
#include "db/worst.h"

/* Writes the trees too if --export asks, and the rows then gain `file`. Rows per size have
 * `short_form` in the place of `tree`. */
ab_status cli_find_worst(cli *c, ab_db *db, const ab_worst_filter *filter, bool per_size,
                         ab_rows *rows);

ab_status cli_print_per_size(cli *c, const ab_measure *measure, const ab_rows *rows);

/* Of a row that has `tree` and `model`. */
ab_status cli_short_form(ab_pool *pool, const ab_rows *rows, int row, size_t most,
                         const char **form);

#endif
