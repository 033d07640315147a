#include "db/observations.h"

#define TOUCH_RUN "UPDATE stored_run SET revision = revision + 1, updated = ?3 WHERE id = ?2"

static ab_status insert(ab_db *db, const char *sql, const ab_value *values) {
  AB_TRY(ab_db_execute(db, "BEGIN IMMEDIATE", NULL));
  return ab_db_end(db, ab_db_execute(db, sql, values));
}

ab_status ab_record_observation(ab_db *db, const ab_observer *observer,
                                const ab_observation *seen) {
  return insert(db,
                "REPLACE INTO stored_observation"
                " VALUES (?1, ?7, ?3, ?2, ?4, ?5, ?6, ?8, ?9, ?10);" TOUCH_RUN,
                AB_VALUES(AB_TEXT(observer->failure), AB_INT(observer->run), AB_REAL(ab_db_now()),
                          AB_INT(observer->identity.fingerprint), AB_TEXT(observer->identity.label),
                          AB_TEXT(observer->stand_in), AB_INT(seen->key), AB_INT(seen->passed),
                          AB_INT(seen->failed), AB_TEXT(seen->masked_by)));
}

ab_status ab_record_retest(ab_db *db, const ab_observer *observer, const char *conclusion) {
  return insert(db, "REPLACE INTO stored_retest VALUES (?1, ?2, ?3, ?4, ?5, ?6, NULL);" TOUCH_RUN,
                AB_VALUES(AB_TEXT(observer->failure), AB_INT(observer->run), AB_REAL(ab_db_now()),
                          AB_TEXT(conclusion), AB_TEXT(observer->identity.label),
                          AB_TEXT(observer->stand_in)));
}

ab_status ab_query_standing(ab_pool *pool, ab_db *db, const char *failure,
                            ab_failure_standing *standing) {
  ab_rows rows;
  AB_TRY(ab_rows_query(pool, db,
                       "SELECT status, measured_key, looks_the_same,"
                       " max(steady_needs, iif(luck_left > 0, luck_needs, 0)) AS passes,"
                       " CAST(max(steady_left, luck_left) AS INTEGER) AS passes_left"
                       " FROM stored_standing WHERE failure = ?1",
                       AB_VALUES(AB_TEXT(failure)), &rows));
  if (!rows.count)
    return AB_FAIL(db->error, AB_IO_ERROR, "%s: the failure %s is gone", db->path, failure);
  *standing = (ab_failure_standing){
      ab_rows_text(&rows, 0, "status"), ab_rows_integer(&rows, 0, "measured_key"),
      (int)ab_rows_integer(&rows, 0, "passes"), (int)ab_rows_integer(&rows, 0, "passes_left"),
      ab_rows_integer(&rows, 0, "looks_the_same")};
  return AB_OK;
}

ab_status ab_has_wavered(ab_db *db, const ab_observer *observer, bool *wavered) {
  int64_t found = 0;
  AB_TRY(ab_db_integer(db,
                       "SELECT 1 FROM stored_showing"
                       " WHERE failure = ?1 AND wavered AND fingerprint = ?2 AND label IS ?3",
                       AB_VALUES(AB_TEXT(observer->failure), AB_INT(observer->identity.fingerprint),
                                 AB_TEXT(observer->identity.label)),
                       &found));
  *wavered = found;
  return AB_OK;
}
