#include "db/batch.h"

#include "db/features.h"
#include "db/pending.h"
#include "formats/table/native.h"

#include <string.h>
#include <xxhash.h>

struct ab_pending_failure {
  ab_sighting sighting;
  int outcome;
};

ab_status ab_batch_add_tree(ab_batch *batch, const ab_instance *instance) {
  batch->texts.pool = &batch->pool;
  ab_pending_tree tree = {.hash = 0,
                          .unrooted_hash = 0,
                          .n = instance->user.n,
                          .scale = instance->scale,
                          .model = instance->model,
                          .text = batch->texts.length,
                          .features = 0};
  ab_features features;
  AB_TRY(ab_instance_hash(instance, true, &tree.hash));
  AB_TRY(ab_instance_hash(instance, false, &tree.unrooted_hash));
  AB_TRY(ab_write_native(instance, &batch->texts));
  ab_text_char(&batch->texts, '\0');
  AB_TRY(ab_measure_features(&instance->tree, 0, &features));
  tree.features = batch->texts.length;
  ab_text_add(&batch->texts, ab_features_write(&features).text);
  ab_text_char(&batch->texts, '\0');
  return !batch->pool.failed && AB_PUSH(&batch->pool, batch->trees, tree) ? AB_OK : AB_NO_MEMORY;
}

/* A label's key is its text, a zero byte and its detail. */
static int add_label(ab_batch *batch, const char *text, const char *detail) {
  ab_text *texts = &batch->texts;
  texts->pool = batch->labels.keys.pool = &batch->pool;
  const size_t start = texts->length;
  ab_text_bytes(texts, text, strlen(text) + 1);
  ab_text_add(texts, detail);
  const int label = batch->pool.failed ? -1
                                       : ab_intern_add(&batch->labels, texts->bytes + start,
                                                       texts->length - start);
  texts->length = start;
  return label;
}

static size_t add_text(ab_batch *batch, const char *text) {
  const size_t start = batch->texts.length;
  if (text)
    ab_text_bytes(&batch->texts, text, strlen(text) + 1);
  return text ? start : 0;
}

ab_status ab_batch_add_outcome(ab_batch *batch, const ab_outcome_row *row) {
  const ab_pending_outcome outcome = {
      .row = *row,
      .subject = add_label(batch, row->subject, row->options),
      .part = add_label(batch, row->part, row->family ? row->family : AB_UNRECORDED),
      .checks = add_label(batch, row->checks, row->failures ? row->failures : ""),
      .tree = batch->trees.count - 1,
      .is_new = false,
      .costliest = add_text(batch, row->costliest),
      .recipe = add_text(batch, row->recipe)};
  return !batch->pool.failed && AB_PUSH(&batch->pool, batch->outcomes, outcome) ? AB_OK
                                                                                : AB_NO_MEMORY;
}

ab_status ab_batch_add_failure(ab_batch *batch, const ab_instance *witness,
                               const ab_failure_row *row) {
  ab_pending_failure failure = {.outcome = batch->outcomes.count - 1};
  AB_TRY(ab_sighting_make(&batch->pool, witness, row, &failure.sighting));
  return AB_PUSH(&batch->pool, batch->failures, failure) ? AB_OK : AB_NO_MEMORY;
}

ab_status ab_batch_withhold(ab_batch *batch, const char *subject, const char *part) {
  const ab_withheld first = {add_label(batch, subject, ""), add_label(batch, part, ""), 1};
  for (int i = 0; i < batch->withheld.count; i++)
    if (batch->withheld.at[i].subject == first.subject &&
        batch->withheld.at[i].part == first.part) {
      batch->withheld.at[i].count++;
      return AB_OK;
    }
  return !batch->pool.failed && AB_PUSH(&batch->pool, batch->withheld, first) ? AB_OK
                                                                              : AB_NO_MEMORY;
}

enum { LABEL, TREE, OUTCOME, STATEMENT_COUNT };

static const char *const statement_sql[STATEMENT_COUNT] = {
    [LABEL] = "INSERT OR IGNORE INTO stored_label VALUES (?, ?, ?)",
    [TREE] = "INSERT OR IGNORE INTO stored_tree VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)",
    [OUTCOME] =
        ("INSERT OR IGNORE INTO stored_outcome VALUES (?, ?, ?, ?, ?, ?, ?, ?, nullif(?, -1), ?,"
         " nullif(?, -1), nullif(?, 0), ?, ?, ?, nullif(?, 0))"),
};

typedef struct {
  ab_db *db;
  ab_batch *batch;
  sqlite3_stmt *statements[STATEMENT_COUNT];
  int64_t *label_ids;
} saver;

/* 47 bits: SQLite stores that in six bytes. */
static ab_status save_labels(saver *s) {
  const ab_intern *labels = &s->batch->labels;
  for (int i = 0; i < ab_intern_count(labels); i++) {
    const char *text = ab_intern_key(labels, i);
    s->label_ids[i] = (int64_t)(XXH3_64bits(text, ab_intern_length(labels, i)) >> 17);
    AB_TRY(ab_db_step(
        s->db, s->statements[LABEL],
        AB_VALUES(AB_INT(s->label_ids[i]), AB_TEXT(text), AB_TEXT(text + strlen(text) + 1))));
  }
  return AB_OK;
}

static ab_status save_rows(saver *s) {
  const ab_batch *batch = s->batch;
  for (int i = 0; i < batch->trees.count; i++) {
    const ab_pending_tree *tree = &batch->trees.at[i];
    AB_TRY(ab_db_step(s->db, s->statements[TREE],
                      AB_VALUES(AB_INT((int64_t)tree->hash), AB_INT((int64_t)tree->unrooted_hash),
                                AB_INT(tree->n), AB_TEXT(ab_model_name(tree->model)),
                                AB_INT(tree->scale), AB_TEXT(batch->texts.bytes + tree->text),
                                AB_TEXT(batch->texts.bytes + tree->features))));
  }
  for (int i = 0; i < batch->outcomes.count; i++) {
    ab_pending_outcome *outcome = &batch->outcomes.at[i];
    const ab_outcome_row *row = &outcome->row;
    if (row->is_witness)
      continue;
    AB_TRY(ab_db_step(
        s->db, s->statements[OUTCOME],
        AB_VALUES(AB_INT(batch->run), AB_INT(row->number), AB_INT(row->position),
                  AB_INT(s->label_ids[outcome->subject]), AB_INT(s->label_ids[outcome->part]),
                  AB_INT(s->label_ids[outcome->checks]),
                  AB_INT((int64_t)batch->trees.at[outcome->tree].hash), AB_INT(row->verdict),
                  AB_INT(row->cost), AB_INT(row->lower_bound), AB_INT(row->optimum),
                  AB_REAL(row->bound), AB_INT((int64_t)(row->seconds * 1e6 + 0.5)),
                  AB_INT(row->stopped), AB_INT((int64_t)(row->cpu_seconds * 1e6 + 0.5)),
                  AB_INT(row->peak_kb))));
    outcome->is_new = sqlite3_changes(s->db->handle);
  }
  return AB_OK;
}

static ab_status save_failures(saver *s) {
  const ab_batch *batch = s->batch;
  ab_sighting_writer writer = {s->db, batch->run, {NULL}};
  ab_status status = AB_OK;
  for (int i = 0; i < batch->failures.count && status == AB_OK; i++) {
    const ab_pending_failure *failure = &batch->failures.at[i];
    const ab_finding_kind kind = failure->sighting.row.kind;
    const bool counts = kind == AB_FOUND_AS_CASE ? batch->outcomes.at[failure->outcome].is_new
                                                 : kind == AB_FOUND_ASIDE;
    status = ab_sighting_write(&writer, &failure->sighting, counts);
  }
  return ab_sightings_finish(&writer, status);
}

static ab_status save_withheld(saver *s) {
  const ab_batch *batch = s->batch;
  for (int i = 0; i < batch->withheld.count; i++) {
    const ab_withheld *withheld = &batch->withheld.at[i];
    AB_TRY(ab_db_execute(s->db,
                         "INSERT INTO stored_withheld VALUES (?1, ?2, ?3, ?4)"
                         " ON CONFLICT DO UPDATE SET count = count + ?4",
                         AB_VALUES(AB_INT(batch->run),
                                   AB_TEXT(ab_intern_key(&batch->labels, withheld->subject)),
                                   AB_TEXT(ab_intern_key(&batch->labels, withheld->part)),
                                   AB_INT(withheld->count))));
  }
  return AB_OK;
}

static ab_status save(saver *s, double seconds) {
  for (int i = 0; i < STATEMENT_COUNT; i++)
    AB_TRY(ab_db_prepare(s->db, statement_sql[i], NULL, &s->statements[i]));
  AB_TRY(save_labels(s));
  AB_TRY(save_rows(s));
  AB_TRY(ab_save_totals(s->db, s->batch, s->label_ids));
  AB_TRY(ab_save_worst(s->db, s->batch));
  AB_TRY(save_failures(s));
  AB_TRY(save_withheld(s));
  return ab_db_execute(s->db,
                       "UPDATE stored_run SET revision = revision + 1, updated = ?2,"
                       " seconds = max(seconds, ?3) WHERE id = ?1",
                       AB_VALUES(AB_INT(s->batch->run), AB_REAL(ab_db_now()), AB_REAL(seconds)));
}

ab_status ab_batch_save(ab_db *db, ab_batch *batch, double seconds) {
  saver s = {db, batch,
             .label_ids = AB_NEW(&batch->pool, int64_t, ab_intern_count(&batch->labels))};
  ab_status status = s.label_ids ? ab_db_execute(db, "BEGIN IMMEDIATE", NULL) : AB_NO_MEMORY;
  if (status == AB_OK)
    status = ab_db_end(db, save(&s, seconds));
  for (int i = 0; i < STATEMENT_COUNT; i++)
    sqlite3_finalize(s.statements[i]);
  ab_batch_clear(batch);
  return status;
}

void ab_batch_clear(ab_batch *batch) {
  ab_pool_release(&batch->pool);
  *batch = (ab_batch){.run = batch->run};
}
