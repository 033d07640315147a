/* The worst trees of each subject. Each run keeps its own few, so that merging is a union. */
#ifndef AB_DB_WORST_H
#define AB_DB_WORST_H

#include "db/rows.h"

typedef struct {
  const char *name;
  int kept; /* for each subject */
} ab_measure;

/* "ratio", "time" or "memory"; else NULL. */
const ab_measure *ab_measure_find(const char *name);

typedef struct {
  const ab_measure *measure;
  const char *subject; /* a part of the name, or NULL */
  const char *runs;    /* a list, or NULL for all */
  int64_t limit;
  bool for_each_subject; /* the limit is; else a tree is listed once, under its worst subject */
} ab_worst_filter;

/* Distinct trees, worst first: subject, options, ratio, cpu_seconds, peak_mb, n, model, shape,
 * weighting, run, label and tree_hash. */
ab_status ab_query_worst(ab_pool *pool, ab_db *db, const ab_worst_filter *filter, ab_rows *rows);

/* The tree of such a row, with its vertices in the order in which they were judged. */
ab_status ab_worst_tree(ab_pool *pool, ab_db *db, const ab_rows *worst, int row, const char **tree);

/* Of the pruned runs' trees, keeps only those that are among the worst of the whole history. */
ab_status ab_prune_worst(ab_db *db);

#endif
