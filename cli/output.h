/* Tables, JSON lines, CSV and the progress bar. */
#ifndef AB_CLI_OUTPUT_H
#define AB_CLI_OUTPUT_H

#include "cli/cli.h"
#include "db/rows.h"
#include "formats/picture/picture.h"

/* Prints a text, or writes it to a file if `path` is given and is not "-". */
ab_status cli_emit(cli *c, const char *path, const ab_text *text);

/* The members of one row, without the braces. */
void cli_row_members(const ab_rows *rows, int row, ab_text *out);

/* The rows as an array, under this key and after a comma. */
void cli_rows_member(const char *key, const ab_rows *rows, ab_text *out);

/* As JSON lines or CSV if the options ask, and else as a table of the `shown` columns: their names
 * between spaces, or NULL for all. */
ab_status cli_print_rows(cli *c, const ab_rows *rows, const char *shown, bool with_header);

/* Draws on standard error if that is a terminal; `share` runs from 0 to 1. */
void cli_show_progress(double share, const char *format, ...) AB_PRINTF(2, 3);
void cli_clear_progress(void);

/* One line of a picture as indented text, without its end. */
void cli_outline_row(const ab_picture *picture, int v, ab_text *out);

/* Users' text, made safe for a terminal. */
const char *cli_visible(ab_pool *pool, const char *text);

#endif
