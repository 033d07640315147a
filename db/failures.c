#include "db/failures.h"

#include "core/text.h"
#include "db/keys.h"

#include <string.h>

static ab_stored_tree tree_in_row(const ab_rows *rows, int row) {
  ab_stored_tree stored = {.model = ab_rows_text(rows, row, "model"),
                           .recipe = ab_rows_text(rows, row, "recipe"),
                           .tree = ab_rows_text(rows, row, "tree")};
  stored.key = ab_witness_key(stored.model, stored.tree, stored.recipe);
  return stored;
}

ab_failure ab_failure_in_row(const ab_rows *rows, int row) {
  return (ab_failure){.id = ab_rows_text(rows, row, "id"),
                      .subject = ab_rows_text(rows, row, "subject"),
                      .check = ab_rows_text(rows, row, "check"),
                      .signature = ab_rows_text(rows, row, "signature"),
                      .status = ab_rows_text(rows, row, "status"),
                      .is_ignored = ab_rows_integer(rows, row, "ignored"),
                      .passes_needed = (int)ab_rows_integer(rows, row, "passes_needed"),
                      .witness = tree_in_row(rows, row),
                      .output = ab_rows_text(rows, row, "output"),
                      .errors = ab_rows_text(rows, row, "stderr"),
                      .on_changed_tree = ab_rows_integer(rows, row, "on_changed_tree"),
                      .was_cut_short = !strcmp(ab_rows_text(rows, row, "shrunk"), "0"),
                      .run = ab_rows_has(rows, "is_shown") ? ab_rows_integer(rows, row, "run") : 0};
}

ab_status ab_failures_in_rows(ab_pool *pool, const ab_rows *rows, ab_failures *failures) {
  for (int row = 0; row < rows->count; row++)
    if (!AB_PUSH(pool, *failures, ab_failure_in_row(rows, row)))
      return AB_NO_MEMORY;
  return AB_OK;
}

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
  ab_text sql = {.pool = pool};
  ab_text_printf(
      &sql,
      "SELECT * FROM %s (?1 IS NULL OR instr(id, ?1) = 1)"
      " AND (?2 IS NULL OR instr(subject, ?2)) AND (?3 IS NULL OR \"check\" = ?3)"
      " AND (?4 IS NULL OR status = ?4 OR (?4 = 'ignored' AND ignored))"
      " AND (?5 IS NULL OR julianday(last_seen) >= julianday(?5))"
      " AND (?6 IS NULL OR julianday(first_seen) < julianday(?6) + (length(?6) = 10))"
      " AND (?7 = 0 OR n <= ?7)"
      " ORDER BY status IN ('fixed', 'withdrawn'), ignored, subject, \"check\", signature",
      filter->run ? "stored_failure WHERE run = ?8 AND" : "failures WHERE");
  AB_TRY(ab_text_status(&sql));
  return ab_rows_query(pool, db, sql.bytes,
                       AB_VALUES(AB_TEXT(filter->id), AB_TEXT(filter->subject),
                                 AB_TEXT(filter->check), AB_TEXT(filter->status),
                                 AB_TEXT(filter->since), AB_TEXT(filter->until),
                                 AB_INT(filter->max_n), AB_INT(filter->run)),
                       rows);
}

ab_status ab_query_ignored(ab_pool *pool, ab_db *db, ab_rows *rows) {
  return ab_rows_query(
      pool, db, "SELECT failure AS id, max(time) FROM stored_ignore GROUP BY 1 HAVING ignored",
      NULL, rows);
}

static ab_status query_trees(ab_pool *pool, ab_db *db, const char *sql, const ab_value *values,
                             ab_stored_trees *trees) {
  ab_rows rows;
  *trees = (ab_stored_trees){0};
  AB_TRY(ab_rows_query(pool, db, sql, values, &rows));
  for (int row = 0; row < rows.count; row++) {
    ab_stored_tree stored = tree_in_row(&rows, row);
    stored.is_original = ab_rows_integer(&rows, row, "original");
    if (!AB_PUSH(pool, *trees, stored))
      return AB_NO_MEMORY;
  }
  return AB_OK;
}

ab_status ab_query_trees(ab_pool *pool, ab_db *db, const char *failure, ab_stored_trees *trees) {
  return query_trees(pool, db,
                     "SELECT min(original) AS original, model, tree, recipe FROM stored_evidence"
                     " WHERE failure = ?1 GROUP BY key ORDER BY 1, n, max(weight), key",
                     AB_VALUES(AB_TEXT(failure)), trees);
}

ab_status ab_query_sightings(ab_pool *pool, ab_db *db, int64_t run, ab_run_sightings *sightings) {
  ab_rows rows;
  *sightings = (ab_run_sightings){0};
  AB_TRY(ab_rows_query(
      pool, db,
      "SELECT failure AS id, check_name AS \"check\", errors AS stderr, '' AS status,"
      " 0 AS ignored, 0 AS passes_needed, * FROM stored_sighting WHERE run = ?1 ORDER BY id",
      AB_VALUES(AB_INT(run)), &rows));
  for (int row = 0; row < rows.count; row++) {
    const char *label = ab_rows_text(&rows, row, "label");
    const ab_run_sighting sighting = {
        ab_failure_in_row(&rows, row),
        {label[0] ? label : NULL, ab_rows_integer(&rows, row, "fingerprint")},
        ab_rows_integer(&rows, row, "wavered")};
    if (!AB_PUSH(pool, *sightings, sighting))
      return AB_NO_MEMORY;
  }
  return AB_OK;
}

ab_status ab_query_flaky_tree(ab_pool *pool, ab_db *db, const char *failure, int64_t run,
                              ab_stored_trees *trees) {
  return query_trees(
      pool, db,
      "SELECT 1 AS original, * FROM stored_original WHERE failure = ?1 AND run = ?2 AND class = ?3"
      " ORDER BY n, weight, key LIMIT 1",
      AB_VALUES(AB_TEXT(failure), AB_INT(run), AB_INT(AB_FLAKY_CLASS)), trees);
}

ab_status ab_query_older_witness(ab_pool *pool, ab_db *db, const char *failure, int64_t run,
                                 ab_stored_trees *trees) {
  return query_trees(
      pool, db,
      "SELECT 0 AS original, older.* FROM stored_sighting own JOIN stored_sighting older USING "
      "(failure)"
      " WHERE failure = ?1 AND own.run = ?2 AND (older.n, older.weight, older.tree, older.recipe)"
      "   < (own.n, own.weight, own.tree, own.recipe) AND older.last_seen >="
      "   (SELECT max(iif(supersedes, first_seen, 0)) FROM stored_sighting WHERE failure = ?1)"
      " ORDER BY older.n, older.weight, older.tree, older.recipe LIMIT 1",
      AB_VALUES(AB_TEXT(failure), AB_INT(run)), trees);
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
