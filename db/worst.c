#include "db/worst.h"

#include <stdlib.h>
#include <string.h>

const ab_measure ab_measures[AB_MEASURE_COUNT] = {
    {"ratio", 100}, {"time", 20}, {"memory", 20}, {"tightness", 10}};

const ab_measure *ab_measure_find(const char *name) {
  for (int i = 0; i < AB_MEASURE_COUNT; i++)
    if (!strcmp(ab_measures[i].name, name))
      return &ab_measures[i];
  return NULL;
}

/* clang-format off */

/* Of the rows for one tree the newest counts, if they are equally bad. `apart` is the subject, or
 * NULL to rank all subjects together. */
#define RANKED(apart, condition)                                                                   \
  "WITH copies AS (SELECT w.rowid AS row, " apart " AS apart, value, n, tree, row_number() OVER"   \
  "   (PARTITION BY " apart ", tree ORDER BY value DESC, r.started DESC, subject) AS copy"         \
  "   FROM stored_worst w JOIN stored_run r ON r.id = w.run WHERE measure = ?1" condition "),"     \
  " ranked AS (SELECT row, row_number() OVER (PARTITION BY apart ORDER BY " AB_WORST_FIRST ")"     \
  "   AS place FROM copies WHERE copy = 1)"

/* A search judges a size's record again. If that was for another program than a row's, and later, the
 * row is outdated. `place` ranks those that are not first, and `ever` all alike. Runs from before
 * version 5 have only their worst few to offer. */
#define PER_SIZE(condition)                                                                        \
  "WITH sized AS (SELECT w.rowid AS row, subject, model, size_rung(w.n) AS size, value, w.n, w.tree,"  \
  "   started, fingerprint, measure <> ?1 AS is_own, family LIKE 'search %' AS is_searched"        \
  "   FROM stored_worst w JOIN stored_run r ON r.id = w.run JOIN stored_tree t ON t.hash = w.tree" \
  "   WHERE (measure = ?1 OR measure LIKE ?1 || ' %')" condition "),"                              \
  " dated AS (SELECT *, first_value(is_searched) OVER last AND started < first_value(started) OVER last" \
  "   AND fingerprint IS NOT first_value(fingerprint) OVER last AS is_outdated,"                   \
  "   first_value(row) OVER last = row AS is_last FROM sized WINDOW last AS"                       \
  "   (PARTITION BY subject, model, size ORDER BY is_searched DESC, started DESC, is_own DESC, tree))," \
  " ranked AS (SELECT row, is_last, row_number() OVER (PARTITION BY subject, model, size"          \
  "   ORDER BY is_outdated, ?1 = 'time' AND NOT is_own, " AB_WORST_FIRST ", is_own DESC, started DESC) AS place," \
  "   row_number() OVER (PARTITION BY subject, model, size ORDER BY is_own DESC, " AB_WORST_FIRST  \
  "   , started DESC) AS ever FROM dated)"

#define FILTER                                                                                     \
  " AND (?3 IS NULL OR instr(subject, ?3)) AND (?4 IS NULL OR run IN (SELECT value FROM json_each(?4)))"
#define COLUMNS(ratio)                                                                             \
  " SELECT subject, options, " ratio " AS ratio, cpu_microseconds / 1e6 AS cpu_seconds,"           \
  " round(peak_kb / 1024.0, 1) AS peak_mb, w.n, model, substr(family, 1, instr(family, ' ') - 1) AS shape," \
  " substr(family, instr(family, ' ') + 1) AS weighting, run, label, printf('%016x', w.tree) AS tree_hash"
#define OF_RANKED                                                                                  \
  " FROM ranked JOIN stored_worst w ON w.rowid = row JOIN stored_tree t ON t.hash = w.tree"        \
  " JOIN stored_run r ON r.id = run"

#define WORST_FIRST(more_columns) \
    RANKED("iif(?5, subject, NULL)", FILTER) COLUMNS("ratio") more_columns OF_RANKED \
    " WHERE place <= ?2 ORDER BY iif(?5, substr(subject, 1, instr(subject || ' --', ' --'))" \
    " NOT GLOB '*[./]*', 0), iif(?5, subject, NULL), place"

static const char worst_first[] = WORST_FIRST("");
static const char tightest_first[] = WORST_FIRST(", value AS tightness");

static const char per_size[] =
    PER_SIZE(FILTER) COLUMNS("iif(?1 = 'ratio', value, ratio)")
    ", iif(ratio IS NOT NULL, 'exactly', iif(?1 = 'ratio', 'at least', NULL)) AS known,"
    " iif(?1 = 'tightness', value, NULL) AS tightness, work,"
    " coalesce(text, t.tree) AS tree" OF_RANKED " WHERE place = 1 ORDER BY subject, model, w.n";

static const char seeds[] =
    PER_SIZE(" AND (subject = ?2 OR instr(subject, ?2 || ' --') = 1) AND model = ?3 AND w.n <= ?4")
    " SELECT coalesce(text, t.tree) AS tree" OF_RANKED " WHERE 1 IN (place, ever)"
    " GROUP BY 1 ORDER BY min(w.n), 1";

#define OF_PRUNED_RUNS " AND run IN (SELECT id FROM stored_run WHERE pruned)"

static const char prune_per_size[] =
    PER_SIZE("") " DELETE FROM stored_worst WHERE measure LIKE ?1 || ' %'" OF_PRUNED_RUNS
    " AND rowid NOT IN (SELECT row FROM ranked WHERE 1 IN (place, ever, is_last))";

static const char prune_worst[] =
    RANKED("subject", "") " DELETE FROM stored_worst WHERE measure = ?1" OF_PRUNED_RUNS
    " AND rowid NOT IN (SELECT row FROM ranked WHERE place <= ?2)";

/* clang-format on */

static ab_status query(ab_pool *pool, ab_db *db, const char *sql, const ab_worst_filter *filter,
                       ab_rows *rows) {
  return ab_rows_query(pool, db, sql,
                       AB_VALUES(AB_TEXT(filter->measure->name), AB_INT(filter->limit),
                                 AB_TEXT(filter->subject), AB_TEXT(filter->runs),
                                 AB_INT(filter->for_each_subject)),
                       rows);
}

ab_status ab_query_worst(ab_pool *pool, ab_db *db, const ab_worst_filter *filter, ab_rows *rows) {
  return query(pool, db,
               filter->measure == &ab_measures[AB_MEASURE_TIGHTNESS] ? tightest_first : worst_first,
               filter, rows);
}

ab_status ab_query_per_size(ab_pool *pool, ab_db *db, const ab_worst_filter *filter,
                            ab_rows *rows) {
  return query(pool, db, per_size, filter, rows);
}

ab_status ab_query_search_seeds(ab_pool *pool, ab_db *db, const ab_measure *measure,
                                const char *source, ab_model model, int max_n, ab_rows *rows) {
  return ab_rows_query(pool, db, seeds,
                       AB_VALUES(AB_TEXT(measure->name), AB_TEXT(source),
                                 AB_TEXT(ab_model_name(model)), AB_INT(max_n)),
                       rows);
}

static ab_status text_of_row(ab_pool *pool, ab_db *db, const char *sql, const ab_rows *worst,
                             int row, const char **text) {
  ab_rows found;
  AB_TRY(ab_rows_query(
      pool, db, sql,
      AB_VALUES(AB_INT((int64_t)strtoull(ab_rows_text(worst, row, "tree_hash"), NULL, 16)),
                AB_INT(ab_rows_integer(worst, row, "run")),
                AB_TEXT(ab_rows_text(worst, row, "subject"))),
      &found));
  *text = found.count ? ab_rows_text(&found, 0, "text") : "";
  return AB_OK;
}

#define OF_ROW                                                                                     \
  " FROM stored_worst WHERE run = ?2 AND subject = ?3 AND tree = ?1 ORDER BY measure <> 'ratio'"

ab_status ab_worst_tree(ab_pool *pool, ab_db *db, const ab_rows *worst, int row,
                        const char **tree) {
  return text_of_row(pool, db,
                     "SELECT coalesce((SELECT text" OF_ROW
                     "), tree) AS text FROM stored_tree WHERE hash = ?1",
                     worst, row, tree);
}

ab_status ab_worst_input(ab_pool *pool, ab_db *db, const ab_rows *worst, int row,
                         const char **input) {
  return text_of_row(pool, db,
                     "SELECT json_extract(recipe, '$.input') AS text" OF_ROW ", recipe IS NULL",
                     worst, row, input);
}

ab_status ab_prune_worst(ab_db *db) {
  for (int i = 0; i < AB_MEASURE_COUNT; i++) {
    const ab_value *values = AB_VALUES(AB_TEXT(ab_measures[i].name), AB_INT(ab_measures[i].kept));
    AB_TRY(ab_db_execute(db, prune_per_size, values));
    AB_TRY(ab_db_execute(db, prune_worst, values));
  }
  return AB_OK;
}
