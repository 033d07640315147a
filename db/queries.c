#include "db/queries.h"

#include "core/text.h"

#include <stdlib.h>
#include <string.h>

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
      "WITH latest AS (SELECT * FROM stored_run WHERE kind NOT IN ('retest', 'shrink')"
      " ORDER BY started DESC LIMIT 1)"
      " SELECT json_group_array(id) AS list FROM (SELECT r.id, max(r.started) FROM stored_run r, "
      "latest"
      " WHERE r.id = latest.id OR (r.kind = latest.kind AND r.settings = latest.settings"
      " AND r.version = latest.version AND r.label IS latest.label"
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
      " sum(errors) AS errors, round(coalesce((SELECT sum(ratio_sum) / sum(rated) FROM "
      "stored_family f"
      "   WHERE run IN (SELECT value FROM json_each(?1)) AND pruned = 0 AND f.subject = t.subject"
      "   AND family NOT LIKE 'search %'), sum(mean_ratio * rated) / sum(rated)), 4) AS mean_ratio,"
      " round(max(worst_ratio), 4) AS worst_ratio, round(max(iif(place = 1, bound, NULL)), 4) AS "
      "bound,"
      " max(iif(place = 1, options, NULL)) AS options, round(sum(seconds), 2) AS seconds,"
      " round(sum(cpu_seconds), 2) AS cpu_seconds, round(max(peak_mb), 1) AS peak_mb,"
      " (SELECT round(max(value), 6) FROM stored_worst w WHERE run IN (SELECT value FROM "
      "json_each(?1))"
      "   AND w.subject = t.subject AND measure = 'tightness') AS tightness"
      " FROM t GROUP BY subject ORDER BY subject",
      AB_VALUES(AB_TEXT(runs)), rows);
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
