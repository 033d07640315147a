/* Stored failures: finding them and their trees, and noting what is ignored. */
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

/* One run's sightings: id, check, signature, key, model, tree, recipe, output, on_changed_tree,
 * wavered, label and fingerprint. */
ab_status ab_query_sightings(ab_pool *pool, ab_db *db, int64_t run, ab_rows *rows);

/* The smallest of a run's trees that failed in this way and then passed: key, model, tree, recipe.
 */
ab_status ab_query_wavering_tree(ab_pool *pool, ab_db *db, const char *failure, int64_t run,
                                 ab_rows *rows);

/* The failure's row of the view `failures`, unless its witness is also this run's. */
ab_status ab_query_older_witness(ab_pool *pool, ab_db *db, const char *failure, int64_t run,
                                 ab_rows *rows);

/* What a run learns of its witness once that is settled. Each text may be NULL. */
typedef struct {
  bool shrunk;
  const char *output;            /* the whole of what the sighting has the start of */
  const char *strategy, *better; /* as strategy files */
} ab_witness_notes;

ab_status ab_annotate_witness(ab_db *db, const char *failure, int64_t run,
                              const ab_witness_notes *notes);

/* Notes that the failure's witnesses from before this run may no longer show it. */
ab_status ab_supersede_witnesses(ab_db *db, const char *failure, int64_t run);

/* `why` may be NULL. */
ab_status ab_record_ignore(ab_db *db, const char *failure, bool ignored, const char *why);

#endif
