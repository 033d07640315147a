#include "db/failures.h"
#include "db/keys.h"

static ab_status require_time(ab_db *db, const char *text) {
  int64_t valid = 0;
  AB_TRY(ab_db_integer(db, "SELECT ?1 IS NULL OR (julianday(?1) AND ?1 LIKE '____-__-__%')",
                       AB_VALUES(AB_TEXT(text)), &valid));
  return valid ? AB_OK
               : AB_FAIL(db->error, AB_BAD_INPUT,
                         "'%.80s' is not a date such as 2026-01-31 or 2026-01-31T08:00", text);
}

ab_status ab_query_failures(ab_pool *pool, ab_db *db, const ab_failure_filter *filter,
                            ab_rows *rows) {
  AB_TRY(require_time(db, filter->since));
  AB_TRY(require_time(db, filter->until));
  return ab_rows_query(
      pool, db,
      "SELECT * FROM failures WHERE (?1 IS NULL OR instr(id, ?1) = 1)"
      " AND (?2 IS NULL OR instr(subject, ?2)) AND (?3 IS NULL OR \"check\" = ?3)"
      " AND (?4 IS NULL OR status = ?4 OR (?4 = 'ignored' AND ignored))"
      " AND (?5 IS NULL OR julianday(last_seen) >= julianday(?5))"
      " AND (?6 IS NULL OR julianday(first_seen) < julianday(?6) + (length(?6) = 10))"
      " AND (?7 = 0 OR n <= ?7) AND (?8 = 0 OR id IN (SELECT id FROM sightings WHERE run = ?8))"
      " ORDER BY status = 'fixed', ignored, subject, \"check\", signature",
      AB_VALUES(AB_TEXT(filter->id), AB_TEXT(filter->subject), AB_TEXT(filter->check),
                AB_TEXT(filter->status), AB_TEXT(filter->since), AB_TEXT(filter->until),
                AB_INT(filter->max_n), AB_INT(filter->run)),
      rows);
}

ab_status ab_query_ignored(ab_pool *pool, ab_db *db, ab_rows *rows) {
  return ab_rows_query(
      pool, db, "SELECT failure AS id, max(time) FROM stored_ignore GROUP BY 1 HAVING ignored",
      NULL, rows);
}

ab_status ab_query_witnesses(ab_pool *pool, ab_db *db, const char *failure, int64_t first_key,
                             ab_rows *rows) {
  return ab_rows_query(
      pool, db,
      "SELECT key, min(original) AS original, model, tree, recipe FROM stored_evidence"
      " WHERE failure = ?1 GROUP BY key ORDER BY key <> ?2, 2, n, max(weight), key",
      AB_VALUES(AB_TEXT(failure), AB_INT(first_key)), rows);
}

ab_status ab_query_sightings(ab_pool *pool, ab_db *db, int64_t run, ab_rows *rows) {
  return ab_rows_query(pool, db,
                       "SELECT failure AS id, check_name AS \"check\", * FROM stored_sighting"
                       " WHERE run = ?1 ORDER BY id",
                       AB_VALUES(AB_INT(run)), rows);
}

ab_status ab_query_wavering_tree(ab_pool *pool, ab_db *db, const char *failure, int64_t run,
                                 ab_rows *rows) {
  return ab_rows_query(
      pool, db,
      "SELECT * FROM stored_original WHERE failure = ?1 AND run = ?2 AND class = ?3"
      " ORDER BY n, weight, key LIMIT 1",
      AB_VALUES(AB_TEXT(failure), AB_INT(run), AB_INT(AB_WAVERING_CLASS)), rows);
}

ab_status ab_query_older_witness(ab_pool *pool, ab_db *db, const char *failure, int64_t run,
                                 ab_rows *rows) {
  return ab_rows_query(pool, db,
                       "SELECT * FROM failures WHERE id = ?1 AND (tree, recipe) NOT IN"
                       " (SELECT tree, recipe FROM sightings WHERE id = ?1 AND run = ?2)",
                       AB_VALUES(AB_TEXT(failure), AB_INT(run)), rows);
}

ab_status ab_annotate_witness(ab_db *db, const char *failure, int64_t run,
                              const ab_witness_notes *notes) {
  return ab_db_execute(
      db,
      "UPDATE stored_sighting SET shrunk = max(shrunk, ?3), strategy = ?5,"
      " output = coalesce(?4, output), better = ?6 WHERE failure = ?1 AND run = ?2",
      AB_VALUES(AB_TEXT(failure), AB_INT(run), AB_INT(notes->shrunk), AB_TEXT(notes->output),
                AB_TEXT(notes->strategy), AB_TEXT(notes->better)));
}

ab_status ab_supersede_witnesses(ab_db *db, const char *failure, int64_t run) {
  return ab_db_execute(db,
                       "UPDATE stored_sighting SET supersedes = 1 WHERE failure = ?1 AND run = ?2",
                       AB_VALUES(AB_TEXT(failure), AB_INT(run)));
}

ab_status ab_record_ignore(ab_db *db, const char *failure, bool ignored, const char *why) {
  /* It must come last even after a merge from a machine whose clock is ahead. */
  return ab_db_execute(
      db,
      "REPLACE INTO stored_ignore SELECT ?1, max(?2, coalesce(max(time), 0) + 1e-6), ?3, ?4"
      " FROM stored_ignore WHERE failure = ?1",
      AB_VALUES(AB_TEXT(failure), AB_REAL(ab_db_now()), AB_INT(ignored), AB_TEXT(why)));
}
