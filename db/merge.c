/* Rows are copied between two connections, so a source may be read-only or of an older version.
 *
 * Where both sides hold a row, each rule below keeps the greater by an order on the contents alone.
 * That is what makes merging commutative, associative and idempotent. Totals are sums, so those of
 * a run whose copies differ are counted again. */
#include "db/upkeep.h"

#include "core/text.h"
#include "db/batch.h"
#include "db/open.h"
#include "db/rows.h"
#include "db/sightings.h"

#include <string.h>
#include <sys/stat.h>

#define RUN_COLUMNS                                                                                \
  "uid, revision, kind, command, settings, seed, shard, version, host, process, started, updated," \
  " seconds, state, pruned, coverage, label, trouble, doubt, executions, tolerance, verdict,"      \
  " reason, recounted, fingerprint, remark"
#define OUTCOME_COLUMNS                                                                            \
  "verdict, microseconds, subject, part, checks, tree, cost, lower_bound, optimum, bound, "        \
  "stopped,"                                                                                       \
  " cpu_microseconds, peak_kb"
#define TOTAL_COLUMNS                                                                              \
  "subject, size, cases, failed, inconclusive, errors, seconds, rated, ratio_sum, worst_ratio,"    \
  " worst_bound, worst_tree, cpu_seconds, peak_kb"
#define WITNESS_COLUMNS                                                                            \
  "n, weight, tree, recipe, model, key, expected, observed, errors, target, queries, output,"      \
  " strategy, better, shrunk, on_changed_tree"
#define SIGHTING_COLUMNS                                                                           \
  "failure, subject, check_name, signature, of_solver, label, fingerprint, count, first_seen, "    \
  "last_seen,"                                                                                     \
  " supersedes, wavered, " WITNESS_COLUMNS

/* Of two totals, each of which may lack cases that the other has. */
#define KEEP_GREATER_TOTAL                                                                         \
  " ON CONFLICT DO UPDATE SET cases = max(cases, excluded.cases),"                                 \
  " seconds = max(seconds, excluded.seconds), rated = max(rated, excluded.rated),"                 \
  " cpu_seconds = max(cpu_seconds, excluded.cpu_seconds), peak_kb = max(peak_kb, "                 \
  "excluded.peak_kb),"                                                                             \
  " ratio_sum = iif((excluded.rated, excluded.ratio_sum) > (rated, ratio_sum),"                    \
  "   excluded.ratio_sum, ratio_sum),"                                                             \
  " (worst_ratio, worst_tree, worst_bound) = (SELECT * FROM (SELECT worst_ratio, worst_tree,"      \
  "   worst_bound UNION SELECT excluded.worst_ratio, excluded.worst_tree, excluded.worst_bound)"   \
  "   ORDER BY 1 DESC, 2 DESC, 3 DESC LIMIT 1)"

#define FAMILY_COLUMNS                                                                             \
  "pruned, subject, family, cases, failed, rated, ratio_sum, worst_ratio, cpu_seconds, "           \
  "inverse_sum"
#define KEEP_GREATER_FAMILY                                                                        \
  " ON CONFLICT DO UPDATE SET cases = max(cases, excluded.cases), failed = max(failed, "           \
  "excluded.failed),"                                                                              \
  " rated = max(rated, excluded.rated), cpu_seconds = max(cpu_seconds, excluded.cpu_seconds),"     \
  " ratio_sum = iif((excluded.rated, excluded.ratio_sum) > (rated, ratio_sum),"                    \
  "   excluded.ratio_sum, ratio_sum), worst_ratio = max(worst_ratio, excluded.worst_ratio),"       \
  " inverse_sum = iif((excluded.rated, excluded.inverse_sum) > (rated, inverse_sum),"              \
  "   excluded.inverse_sum, inverse_sum)"

/* Of two copies of a row, the one that is greater by `rank` wins, where @ stands for the row. All
 * its other columns break a tie, so that no difference is ever settled by the order of merging. */
typedef struct {
  const char *table, *columns;
  const char *rank;
  const char *replaced; /* the columns that the winner brings, if not all */
  bool least_wins;
  const char *on_conflict; /* in place of all that */
} rule;

static const rule run_rule = {"stored_run", RUN_COLUMNS,
                              .rank = "@state = 'finished', @revision, @updated"};

static const rule shared_rules[] = {{"stored_label", "id, text, detail", .rank = "0"},
                                    {"stored_tree",
                                     "hash, unrooted_hash, n, model, scale, tree, features",
                                     "@tree, @features IS NULL", .least_wins = true},
                                    {"stored_ignore", "failure, time, ignored, why", .rank = "0"},
                                    {"stored_alias", "failure, signature, kind", .rank = "0"}};

/* These tables have a column `run` too, whose number differs between histories. */
static const rule rules_within_run[] = {
    {"stored_outcome", "number, position, " OUTCOME_COLUMNS, .rank = "@verdict, @microseconds"},
    {"stored_total", TOTAL_COLUMNS, .rank = "@cases"},
    {"stored_pruned_total", TOTAL_COLUMNS, .on_conflict = KEEP_GREATER_TOTAL},
    {"stored_family", FAMILY_COLUMNS, .on_conflict = KEEP_GREATER_FAMILY},
    {"stored_worst",
     "subject, measure, tree, value, n, options, family, ratio, cpu_microseconds, peak_kb, text, "
     "work, costliest, recipe",
     .rank = "@value"},
    {"stored_withheld", "subject, part, count", .rank = "@count"},
    {"stored_sighting", SIGHTING_COLUMNS, "@first_seen", "first_seen, label, fingerprint",
     .least_wins = true},
    {"stored_sighting", SIGHTING_COLUMNS,
     .on_conflict = " ON CONFLICT DO UPDATE SET count = max(count, excluded.count),"
                    " last_seen = max(last_seen, excluded.last_seen),"
                    " supersedes = max(supersedes, excluded.supersedes), wavered = wavered OR "
                    "excluded.wavered"},
    {"stored_sighting", SIGHTING_COLUMNS,
     "@n, @weight, @tree, @recipe, @model, @shrunk IS NOT 1, @strategy IS NULL, @output IS NULL",
     WITNESS_COLUMNS, .least_wins = true},
    {"stored_observation",
     "failure, key, time, fingerprint, label, stand_in, passed, failed, masked_by",
     .rank = "@failed"},
    {"stored_followup",
     "failure, met_in, key, extent, passes, conclusion, recipe, label, looks_the_same",
     .rank = "@extent"},
    {"stored_original", "failure, class, key, n, weight, model, tree, recipe", .rank = "@weight"},
    {"stored_retest", "failure, time, status, label, stand_in, keys", .rank = "@time"}};

/* Only one witness of each sighting survives there, so both are kept among the originals. */
#define OWN_WITNESSES                                                                              \
  "SELECT failure, ?2, -1, key, n, weight, model, tree, recipe FROM stored_sighting WHERE run = "  \
  "?1"

#define RATIO                                                                                      \
  "iif(coalesce(stopped, verdict = 2), NULL, iif(cost = optimum, 1.0, 1.0 * cost / optimum))"

static const char recount_families[] =
    "DELETE FROM stored_family WHERE run = ?1 AND pruned = 0;"
    "INSERT INTO stored_family SELECT ?1, 0, s.text, iif(p.detail = '', '" AB_UNRECORDED
    "', p.detail),"
    "   count(*), sum(verdict = 4), count(ratio), total(ratio), coalesce(max(ratio), 0),"
    "   total(cpu_microseconds) / 1e6, total(1 / ratio) FROM (SELECT *, " RATIO
    " AS ratio FROM stored_outcome WHERE run = ?1) o"
    "   JOIN stored_label s ON s.id = o.subject JOIN stored_label p ON p.id = o.part GROUP BY 3, 4;"
    "INSERT INTO stored_family SELECT run, 0, subject, family, cases, 0, rated, ratio_sum, "
    "worst_ratio,"
    "   cpu_seconds, inverse_sum FROM stored_family WHERE run = ?1 AND pruned = "
    "1" KEEP_GREATER_FAMILY;

static const char recount[] =
    "DELETE FROM stored_total WHERE run = ?1;"
    "WITH o AS (SELECT subject, size_class(t.n) AS size, verdict, microseconds, o.tree, bound,"
    "   cpu_microseconds, peak_kb, " RATIO
    "   AS ratio FROM stored_outcome o JOIN stored_tree t ON t.hash = o.tree WHERE run = ?1),"
    " ranked AS (SELECT *, 1 = row_number() OVER"
    "   (PARTITION BY subject, size ORDER BY ratio DESC, tree DESC) AS worst FROM o)"
    " INSERT INTO stored_total (run, " TOTAL_COLUMNS ") SELECT ?1, subject, size, count(*),"
    "   sum(verdict = 4), sum(verdict = 2), sum(verdict = 3), sum(microseconds) / 1e6, "
    "count(ratio),"
    "   total(ratio), coalesce(max(ratio), 0), max(iif(worst, bound, NULL)),"
    "   max(iif(worst, tree, NULL)), total(cpu_microseconds) / 1e6, coalesce(max(peak_kb), 0)"
    "   FROM ranked GROUP BY subject, size;"
    /* Pruning drops only passes, so the other counts are already whole. */
    "INSERT INTO stored_total (run, " TOTAL_COLUMNS ") SELECT run, subject, size, cases, 0, 0, 0,"
    "   seconds, rated, ratio_sum, worst_ratio, worst_bound, worst_tree, cpu_seconds, peak_kb"
    "   FROM stored_pruned_total"
    "   WHERE run = ?1" KEEP_GREATER_TOTAL ";"
    "UPDATE stored_run SET recounted = 1, verdict = NULL, reason = NULL,"
    "   pruned = (SELECT total(cases) FROM stored_total WHERE run = ?1)"
    "     > (SELECT count(*) FROM stored_outcome WHERE run = ?1) WHERE id = ?1";

static ab_status pump(ab_db *from, sqlite3_stmt *select, ab_db *to, sqlite3_stmt *insert) {
  int code = SQLITE_ROW;
  while ((code = sqlite3_step(select)) == SQLITE_ROW) {
    for (int i = 0; i < sqlite3_column_count(select); i++)
      AB_TRY(ab_db_status(to, sqlite3_bind_value(insert, i + 1, sqlite3_column_value(select, i))));
    AB_TRY(ab_db_step(to, insert, NULL));
  }
  return ab_db_status(from, code);
}

static ab_status copy_rows(ab_db *from, const char *query, const ab_value *values, ab_db *to,
                           const char *change) {
  sqlite3_stmt *select = NULL;
  sqlite3_stmt *insert = NULL;
  ab_status status = ab_db_prepare(from, query, values, &select);
  if (status == AB_OK)
    status = ab_db_prepare(to, change, NULL, &insert);
  if (status == AB_OK)
    status = pump(from, select, to, insert);
  sqlite3_finalize(select);
  sqlite3_finalize(insert);
  return status;
}

static void add_parameters(const char *columns, ab_text *sql) {
  int count = 1;
  ab_text_add(sql, "(?1");
  for (const char *at = columns; *at; at++)
    if (*at == ',')
      ab_text_printf(sql, ", ?%d", ++count);
  ab_text_char(sql, ')');
}

/* Each column between `before` and `after`. */
static void add_columns(const char *columns, const char *before, const char *after, ab_text *sql) {
  for (const char *at = columns; *at; at += strspn(at, ", ")) {
    const int length = (int)strcspn(at, ",");
    ab_text_printf(sql, "%s%s%.*s%s", at == columns ? "" : ", ", before, length, at, after);
    at += length;
  }
}

/* A NULL would make the comparison neither true nor false. */
static void add_rank(const rule *r, const char *columns, bool of_incoming, ab_text *sql) {
  ab_text_char(sql, '(');
  for (const char *at = r->rank; *at; at++)
    if (*at != '@')
      ab_text_char(sql, *at);
    else if (of_incoming)
      ab_text_add(sql, "excluded.");
  ab_text_add(sql, ", ");
  add_columns(columns, of_incoming ? "ifnull(excluded." : "ifnull(", ", x'')", sql);
  ab_text_char(sql, ')');
}

static void add_replacement(const rule *r, ab_text *sql) {
  const char *columns = r->replaced ? r->replaced : r->columns;
  ab_text_printf(sql, " ON CONFLICT DO UPDATE SET (%s) = (", columns);
  add_columns(columns, "excluded.", "", sql);
  ab_text_add(sql, ") WHERE ");
  add_rank(r, columns, true, sql);
  ab_text_add(sql, r->least_wins ? " < " : " > ");
  add_rank(r, columns, false, sql);
}

/* `run` holds the run's numbers in the source and here, or is NULL for a table without runs. */
static ab_status apply(const rule *r, ab_db *source, const ab_value *run, ab_db *db) {
  ab_pool scratch = {0};
  ab_text columns = {.pool = &scratch};
  ab_text query = {.pool = &scratch};
  ab_text change = {.pool = &scratch};
  const bool renumbered = run && r != &run_rule;
  ab_text_printf(&columns, "%s%s", r->columns, renumbered ? ", run" : "");
  ab_text_printf(&query, "SELECT %s%s FROM %s%s", r->columns, renumbered ? ", ?2" : "", r->table,
                 renumbered ? " WHERE run = ?1"
                 : run      ? " WHERE id = ?1"
                            : "");
  ab_text_printf(&change, "INSERT INTO %s (%s) VALUES ", r->table, ab_text_string(&columns));
  add_parameters(ab_text_string(&columns), &change);
  if (r->on_conflict)
    ab_text_add(&change, r->on_conflict);
  else
    add_replacement(r, &change);
  return ab_pool_finish(&scratch, scratch.failed
                                      ? AB_NO_MEMORY
                                      : copy_rows(source, query.bytes, run, db, change.bytes));
}

/* Differs between any two copies of a run that differ. A recounted copy could be any mixture. */
#define STAMP "iif(recounted, NULL, printf('%d %.6f %d', revision, updated, pruned))"

static ab_status merge_run(ab_db *source, const ab_rows *runs, int row, ab_db *db) {
  const ab_value *key =
      AB_VALUES(AB_TEXT(ab_rows_text(runs, row, "uid")), AB_TEXT(ab_rows_text(runs, row, "stamp")));
  int64_t id = 0;
  int64_t known = 0;
  AB_TRY(ab_db_integer(db, "SELECT id FROM stored_run WHERE uid = ?1 AND " STAMP " IS NOT ?2", key,
                       &id));
  /* It is the same here, or began since the sources were listed and waits for the next merge. */
  if (!id)
    return AB_OK;
  AB_TRY(ab_db_integer(db, "SELECT revision >= 0 FROM stored_run WHERE uid = ?1", key, &known));
  const ab_value *ids = AB_VALUES(AB_INT(ab_rows_integer(runs, row, "id")), AB_INT(id));
  const ab_value *here = AB_VALUES(AB_INT(id), AB_INT(id));
  if (known) {
    AB_TRY(ab_db_execute(db, "INSERT OR IGNORE INTO stored_original " OWN_WITNESSES, here));
    AB_TRY(copy_rows(source, OWN_WITNESSES, ids, db,
                     "INSERT OR IGNORE INTO stored_original VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)"));
  }
  AB_TRY(apply(&run_rule, source, ids, db));
  for (int i = 0; i < AB_COUNT(rules_within_run); i++)
    AB_TRY(apply(&rules_within_run[i], source, ids, db));
  AB_TRY(known ? ab_db_execute(db, recount_families, here) : AB_OK);
  return known ? ab_db_execute(db, recount, here) : AB_OK;
}

static ab_status copy_history(ab_pool *scratch, ab_db *source, ab_db *db) {
  ab_rows runs;
  AB_TRY(ab_db_execute(source, "BEGIN", NULL));
  for (int i = 0; i < AB_COUNT(shared_rules); i++)
    AB_TRY(apply(&shared_rules[i], source, NULL, db));
  AB_TRY(ab_rows_query(scratch, source, "SELECT id, uid, " STAMP " AS stamp FROM stored_run", NULL,
                       &runs));
  for (int row = 0; row < runs.count; row++)
    AB_TRY(merge_run(source, &runs, row, db));
  return AB_OK;
}

static ab_status copy_source(ab_db *source, ab_db *db) {
  ab_pool scratch = {0};
  return ab_pool_finish(&scratch, copy_history(&scratch, source, db));
}

static ab_status list_runs(ab_db *source, ab_db *db) {
  int64_t sound = 0;
  AB_TRY(
      ab_db_integer(source, "SELECT quick_check = 'ok' FROM pragma_quick_check(1)", NULL, &sound));
  if (!sound)
    return AB_FAIL(db->error, AB_IO_ERROR, "%s: the database is corrupt", source->path);
  return copy_rows(source, "SELECT started, uid FROM stored_run", NULL, db,
                   "INSERT INTO incoming VALUES (?, ?)");
}

static bool is_same_file(const char *one, const char *other) {
  struct stat a;
  struct stat b;
  return !stat(one, &a) && !stat(other, &b) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

static ab_status for_each_source(ab_db *db, const char *const *paths, int count,
                                 ab_status (*visit)(ab_db *source, ab_db *db)) {
  ab_status status = AB_OK;
  for (int i = 0; i < count && status == AB_OK; i++) {
    ab_db source;
    if (is_same_file(paths[i], db->path))
      continue;
    status = ab_db_open(&source, paths[i], AB_DB_READ, db->error);
    if (status == AB_OK)
      status = visit(&source, db);
    ab_db_close(&source);
  }
  return status;
}

/* New runs are numbered by when they began, whatever the order of the sources. Each starts as an
 * empty revision, which its first copy then replaces. */
static ab_status merge_all(ab_db *db, const char *const *paths, int count, int64_t *new_runs) {
  AB_TRY(ab_db_execute(
      db,
      "INSERT OR IGNORE INTO stored_run"
      " (uid, revision, kind, command, version, host, process, started, updated)"
      " SELECT uid, -1, '', '', '', '', '', started, 0 FROM incoming ORDER BY started, uid",
      NULL));
  *new_runs = sqlite3_changes(db->handle);
  AB_TRY(for_each_source(db, paths, count, copy_source));
  return ab_drop_surplus_originals(db);
}

ab_status ab_merge(ab_db *db, const char *const *paths, int count, int64_t *new_runs) {
  AB_TRY(ab_db_execute(
      db, "DROP TABLE IF EXISTS temp.incoming; CREATE TEMP TABLE incoming (started, uid)", NULL));
  AB_TRY(for_each_source(db, paths, count, list_runs));
  AB_TRY(ab_db_execute(db, "BEGIN IMMEDIATE", NULL));
  return ab_db_end(db, merge_all(db, paths, count, new_runs));
}
