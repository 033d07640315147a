#include "db/worst.h"

#include "db/pending.h"

#include <stdlib.h>

enum { RATIO, TIME, MEMORY };
static const ab_measure measures[] = {{"ratio", 100}, {"time", 20}, {"memory", 20}};

/* Larger trees all but never come twice, in two orders. */
enum { LARGEST_COPIED = 256 };

#define WORST_FIRST "value DESC, n, tree"
#define OF_GROUP " FROM stored_worst WHERE run = ?1 AND subject = ?2 AND measure = ?3"

enum { LAST, ADD, TRIM, STATEMENT_COUNT };
static const char *const statement_sql[STATEMENT_COUNT] = {
    [LAST] = "SELECT value, n, tree" OF_GROUP " ORDER BY " WORST_FIRST " LIMIT 1 OFFSET ?4 - 1",
    [ADD] = "INSERT INTO stored_worst VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, nullif(?9, 0), ?10,"
            " nullif(?11, 0), ?12) ON CONFLICT DO UPDATE SET"
            " (value, options, family, ratio, cpu_microseconds, peak_kb, text) ="
            " (?5, ?7, ?8, nullif(?9, 0), ?10, nullif(?11, 0), ?12)"
            " WHERE (?5, ?7, ?8, coalesce(?12, '')) > (value, options, family, coalesce(text, ''))",
    [TRIM] = "DELETE FROM stored_worst WHERE rowid IN"
             " (SELECT rowid" OF_GROUP " ORDER BY " WORST_FIRST " LIMIT -1 OFFSET ?4)"};

const ab_measure *ab_measure_find(const char *name) {
  for (int i = 0; i < AB_COUNT(measures); i++)
    if (!strcmp(measures[i].name, name))
      return &measures[i];
  return NULL;
}

typedef struct {
  double value;
  int n;
  int64_t tree;
} standing;

static bool is_behind(standing a, standing b) {
  return a.value != b.value ? a.value < b.value : a.n != b.n ? a.n > b.n : a.tree > b.tree;
}

static int64_t microseconds_of(const ab_outcome_row *row) {
  return (int64_t)(row->cpu_seconds * 1e6 + 0.5);
}

static double value_of(const ab_outcome_row *row, int measure) {
  return measure == RATIO ? row->ratio
                          : (double)(measure == TIME      ? microseconds_of(row)
                                     : row->inherits_peak ? 0
                                                          : row->peak_kb);
}

typedef struct {
  ab_db *db;
  const ab_batch *batch;
  sqlite3_stmt *statements[STATEMENT_COUNT];
} saver;

/* Drops what is beyond the bound. `last` is then what a tree must beat, if the group is full. */
static ab_status trim(saver *s, const ab_value *group, bool has_grown, standing *last) {
  sqlite3_stmt *query = s->statements[LAST];
  AB_TRY(has_grown ? ab_db_step(s->db, s->statements[TRIM], group) : AB_OK);
  AB_TRY(ab_db_bind(s->db, query, group));
  const int code = sqlite3_step(query);
  if (code == SQLITE_ROW)
    *last = (standing){sqlite3_column_double(query, 0), sqlite3_column_int(query, 1),
                       sqlite3_column_int64(query, 2)};
  sqlite3_reset(query);
  return ab_db_status(s->db, code);
}

/* `subject` is a label, so it stands for one set of options. */
static ab_status save_group(saver *s, int subject, int measure) {
  const ab_batch *batch = s->batch;
  const ab_value *group =
      AB_VALUES(AB_INT(batch->run), AB_TEXT(ab_label_text(batch, subject)),
                AB_TEXT(measures[measure].name), AB_INT(measures[measure].kept));
  standing last = {0};
  int added = 0;
  for (int i = 0; i < batch->outcomes.count; i++) {
    const ab_pending_outcome *outcome = &batch->outcomes.at[i];
    if (outcome->subject != subject || !outcome->is_new)
      continue;
    const ab_outcome_row *row = &outcome->row;
    const ab_pending_tree *tree = &batch->trees.at[outcome->tree];
    const standing own = {value_of(row, measure), tree->n, (int64_t)tree->hash};
    if (own.value > 0 && !last.n) {
      last.n = -1;
      AB_TRY(trim(s, group, false, &last));
    }
    if (own.value <= 0 || is_behind(own, last))
      continue;
    AB_TRY(ab_db_step(
        s->db, s->statements[ADD],
        AB_VALUES(group[0], group[1], group[2], AB_INT(own.tree), AB_REAL(own.value), AB_INT(own.n),
                  AB_TEXT(ab_label_detail(batch, subject)),
                  AB_TEXT(ab_label_detail(batch, outcome->part)), AB_REAL(row->ratio),
                  AB_INT(microseconds_of(row)), AB_INT(row->peak_kb),
                  AB_TEXT(own.n <= LARGEST_COPIED ? batch->texts.bytes + tree->text : NULL))));
    if (++added % measures[measure].kept == 0)
      AB_TRY(trim(s, group, true, &last));
  }
  return added ? ab_db_step(s->db, s->statements[TRIM], group) : AB_OK;
}

static ab_status save_groups(saver *s, bool *is_saved) {
  for (int i = 0; i < STATEMENT_COUNT; i++)
    AB_TRY(ab_db_prepare(s->db, statement_sql[i], NULL, &s->statements[i]));
  for (int i = 0; i < s->batch->outcomes.count; i++) {
    const int subject = s->batch->outcomes.at[i].subject;
    for (int measure = 0; measure < AB_COUNT(measures) && !is_saved[subject]; measure++)
      AB_TRY(save_group(s, subject, measure));
    is_saved[subject] = true;
  }
  return AB_OK;
}

ab_status ab_save_worst(ab_db *db, ab_batch *batch) {
  saver s = {db, batch, {NULL}};
  bool *is_saved = AB_NEW(&batch->pool, bool, ab_intern_count(&batch->labels));
  const ab_status status = is_saved ? save_groups(&s, is_saved) : AB_NO_MEMORY;
  for (int i = 0; i < STATEMENT_COUNT; i++)
    sqlite3_finalize(s.statements[i]);
  return status;
}

/* Of the rows for one tree the newest counts, if they are equally bad. `apart` is the subject, or
 * NULL to rank all subjects together. */
#define RANKED(apart, condition)                                                                   \
  "WITH copies AS (SELECT w.rowid AS row, " apart " AS apart, value, n, tree, row_number() OVER"   \
  "   (PARTITION BY " apart ", tree ORDER BY value DESC, r.started DESC, subject) AS copy"         \
  "   FROM stored_worst w JOIN stored_run r ON r.id = w.run WHERE measure = ?1" condition "),"     \
  " ranked AS (SELECT row, row_number() OVER (PARTITION BY apart ORDER BY " WORST_FIRST ")"        \
  "   AS place FROM copies WHERE copy = 1)"

ab_status ab_query_worst(ab_pool *pool, ab_db *db, const ab_worst_filter *filter, ab_rows *rows) {
  return ab_rows_query(
      pool, db,
      RANKED("iif(?5, subject, NULL)", " AND (?3 IS NULL OR instr(subject, ?3))"
                                       " AND (?4 IS NULL OR run IN (SELECT value FROM "
                                       "json_each(?4)))") " SELECT subject, options, ratio, "
                                                          "cpu_microseconds / 1e6 AS cpu_seconds,"
                                                          " round(peak_kb / 1024.0, 1) AS peak_mb, "
                                                          "w.n, model,"
                                                          " substr(family, 1, instr(family, ' ') - "
                                                          "1) AS shape,"
                                                          " substr(family, instr(family, ' ') + 1) "
                                                          "AS weighting, run, label,"
                                                          " printf('%016x', w.tree) AS tree_hash "
                                                          "FROM ranked JOIN stored_worst w ON "
                                                          "w.rowid = row"
                                                          " JOIN stored_tree t ON t.hash = w.tree "
                                                          "JOIN stored_run r ON r.id = run"
                                                          " WHERE place <= ?2 ORDER BY iif(?5, "
                                                          "subject, NULL), place",
      AB_VALUES(AB_TEXT(filter->measure->name), AB_INT(filter->limit), AB_TEXT(filter->subject),
                AB_TEXT(filter->runs), AB_INT(filter->for_each_subject)),
      rows);
}

ab_status ab_worst_tree(ab_pool *pool, ab_db *db, const ab_rows *worst, int row,
                        const char **tree) {
  ab_rows found;
  AB_TRY(ab_rows_query(
      pool, db,
      "SELECT coalesce((SELECT text FROM stored_worst WHERE run = ?2 AND subject = ?3 AND tree = ?1"
      " ORDER BY measure <> 'ratio'), tree) AS tree FROM stored_tree WHERE hash = ?1",
      AB_VALUES(AB_INT((int64_t)strtoull(ab_rows_text(worst, row, "tree_hash"), NULL, 16)),
                AB_INT(ab_rows_integer(worst, row, "run")),
                AB_TEXT(ab_rows_text(worst, row, "subject"))),
      &found));
  *tree = found.count ? ab_rows_text(&found, 0, "tree") : "";
  return AB_OK;
}

ab_status ab_prune_worst(ab_db *db) {
  for (int i = 0; i < AB_COUNT(measures); i++)
    AB_TRY(ab_db_execute(
        db,
        RANKED("subject", "") " DELETE FROM stored_worst WHERE measure = ?1"
                              " AND run IN (SELECT id FROM stored_run WHERE pruned)"
                              " AND rowid NOT IN (SELECT row FROM ranked WHERE place <= ?2)",
        AB_VALUES(AB_TEXT(measures[i].name), AB_INT(measures[i].kept))));
  return AB_OK;
}
