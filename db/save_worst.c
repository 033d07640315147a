#include "db/worst.h"

#include "db/pending.h"

/* Larger trees all but never come twice, in two orders. */
enum { LARGEST_COPIED = 256 };

#define OF_GROUP " FROM stored_worst WHERE run = ?1 AND subject = ?2 AND measure = ?3"

enum { LAST, ADD, TRIM, STATEMENT_COUNT };
static const char *const statement_sql[STATEMENT_COUNT] = {
    [LAST] = "SELECT value, n, tree" OF_GROUP " ORDER BY " AB_WORST_FIRST " LIMIT 1 OFFSET ?4 - 1",
    [ADD] = "INSERT INTO stored_worst VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, nullif(?9, 0), ?10,"
            " nullif(?11, 0), ?12, nullif(?13, 0), ?14, ?15) ON CONFLICT DO UPDATE SET"
            " (value, options, family, ratio, cpu_microseconds, peak_kb, text, work, costliest, "
            "recipe) ="
            " (?5, ?7, ?8, nullif(?9, 0), ?10, nullif(?11, 0), ?12, nullif(?13, 0), ?14, ?15)"
            " WHERE (?5, ?7, ?8, coalesce(?12, '')) > (value, options, family, coalesce(text, ''))",
    [TRIM] = "DELETE FROM stored_worst WHERE rowid IN"
             " (SELECT rowid" OF_GROUP " ORDER BY " AB_WORST_FIRST " LIMIT -1 OFFSET ?4)"};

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
  if (measure == AB_MEASURE_TIGHTNESS)
    return row->tightness;
  if (row->is_witness && measure != AB_MEASURE_RATIO)
    return 0;
  if (measure == AB_MEASURE_RATIO)
    return row->ratio;
  return (double)(measure == AB_MEASURE_TIME ? microseconds_of(row)
                  : row->inherits_peak       ? 0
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

static standing standing_of(const saver *s, const ab_pending_outcome *outcome, double value) {
  const ab_pending_tree *tree = &s->batch->trees.at[outcome->tree];
  return (standing){value, tree->n, (int64_t)tree->hash};
}

static ab_status add(saver *s, const ab_value *group, const ab_pending_outcome *outcome,
                     double value, bool is_explained) {
  const ab_batch *batch = s->batch;
  const ab_outcome_row *row = &outcome->row;
  const ab_pending_tree *tree = &batch->trees.at[outcome->tree];
  const bool is_copied =
      tree->n <= LARGEST_COPIED || !strcmp(ab_label_text(batch, outcome->part), "search");
  return ab_db_step(
      s->db, s->statements[ADD],
      AB_VALUES(
          group[0], group[1], group[2], AB_INT((int64_t)tree->hash), AB_REAL(value),
          AB_INT(tree->n), AB_TEXT(ab_label_detail(batch, outcome->subject)),
          AB_TEXT(ab_label_detail(batch, outcome->part)), AB_REAL(row->ratio),
          AB_INT(microseconds_of(row)), AB_INT(row->peak_kb),
          AB_TEXT(is_copied ? batch->texts.bytes + tree->text : NULL), AB_INT(row->work),
          AB_TEXT(is_explained && outcome->costliest ? batch->texts.bytes + outcome->costliest
                                                     : NULL),
          AB_TEXT(is_explained && outcome->recipe ? batch->texts.bytes + outcome->recipe : NULL)));
}

/* `subject` is a label, so it stands for one set of options. */
static ab_status save_group(saver *s, int subject, int measure) {
  const ab_batch *batch = s->batch;
  const ab_value *group =
      AB_VALUES(AB_INT(batch->run), AB_TEXT(ab_label_text(batch, subject)),
                AB_TEXT(ab_measures[measure].name), AB_INT(ab_measures[measure].kept));
  standing last = {0};
  int added = 0;
  for (int i = 0; i < batch->outcomes.count; i++) {
    const ab_pending_outcome *outcome = &batch->outcomes.at[i];
    if (outcome->subject != subject || !(outcome->is_new || outcome->row.is_witness))
      continue;
    const standing own = standing_of(s, outcome, value_of(&outcome->row, measure));
    if (own.value > 0 && !last.n) {
      last.n = -1;
      AB_TRY(trim(s, group, false, &last));
    }
    if (own.value <= 0 || is_behind(own, last))
      continue;
    AB_TRY(add(s, group, outcome, own.value, measure == AB_MEASURE_RATIO));
    if (++added % ab_measures[measure].kept == 0)
      AB_TRY(trim(s, group, true, &last));
  }
  return added ? ab_db_step(s->db, s->statements[TRIM], group) : AB_OK;
}

/* Only a search confirms its times. */
static double value_for_size(const ab_batch *batch, const ab_pending_outcome *outcome,
                             int measure) {
  const ab_outcome_row *row = &outcome->row;
  if (measure == AB_MEASURE_TIGHTNESS)
    return strcmp(ab_label_text(batch, outcome->part), "search") ? 0 : row->tightness;
  if (measure != AB_MEASURE_TIME)
    return measure == AB_MEASURE_RATIO ? row->least_ratio : 0;
  if (strcmp(ab_label_detail(batch, outcome->part), "search time"))
    return 0;
  return row->work ? (double)row->work / 1000 : row->cpu_seconds * 1e6;
}

static ab_status save_per_size(saver *s, int subject, int measure) {
  enum { RUNGS = 80 };
  const ab_batch *batch = s->batch;
  const ab_pending_outcome *worst[AB_MODEL_COUNT][RUNGS] = {0};
  for (int i = 0; i < batch->outcomes.count; i++) {
    const ab_pending_outcome *outcome = &batch->outcomes.at[i];
    if (outcome->subject != subject || !(outcome->is_new || outcome->row.is_witness))
      continue;
    const standing own = standing_of(s, outcome, value_for_size(batch, outcome, measure));
    const ab_pending_outcome **held =
        &worst[batch->trees.at[outcome->tree].model][ab_rung_index(own.n)];
    if (own.value > 0 &&
        (!*held || is_behind(standing_of(s, *held, value_for_size(batch, *held, measure)), own)))
      *held = outcome;
  }
  for (int i = 0; i < AB_MODEL_COUNT * RUNGS; i++) {
    const ab_pending_outcome *outcome = worst[i / RUNGS][i % RUNGS];
    char name[64];
    if (!outcome)
      continue;
    const standing own = standing_of(s, outcome, value_for_size(batch, outcome, measure));
    standing last = {0};
    ab_format_line(name, sizeof name, "%s %s %d", ab_measures[measure].name,
                   ab_model_name((ab_model)(i / RUNGS)), ab_size_rung(own.n));
    const ab_value *group = AB_VALUES(AB_INT(batch->run), AB_TEXT(ab_label_text(batch, subject)),
                                      AB_TEXT(name), AB_INT(1));
    AB_TRY(trim(s, group, false, &last));
    if (is_behind(own, last))
      continue;
    AB_TRY(add(s, group, outcome, own.value, false));
    AB_TRY(ab_db_step(s->db, s->statements[TRIM], group));
  }
  return AB_OK;
}

static ab_status save_groups(saver *s, bool *is_saved) {
  for (int i = 0; i < STATEMENT_COUNT; i++)
    AB_TRY(ab_db_prepare(s->db, statement_sql[i], NULL, &s->statements[i]));
  for (int i = 0; i < s->batch->outcomes.count; i++) {
    const int subject = s->batch->outcomes.at[i].subject;
    for (int measure = 0; measure < AB_MEASURE_COUNT && !is_saved[subject]; measure++) {
      AB_TRY(save_group(s, subject, measure));
      AB_TRY(save_per_size(s, subject, measure));
    }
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
