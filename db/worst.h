/* The worst trees of each subject. Each run keeps its own few, so that merging is a union. */
#ifndef AB_DB_WORST_H
#define AB_DB_WORST_H

#include "core/instance.h"
#include "db/rows.h"

typedef struct {
  const char *name;
  int kept; /* for each subject */
} ab_measure;

enum {
  AB_MEASURE_RATIO,
  AB_MEASURE_TIME,
  AB_MEASURE_MEMORY,
  AB_MEASURE_TIGHTNESS,
  AB_MEASURE_COUNT
};
extern const ab_measure ab_measures[AB_MEASURE_COUNT];

/* So many of a run's worst trees keep what it takes to explain them. */
enum { AB_EXPLAINED_TREES = 10 };

#define AB_WORST_FIRST "value DESC, n, tree"

/* "ratio", "time", "memory" or "tightness"; else NULL. */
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

/* The worst tree of each subject, model and size, in the same columns and four more: `known`,
 * which is "exactly" or "at least", `tightness`, `work` and `tree`. The limit is not used. */
ab_status ab_query_per_size(ab_pool *pool, ab_db *db, const ab_worst_filter *filter, ab_rows *rows);

/* The `tree` of those and of the ones that an edit has outdated, for a search to start from.
 * `source` is the subject's name without its claim. */
ab_status ab_query_search_seeds(ab_pool *pool, ab_db *db, const ab_measure *measure,
                                const char *source, ab_model model, int max_n, ab_rows *rows);

/* The tree of such a row, with its vertices in the order in which they were judged. */
ab_status ab_worst_tree(ab_pool *pool, ab_db *db, const ab_rows *worst, int row, const char **tree);

/* The untidy text in which a solver with a layout was given that tree, or "" if there was none. */
ab_status ab_worst_input(ab_pool *pool, ab_db *db, const ab_rows *worst, int row,
                         const char **input);

/* Of the pruned runs' trees, keeps only those that are among the worst of the whole history,
 * or the worst of their size. */
ab_status ab_prune_worst(ab_db *db);

#endif
