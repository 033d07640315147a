#include "db/upkeep.h"
#include "db/worst.h"

/* A run that may still be writing is left alone: it needs its outcomes to resume. */
#define OLD_RUNS                                                                                   \
  "SELECT id FROM stored_run WHERE started < ?1 AND (state <> 'unfinished' OR updated < ?3 - "     \
  "3600)"                                                                                          \
  " AND id NOT IN (SELECT id FROM stored_run ORDER BY started DESC LIMIT ?2)"

static ab_status drop_rows(ab_db *db, const ab_value *values, ab_pruned *pruned) {
  AB_TRY(ab_db_execute(
      db,
      "UPDATE stored_run SET pruned = 1 WHERE id IN (" OLD_RUNS ");"
      "REPLACE INTO stored_pruned_total"
      " SELECT * FROM stored_total WHERE run IN (" OLD_RUNS ");"
      "REPLACE INTO stored_family SELECT run, 1, subject, family, cases, failed, rated,"
      " ratio_sum, worst_ratio, cpu_seconds, inverse_sum FROM stored_family"
      " WHERE pruned = 0 AND run IN (" OLD_RUNS ");"
      "DELETE FROM stored_outcome WHERE verdict = 1 AND run IN (" OLD_RUNS ")",
      values));
  pruned->outcomes = sqlite3_changes64(db->handle);
  AB_TRY(ab_prune_worst(db));
  AB_TRY(ab_db_execute(db,
                       "DELETE FROM stored_tree WHERE hash NOT IN"
                       " (SELECT tree FROM stored_outcome UNION SELECT worst_tree FROM stored_total"
                       " UNION SELECT tree FROM stored_worst)",
                       NULL));
  pruned->trees = sqlite3_changes64(db->handle);
  return AB_OK;
}

ab_status ab_prune(ab_db *db, double time, int64_t keep, bool dry_run, ab_pruned *pruned) {
  *pruned = (ab_pruned){0};
  AB_TRY(ab_db_execute(db, "BEGIN IMMEDIATE", NULL));
  const ab_status status =
      drop_rows(db, AB_VALUES(AB_REAL(time), AB_INT(keep), AB_REAL(ab_db_now())), pruned);
  if (dry_run && status == AB_OK)
    return ab_db_execute(db, "ROLLBACK", NULL);
  AB_TRY(ab_db_end(db, status));
  return pruned->outcomes ? ab_db_execute(db, "VACUUM; PRAGMA wal_checkpoint(TRUNCATE)", NULL)
                          : AB_OK;
}
