/* Stored failures: finding them and their trees, and noting retests and what is ignored. */
#ifndef AB_DB_FAILURES_H
#define AB_DB_FAILURES_H

#include "db/rows.h"

/* NULL and 0 leave a filter off. */
typedef struct {
  const char *id; /* or the start of one */
  const char *subject, *check, *status;
  const char *since, *until; /* ISO dates or times, in UTC */
  int64_t max_n;
  int64_t run; /* seen in this run */
} ab_failure_filter;

/* Rows of the view `failures`, open ones first, then ignored ones. */
ab_status ab_query_failures(ab_pool *pool, ab_db *db, const ab_failure_filter *filter,
                            ab_rows *rows);

/* The id of each failure that is ignored. */
ab_status ab_query_ignored(ab_pool *pool, ab_db *db, ab_rows *rows);

/* Every distinct tree stored for a failure: key, original, model, tree, recipe. The one with
 * `first_key` comes first, then the other witnesses and then the originals, each by size. */
ab_status ab_query_witnesses(ab_pool *pool, ab_db *db, const char *failure, int64_t first_key,
                             ab_rows *rows);

/* Rows of the view `sightings` for one run. */
ab_status ab_query_sightings(ab_pool *pool, ab_db *db, int64_t run, ab_rows *rows);

/* The failure's row of the view `failures`, unless its witness is also this run's. */
ab_status ab_query_older_witness(ab_pool *pool, ab_db *db, const char *failure, int64_t run,
                                 ab_rows *rows);

/* Adds to the run's witness what the subject said, and two strategy files, which may be NULL. */
ab_status ab_explain_sighting(ab_db *db, const char *failure, int64_t run, const char *output,
                              const char *strategy, const char *better);

/* Notes that the failure's witnesses from before this run may no longer show it. */
ab_status ab_supersede_witnesses(ab_db *db, const char *failure, int64_t run);

typedef struct {
  const char *failure;
  int64_t run;
  const char *status;           /* fixed, open, flaky or masked */
  const char *label, *stand_in; /* may be NULL */
  int64_t keys;                 /* the sum of those of the trees that were to be run */
} ab_retest_row;

ab_status ab_record_retest(ab_db *db, const ab_retest_row *row);

/* `why` may be NULL. */
ab_status ab_record_ignore(ab_db *db, const char *failure, bool ignored, const char *why);

#endif
