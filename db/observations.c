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

const char *ab_state_name(ab_state state) {
  static const char *const names[] = {"fixed", "lapsed", "withdrawn", "open", "flaky"};
  return names[state];
}

ab_status ab_query_occurrences(ab_pool *pool, ab_db *db, int64_t own, ab_occurrences *occurrences) {
  ab_rows rows;
  *occurrences = (ab_occurrences){0};
  AB_TRY(ab_rows_query(
      pool, db,
      "SELECT failure, uid, key, extent, state, needs, passes_left, is_measured, withdrawn_under"
      " FROM stored_occurrence WHERE state AND run <> ?1 ORDER BY failure",
      AB_VALUES(AB_INT(own)), &rows));
  for (int row = 0; row < rows.count; row++) {
    const ab_occurrence occurrence = {
        .failure = ab_rows_text(&rows, row, "failure"),
        .met_in = ab_rows_text(&rows, row, "uid"),
        .key = ab_rows_integer(&rows, row, "key"),
        .extent = ab_rows_integer(&rows, row, "extent"),
        .state = (ab_state)ab_rows_integer(&rows, row, "state"),
        .passes = (int)ab_rows_integer(&rows, row, "needs"),
        .passes_left = (int)ab_rows_integer(&rows, row, "passes_left"),
        .is_measured = ab_rows_integer(&rows, row, "is_measured"),
        .withdrawn_under = ab_rows_text(&rows, row, "withdrawn_under")};
    if (!AB_PUSH(pool, *occurrences, occurrence))
      return AB_NO_MEMORY;
  }
  return AB_OK;
}

ab_status ab_record_followup(ab_db *db, const ab_observer *observer,
                             const ab_occurrence *occurrence, const ab_followup *followup) {
  const bool concludes = followup->state < AB_MIN(occurrence->state, AB_IS_OPEN);
  return ab_db_execute(db,
                       "INSERT OR IGNORE INTO stored_followup VALUES (?1, ?4, ?5, ?2, ?6, ?7, ?8, "
                       "?9, ?10, ?11);" TOUCH_RUN,
                       AB_VALUES(AB_TEXT(observer->failure), AB_INT(observer->run),
                                 AB_REAL(ab_db_now()), AB_TEXT(occurrence->met_in),
                                 AB_INT(occurrence->key), AB_INT(occurrence->extent),
                                 AB_INT(followup->passes),
                                 AB_TEXT(concludes ? ab_state_name(followup->state) : NULL),
                                 AB_TEXT(followup->recipe), AB_TEXT(observer->identity.label),
                                 AB_INT(followup->looks_the_same)));
}

ab_status ab_query_program(ab_db *db, const ab_observer *observer, ab_program_record *record) {
  ab_pool scratch = {0};
  ab_rows rows;
  const ab_status status =
      ab_rows_query(&scratch, db,
                    "SELECT max(fingerprint = ?2 AND ?2) AS failed, max(wavered AND fingerprint = "
                    "?2 AND label IS ?3) AS wavered,"
                    " max(run = ?4) AS met, (SELECT steady_passes FROM stored_constant) AS passes "
                    "FROM stored_showing WHERE failure = ?1",
                    AB_VALUES(AB_TEXT(observer->failure), AB_INT(observer->identity.fingerprint),
                              AB_TEXT(observer->identity.label), AB_INT(observer->run)),
                    &rows);
  if (status == AB_OK)
    *record = (ab_program_record){
        ab_rows_integer(&rows, 0, "failed"), ab_rows_integer(&rows, 0, "wavered"),
        ab_rows_integer(&rows, 0, "met"), (int)ab_rows_integer(&rows, 0, "passes")};
  return ab_pool_finish(&scratch, status);
}
