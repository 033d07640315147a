/* The questions that the commands put to the history. */
#ifndef AB_DB_QUERIES_H
#define AB_DB_QUERIES_H

#include "db/rows.h"

/* Rows of the view `runs`, newest first. */
ab_status ab_query_runs(ab_pool *pool, ab_db *db, int64_t limit, ab_rows *rows);

/* A list of runs is a JSON array of their numbers. This one comes from text such as "3,4,5", and
 * every run in it must exist. */
ab_status ab_run_list_parse(ab_pool *pool, ab_db *db, const char *text, const char **list);

/* The latest run that judged anything, with the other shards of the same suite. */
ab_status ab_run_list_latest(ab_pool *pool, ab_db *db, const char **list);

/* For each subject: cases, failed, inconclusive, errors, mean_ratio, worst_ratio with its bound and
 * options, seconds, cpu_seconds, peak_mb. */
ab_status ab_query_summary(ab_pool *pool, ab_db *db, const char *runs, ab_rows *rows);

/* Prepares a user's statement, refusing any that could write or reach another file. */
ab_status ab_prepare_read_only(ab_db *db, const char *sql, sqlite3_stmt **statement);

#endif
