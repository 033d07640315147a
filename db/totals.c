/* The sums that outlive pruning. */
#include "db/pending.h"

static const char by_size_sql[] =
    "INSERT INTO stored_total VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11,"
    " nullif(?12, 0), ?13, ?14, ?15) ON CONFLICT DO UPDATE SET cases = cases + ?4,"
    " cpu_seconds = cpu_seconds + ?14, peak_kb = max(peak_kb, ?15),"
    " failed = failed + ?5, inconclusive = inconclusive + ?6, errors = errors + ?7,"
    " seconds = seconds + ?8, rated = rated + ?9, ratio_sum = ratio_sum + ?10,"
    " worst_bound = iif((?11, ?13) > (worst_ratio, worst_tree), nullif(?12, 0), worst_bound),"
    " worst_tree = iif((?11, ?13) > (worst_ratio, worst_tree), ?13, worst_tree),"
    " worst_ratio = max(worst_ratio, ?11)";

static const char by_family_sql[] =
    "INSERT INTO stored_family VALUES (?1, 0, ?2, ?3, ?4, ?5, ?9, ?10, ?11, ?14, ?16)"
    " ON CONFLICT DO UPDATE SET cases = cases + ?4, failed = failed + ?5, rated = rated + ?9,"
    " ratio_sum = ratio_sum + ?10, worst_ratio = max(worst_ratio, ?11),"
    " cpu_seconds = cpu_seconds + ?14, inverse_sum = inverse_sum + ?16";

typedef struct {
  int subject, kind; /* a label; and a size or the label of a part */
  int64_t cases, by_verdict[5], rated;
  double seconds, ratio_sum, inverse_sum, worst_ratio, worst_bound;
  int64_t worst_tree, peak_kb;
  double cpu_seconds;
} total;

typedef AB_LIST(total) total_list;

static void add_to_total(total *t, const ab_outcome_row *row, int64_t tree) {
  t->cases++;
  t->by_verdict[row->verdict]++;
  t->seconds += row->seconds;
  t->cpu_seconds += row->cpu_seconds;
  t->peak_kb = AB_MAX(t->peak_kb, row->peak_kb);
  t->rated += row->ratio > 0;
  t->ratio_sum += row->ratio;
  t->inverse_sum += row->ratio > 0 ? 1 / row->ratio : 0;
  /* Ties go by hash, so the record does not depend on the order of arrival. */
  if (t->cases == 1 || row->ratio > t->worst_ratio ||
      (row->ratio == t->worst_ratio && tree > t->worst_tree)) {
    t->worst_ratio = row->ratio;
    t->worst_bound = row->bound;
    t->worst_tree = tree;
  }
}

static ab_status add_up(ab_batch *batch, bool by_family, total_list *totals) {
  ab_intern groups = {.keys.pool = &batch->pool};
  for (int i = 0; i < batch->outcomes.count; i++) {
    const ab_pending_outcome *outcome = &batch->outcomes.at[i];
    const ab_pending_tree *tree = &batch->trees.at[outcome->tree];
    const int key[] = {outcome->subject, by_family ? outcome->part : ab_size_class(tree->n)};
    if (!outcome->is_new)
      continue;
    const int group = ab_intern_add(&groups, key, sizeof key);
    if (group < 0 || (group >= totals->count &&
                      !AB_PUSH(&batch->pool, *totals, (total){.subject = key[0], .kind = key[1]})))
      return AB_NO_MEMORY;
    add_to_total(&totals->at[group], &outcome->row, (int64_t)tree->hash);
  }
  return AB_OK;
}

static ab_status save(ab_db *db, ab_batch *batch, const int64_t *label_ids, bool by_family) {
  enum { INCONCLUSIVE = 2, ERRORS, FAILED };
  total_list totals = {0};
  sqlite3_stmt *statement = NULL;
  AB_TRY(add_up(batch, by_family, &totals));
  ab_status status = ab_db_prepare(db, by_family ? by_family_sql : by_size_sql, NULL, &statement);
  for (int i = 0; i < totals.count && status == AB_OK; i++) {
    const total *t = &totals.at[i];
    status = ab_db_step(
        db, statement,
        AB_VALUES(AB_INT(batch->run),
                  by_family ? AB_TEXT(ab_label_text(batch, t->subject))
                            : AB_INT(label_ids[t->subject]),
                  by_family ? AB_TEXT(ab_label_detail(batch, t->kind)) : AB_INT(t->kind),
                  AB_INT(t->cases), AB_INT(t->by_verdict[FAILED]),
                  AB_INT(t->by_verdict[INCONCLUSIVE]), AB_INT(t->by_verdict[ERRORS]),
                  AB_REAL(t->seconds), AB_INT(t->rated), AB_REAL(t->ratio_sum),
                  AB_REAL(t->worst_ratio), AB_REAL(t->worst_bound), AB_INT(t->worst_tree),
                  AB_REAL(t->cpu_seconds), AB_INT(t->peak_kb), AB_REAL(t->inverse_sum)));
  }
  sqlite3_finalize(statement);
  return status;
}

ab_status ab_save_totals(ab_db *db, ab_batch *batch, const int64_t *label_ids) {
  AB_TRY(save(db, batch, label_ids, false));
  return save(db, batch, label_ids, true);
}
