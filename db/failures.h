/* Stored failures: finding them and their trees, and noting what is ignored. */
#ifndef AB_DB_FAILURES_H
#define AB_DB_FAILURES_H

#include "core/identity.h"
#include "db/rows.h"

typedef struct {
  int64_t key;
  bool is_original; /* as it was found, and never a run's witness */
  const char *model, *recipe;
  const char *tree; /* empty if the recipe holds a fuzzer's bytes instead */
} ab_stored_tree;

typedef struct {
  const char *id, *subject, *check, *signature, *status;
  bool is_ignored;
  int passes_needed;
  ab_stored_tree witness;
  const char *output, *errors;         /* what the solver wrote for that */
  bool on_changed_tree, was_cut_short; /* the latter in shrinking */
  int64_t run; /* whose witness it is, if another may be shown by default; else 0 */
} ab_failure;

/* A failure as one run met it. It has no status. */
typedef struct {
  ab_failure failure;
  ab_identity identity;
  bool flaky;
} ab_run_sighting;

typedef AB_LIST(ab_stored_tree) ab_stored_trees;
typedef AB_LIST(ab_failure) ab_failures;
typedef AB_LIST(ab_run_sighting) ab_run_sightings;

/* From rows of the view `failures`. The second appends them all. */
ab_failure ab_failure_in_row(const ab_rows *rows, int row);
ab_status ab_failures_in_rows(ab_pool *pool, const ab_rows *rows, ab_failures *failures);

/* NULL and 0 leave a filter off. */
typedef struct {
  const char *id; /* or the start of one */
  const char *subject, *check, *status;
  const char *since, *until; /* ISO dates or times, in UTC */
  int64_t max_n;
  int64_t run; /* seen in this run, whose own witness is then given */
} ab_failure_filter;

/* Rows of the view `failures`, open ones first, then ignored ones. */
ab_status ab_query_failures(ab_pool *pool, ab_db *db, const ab_failure_filter *filter,
                            ab_rows *rows);

/* The id of each failure that is ignored. */
ab_status ab_query_ignored(ab_pool *pool, ab_db *db, ab_rows *rows);

/* Every distinct tree stored for a failure: the witnesses and then the originals, each by size. */
ab_status ab_query_trees(ab_pool *pool, ab_db *db, const char *failure, ab_stored_trees *trees);

ab_status ab_query_sightings(ab_pool *pool, ab_db *db, int64_t run, ab_run_sightings *sightings);

/* The smallest of a run's trees that failed in this way and then passed, if there is one. */
ab_status ab_query_flaky_tree(ab_pool *pool, ab_db *db, const char *failure, int64_t run,
                              ab_stored_trees *trees);

/* The witness of an earlier run that would be shown in place of this run's, if there is one. */
ab_status ab_query_older_witness(ab_pool *pool, ab_db *db, const char *failure, int64_t run,
                                 ab_stored_trees *trees);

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
