#include "db/queries.h"

#include "core/text.h"

#include <stdlib.h>
#include <string.h>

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
      " AND (?4 IS NULL OR status = ?4) AND (?5 IS NULL OR julianday(last_seen) >= julianday(?5))"
      " AND (?6 IS NULL OR julianday(first_seen) < julianday(?6) + (length(?6) = 10))"
      " AND (?7 = 0 OR n <= ?7) AND (?8 = 0 OR id IN (SELECT id FROM sightings WHERE run = ?8))"
      " ORDER BY status = 'fixed', subject, \"check\"",
      AB_VALUES(AB_TEXT(filter->id), AB_TEXT(filter->subject), AB_TEXT(filter->check),
                AB_TEXT(filter->status), AB_TEXT(filter->since), AB_TEXT(filter->until),
                AB_INT(filter->max_n), AB_INT(filter->run)),
      rows);
}

ab_status ab_query_witnesses(ab_pool *pool, ab_db *db, const char *failure, ab_rows *rows) {
  return ab_rows_query(pool, db,
                       "SELECT model, tree, recipe FROM stored_sighting WHERE failure = ?1"
                       " GROUP BY 1, 2, 3 ORDER BY min(n), min(weight)",
                       AB_VALUES(AB_TEXT(failure)), rows);
}

ab_status ab_query_sightings(ab_pool *pool, ab_db *db, int64_t run, ab_rows *rows) {
  return ab_rows_query(pool, db, "SELECT * FROM sightings WHERE run = ?1 ORDER BY id",
                       AB_VALUES(AB_INT(run)), rows);
}

ab_status ab_record_retest(ab_db *db, const char *failure, int64_t run, const char *status) {
  return ab_db_execute(
      db, "INSERT OR REPLACE INTO stored_retest VALUES (?, ?, ?, ?)",
      AB_VALUES(AB_TEXT(failure), AB_INT(run), AB_REAL(ab_db_now()), AB_TEXT(status)));
}

ab_status ab_query_runs(ab_pool *pool, ab_db *db, int64_t limit, ab_rows *rows) {
  return ab_rows_query(pool, db,
                       "SELECT runs.* FROM runs JOIN stored_run r USING (id)"
                       " ORDER BY r.started DESC, id DESC LIMIT ?1",
                       AB_VALUES(AB_INT(limit ? limit : -1)), rows);
}

ab_status ab_run_list_parse(ab_pool *pool, ab_db *db, const char *text, const char **list) {
  ab_text json = {.pool = pool};
  for (const char *at = text;; at++) {
    const size_t digits = strspn(at, "0123456789");
    const int64_t id = digits && digits < 18 ? strtoll(at, NULL, 10) : 0;
    int64_t exists = 0;
    at += digits;
    AB_TRY(ab_db_integer(db, "SELECT 1 FROM stored_run WHERE id = ?1", AB_VALUES(AB_INT(id)),
                         &exists));
    if (!exists || (*at && *at != ','))
      return AB_FAIL(db->error, AB_BAD_INPUT, "%s has no run '%.80s'; 'arbisect runs' lists them",
                     db->path, text);
    ab_text_printf(&json, "%c%lld", json.length ? ',' : '[', (long long)id);
    if (!*at)
      break;
  }
  ab_text_char(&json, ']');
  *list = json.bytes;
  return ab_text_status(&json);
}

ab_status ab_run_list_latest(ab_pool *pool, ab_db *db, const char **list) {
  ab_rows rows;
  AB_TRY(ab_rows_query(
      pool, db,
      "WITH latest AS (SELECT * FROM stored_run WHERE kind <> 'retest' ORDER BY started DESC LIMIT "
      "1)"
      " SELECT json_group_array(id) AS list FROM (SELECT r.id, max(r.started) FROM stored_run r, "
      "latest"
      " WHERE r.id = latest.id OR (r.kind = latest.kind AND r.settings = latest.settings"
      " AND r.seed = latest.seed AND substr(r.shard, instr(r.shard, '/'))"
      " = substr(latest.shard, instr(latest.shard, '/'))) GROUP BY r.shard)",
      NULL, &rows));
  *list = ab_rows_text(&rows, 0, "list");
  return AB_OK;
}

ab_status ab_query_summary(ab_pool *pool, ab_db *db, const char *runs, ab_rows *rows) {
  return ab_rows_query(
      pool, db,
      "WITH t AS (SELECT *, row_number() OVER (PARTITION BY subject"
      "   ORDER BY worst_ratio DESC, bound, options) AS place"
      "   FROM totals WHERE run IN (SELECT value FROM json_each(?1)))"
      " SELECT subject, sum(cases) AS cases, sum(failed) AS failed, sum(inconclusive) AS "
      "inconclusive,"
      " sum(errors) AS errors, round(sum(mean_ratio * rated) / sum(rated), 4) AS mean_ratio,"
      " round(max(worst_ratio), 4) AS worst_ratio, round(max(iif(place = 1, bound, NULL)), 4) AS "
      "bound,"
      " max(iif(place = 1, options, NULL)) AS options, round(sum(seconds), 2) AS seconds"
      " FROM t GROUP BY subject ORDER BY subject",
      AB_VALUES(AB_TEXT(runs)), rows);
}

/* Ratios and times are compared only over the sizes and options that both sides ran, weighted
 * alike. A failure counts as gone only if its subject ran again. */
ab_status ab_query_changes(ab_pool *pool, ab_db *db, const char *before, const char *after,
                           ab_rows *rows) {
  return ab_rows_query(
      pool, db,
      "WITH side AS (SELECT 0 AS later, value AS run FROM json_each(?1)"
      "   UNION SELECT 1, value FROM json_each(?2)),"
      " seen AS (SELECT id, subject, \"check\", sum(iif(later, 0, count)) AS before,"
      "   sum(iif(later, count, 0)) AS after FROM sightings JOIN side USING (run) GROUP BY id),"
      " t AS (SELECT later, subject, options, size, sum(cases) AS cases, sum(seconds) AS seconds,"
      "   max(worst_ratio) AS worst, sum(mean_ratio * rated) / sum(rated) AS mean"
      "   FROM totals JOIN side USING (run) GROUP BY 1, 2, 3, 4),"
      " pair AS (SELECT a.subject, max(a.worst) AS worst_before, max(b.worst) AS worst_after,"
      "   sum(a.mean * b.cases) / sum(iif(a.mean AND b.mean, b.cases, 0)) AS mean_before,"
      "   sum(b.mean * b.cases) / sum(iif(a.mean AND b.mean, b.cases, 0)) AS mean_after,"
      "   sum(a.seconds / a.cases * b.cases) AS time_before, sum(b.seconds) AS time_after"
      "   FROM t a JOIN t b USING (subject, options, size)"
      "   WHERE NOT a.later AND b.later AND (a.mean IS NULL) = (b.mean IS NULL) GROUP BY 1)"
      " SELECT CASE WHEN NOT before THEN 'new failure' WHEN after THEN 'still failing'"
      "   WHEN subject = 'harness' OR subject IN (SELECT subject FROM t WHERE later) THEN 'fixed'"
      "   ELSE 'not run' END AS change, subject, \"check\" AS detail, before, after, id FROM seen"
      " UNION ALL SELECT 'ratio regression', subject, 'worst ratio', round(worst_before, 4),"
      "   round(worst_after, 4), NULL FROM pair WHERE worst_after > 1.05 * worst_before"
      " UNION ALL SELECT 'ratio regression', subject, 'mean ratio', round(mean_before, 4),"
      "   round(mean_after, 4), NULL FROM pair WHERE mean_after > 1.01 * mean_before"
      " UNION ALL SELECT 'time regression', subject, 'seconds', round(time_before, 3),"
      "   round(time_after, 3), NULL FROM pair WHERE time_after > 1.5 * time_before + 0.1"
      " ORDER BY 1, 2, 3",
      AB_VALUES(AB_TEXT(before), AB_TEXT(after)), rows);
}

ab_status ab_prepare_read_only(ab_db *db, const char *sql, sqlite3_stmt **statement) {
  sqlite3_stmt *second = NULL;
  const char *rest = NULL;
  sqlite3_limit(db->handle, SQLITE_LIMIT_ATTACHED, 0);
  AB_TRY(ab_db_execute(db, "PRAGMA query_only = ON", NULL));
  AB_TRY(ab_db_status(db, sqlite3_prepare_v2(db->handle, sql, -1, statement, &rest)));
  const bool several =
      sqlite3_prepare_v2(db->handle, rest, -1, &second, NULL) != SQLITE_OK || second;
  sqlite3_finalize(second);
  if (!*statement || several)
    return AB_FAIL(db->error, AB_BAD_INPUT, "give exactly one SQL statement");
  if (!sqlite3_stmt_readonly(*statement) || !sqlite3_column_count(*statement))
    return AB_FAIL(db->error, AB_BAD_INPUT, "'sql' is read-only, and runs only queries");
  return AB_OK;
}
