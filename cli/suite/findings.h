/* What a search has found, in words. */
#ifndef AB_CLI_SUITE_FINDINGS_H
#define AB_CLI_SUITE_FINDINGS_H

#include "db/database.h"
#include "harness/suite/sink.h"

/* On a terminal it draws a bar. Elsewhere it prints a line now and then, and counts them in
 * `lines`. */
void cli_show_search_progress(const ab_suite *suite, const ab_progress *progress, double elapsed,
                              double seconds, int *lines);

/* Appends lines on the worst tree, on how the records grow with the size, and on whether more time
 * would be likely to raise them. */
ab_status cli_describe_search(ab_db *db, int64_t run, const ab_search *search, ab_text *out);

#endif
