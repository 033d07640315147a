/* Rows are copied between two connections, so a source may be read-only or of an older version. */
#include "db/upkeep.h"

#include "core/number.h"
#include "core/text.h"
#include "db/open.h"
#include "db/rows.h"

#include <stdlib.h>
#include <string.h>

#define RUN_COLUMNS                                                                                \
  "uid, revision, kind, command, settings, seed, shard, version, host, process, started, updated," \
  " seconds, state, pruned, coverage"

static ab_status pump(ab_db *from, sqlite3_stmt *select, ab_db *to, sqlite3_stmt *insert) {
  int code = SQLITE_ROW;
  while ((code = sqlite3_step(select)) == SQLITE_ROW) {
    for (int i = 0; i < sqlite3_column_count(select); i++)
      AB_TRY(ab_db_status(to, sqlite3_bind_value(insert, i + 1, sqlite3_column_value(select, i))));
    AB_TRY(ab_db_step(to, insert, NULL));
  }
  return ab_db_status(from, code);
}

/* `target` is an INSERT up to its VALUES. */
static ab_status copy_rows(ab_db *from, const char *query, const ab_value *values, ab_db *to,
                           const char *target) {
  ab_pool scratch = {0};
  ab_text sql = {.pool = &scratch};
  sqlite3_stmt *select = NULL;
  sqlite3_stmt *insert = NULL;
  ab_status status = ab_db_prepare(from, query, values, &select);
  ab_text_printf(&sql, "%s VALUES (?", target);
  for (int i = 1; i < sqlite3_column_count(select); i++)
    ab_text_add(&sql, ", ?");
  ab_text_char(&sql, ')');
  if (status == AB_OK)
    status = scratch.failed ? AB_NO_MEMORY : ab_db_prepare(to, sql.bytes, NULL, &insert);
  if (status == AB_OK)
    status = pump(from, select, to, insert);
  sqlite3_finalize(select);
  sqlite3_finalize(insert);
  return ab_pool_finish(&scratch, status);
}

static ab_status copy_run(ab_db *source, const ab_rows *runs, int row, ab_db *db) {
  const ab_value *uid = AB_VALUES(AB_TEXT(ab_rows_text(runs, row, "uid")));
  int64_t id = 0;
  int64_t revision = 0;
  AB_TRY(ab_db_integer(db, "SELECT id FROM stored_run WHERE uid = ?1", uid, &id));
  AB_TRY(ab_db_integer(db, "SELECT revision FROM stored_run WHERE uid = ?1", uid, &revision));
  /* A run begun since the sources were listed waits for the next merge. */
  if (!id || revision >= ab_rows_integer(runs, row, "revision"))
    return AB_OK;
  static const char *const copies[][2] = {
      {"SELECT ?2, " RUN_COLUMNS " FROM stored_run WHERE id = ?1", "REPLACE INTO stored_run"},
      {"SELECT ?2, number, position, subject, part, checks, tree, verdict, cost, lower_bound, "
       "optimum,"
       " bound, microseconds FROM stored_outcome WHERE run = ?1",
       "INSERT OR IGNORE INTO stored_outcome"},
      {"SELECT ?2, subject, size, cases, failed, inconclusive, errors, seconds, rated, ratio_sum,"
       " worst_ratio, worst_bound, worst_tree FROM stored_total WHERE run = ?1",
       "REPLACE INTO stored_total"},
      {"SELECT failure, ?2, subject, check_name, count, first_seen, last_seen, n, weight, model, "
       "tree,"
       " recipe, expected, observed, target, queries FROM stored_sighting WHERE run = ?1",
       "REPLACE INTO stored_sighting"},
      {"SELECT failure, ?2, time, status FROM stored_retest WHERE run = ?1",
       "REPLACE INTO stored_retest"}};
  const ab_value *ids = AB_VALUES(AB_INT(ab_rows_integer(runs, row, "id")), AB_INT(id));
  for (int i = 0; i < AB_COUNT(copies); i++)
    AB_TRY(copy_rows(source, copies[i][0], ids, db, copies[i][1]));
  return AB_OK;
}

static ab_status copy_history(ab_pool *scratch, ab_db *source, ab_db *db) {
  const int before = sqlite3_total_changes(db->handle);
  ab_rows runs;
  AB_TRY(ab_db_execute(source, "BEGIN", NULL));
  AB_TRY(ab_rows_query(scratch, source, "SELECT id, uid, revision FROM stored_run", NULL, &runs));
  for (int row = 0; row < runs.count; row++)
    AB_TRY(copy_run(source, &runs, row, db));
  if (sqlite3_total_changes(db->handle) == before)
    return AB_OK;
  AB_TRY(copy_rows(source, "SELECT * FROM stored_label", NULL, db,
                   "INSERT OR IGNORE INTO stored_label"));
  return copy_rows(source,
                   "SELECT NULL, hash, unrooted_hash, n, model, scale, tree FROM stored_tree", NULL,
                   db, "INSERT OR IGNORE INTO stored_tree");
}

static ab_status copy_source(ab_db *source, ab_db *db) {
  ab_pool scratch = {0};
  AB_TRY(ab_db_execute(db, "BEGIN IMMEDIATE", NULL));
  return ab_pool_finish(&scratch, ab_db_end(db, copy_history(&scratch, source, db)));
}

static ab_status list_runs(ab_db *source, ab_db *db) {
  int64_t sound = 0;
  AB_TRY(
      ab_db_integer(source, "SELECT quick_check = 'ok' FROM pragma_quick_check(1)", NULL, &sound));
  if (!sound)
    return AB_FAIL(db->error, AB_IO_ERROR, "%s: the database is corrupt", source->path);
  return copy_rows(source, "SELECT " RUN_COLUMNS " FROM stored_run", NULL, db,
                   "INSERT INTO incoming");
}

static ab_status for_each_source(ab_db *db, const char *const *paths, int count,
                                 ab_status (*visit)(ab_db *source, ab_db *db)) {
  ab_status status = AB_OK;
  for (int i = 0; i < count && status == AB_OK; i++) {
    ab_db source;
    status = ab_db_open(&source, paths[i], AB_DB_READ, db->error);
    if (status == AB_OK)
      status = visit(&source, db);
    ab_db_close(&source);
  }
  return status;
}

/* New runs are numbered by when they began, whatever the order of the sources. Each starts as an
 * empty, unfinished revision, which its copy then replaces. */
ab_status ab_merge(ab_db *db, const char *const *paths, int count, int64_t *new_runs) {
  AB_TRY(ab_db_execute(db,
                       "DROP TABLE IF EXISTS temp.incoming;"
                       "CREATE TEMP TABLE incoming AS SELECT " RUN_COLUMNS
                       " FROM stored_run WHERE 0",
                       NULL));
  AB_TRY(for_each_source(db, paths, count, list_runs));
  AB_TRY(ab_db_execute(db,
                       "UPDATE incoming SET revision = -1, state = 'unfinished';"
                       "INSERT OR IGNORE INTO stored_run (" RUN_COLUMNS ")"
                       " SELECT * FROM incoming ORDER BY started, uid",
                       NULL));
  *new_runs = sqlite3_changes(db->handle);
  return for_each_source(db, paths, count, copy_source);
}
