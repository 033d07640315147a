/* Merging histories, and pruning one. */
#ifndef AB_DB_UPKEEP_H
#define AB_DB_UPKEEP_H

#include "db/database.h"

/* Makes the history the union of itself and the sources, in one transaction. */
ab_status ab_merge(ab_db *db, const char *const *paths, int count, int64_t *new_runs);

typedef struct {
  int64_t outcomes, trees;
} ab_pruned;

/* Drops the passing outcomes of runs that began before `time`, apart from the latest `keep` runs,
 * and the trees that nothing then refers to. Totals, families, the worst trees and failures stay.
 */
ab_status ab_prune(ab_db *db, double time, int64_t keep, bool dry_run, ab_pruned *pruned);

#endif
