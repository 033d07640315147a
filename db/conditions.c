#include "db/conditions.h"

#include "core/intern.h"
#include "formats/source.h"

/* These bound the time, whatever the size of the history. */
enum { MOST_FAILING = 5000, MOST_PASSING = 10000, MOST_RUNS = 30 };

/* The stored features are those of the vertex instance, which a solver in its own terms does not
 * see. Negative numbers are stored trees, which were shrunk and so are no fair sample. */
#define EXAMPLES(how)                                                                              \
  "SELECT hash, model, iif(?3 AND model <> 'vertex', NULL, features),"                             \
  " iif(features IS NULL OR (?3 AND model <> 'vertex'), t.tree, NULL) FROM stored_outcome o " how  \
  " CROSS JOIN stored_tree t ON t.hash = o.tree WHERE o.run = ?1 AND number >= 0"
#define OF_SUBJECT " o.subject IN (SELECT id FROM stored_label WHERE ?2 IN (text, 'harness'))"

static const char passing_sql[] = EXAMPLES("") " AND verdict = 1 AND" OF_SUBJECT;

/* An outcome from before schema version 4 does not name its failures, or a crash's signature. */
static const char failing_sql[] =
    EXAMPLES("INDEXED BY stored_outcome_failing CROSS JOIN stored_label c ON c.id = "
             "o.checks") " AND verdict = 4 AND iif(c.detail <> '', instr(c.detail, ?4),"
                         " ?6 = '' AND json_extract(c.text, '$.' || ?5) = 'fail' "
                         "AND" OF_SUBJECT ")";

typedef struct {
  ab_pool pool;
  ab_db *db;
  const ab_rows *failures;
  int row;
  bool own_terms;
  ab_intern trees;
  AB_LIST(ab_example) examples;
  bool is_sample;
} gathering;

static const char *field(const gathering *g, const char *name) {
  return ab_rows_text(g->failures, g->row, name);
}

static const char *column(sqlite3_stmt *statement, int index) {
  const char *text = (const char *)sqlite3_column_text(statement, index);
  return text ? text : "";
}

static ab_status measure_text(ab_pool *scratch, const gathering *g, sqlite3_stmt *row,
                              ab_features *features) {
  ab_model model = AB_MODEL_VERTEX;
  ab_instance instance;
  ab_model_parse(column(row, 1), &model);
  AB_TRY(ab_read_native(scratch, column(row, 3), model, &instance, g->db->error));
  return ab_measure_features(g->own_terms ? &instance.user : &instance.tree,
                             g->own_terms && model == AB_MODEL_EDGE, features);
}

/* A tree that both failed and passed counts as failing, since those are gathered first. */
static ab_status add_example(gathering *g, sqlite3_stmt *row, bool fails) {
  const int64_t hash = sqlite3_column_int64(row, 0);
  const int number = ab_intern_add(&g->trees, &hash, sizeof hash);
  ab_example example = {.fails = fails};
  ab_pool scratch = {0};
  if (number < g->examples.count)
    return number < 0 ? AB_NO_MEMORY : AB_OK;
  if (!ab_features_read(column(row, 2), &example.features))
    AB_TRY(ab_pool_finish(&scratch, measure_text(&scratch, g, row, &example.features)));
  return AB_PUSH(&g->pool, g->examples, example) ? AB_OK : AB_NO_MEMORY;
}

static ab_status gather_run(gathering *g, int64_t run, bool fails, int enough) {
  const ab_value *values = AB_VALUES(AB_INT(run), AB_TEXT(field(g, "subject")),
                                     AB_INT(g->own_terms), AB_TEXT(field(g, "id")),
                                     AB_TEXT(field(g, "check")), AB_TEXT(field(g, "signature")));
  sqlite3_stmt *statement = NULL;
  ab_status status = ab_db_prepare(g->db, fails ? failing_sql : passing_sql, values, &statement);
  for (int code = SQLITE_ROW; status == AB_OK && code == SQLITE_ROW;) {
    status = ab_db_status(g->db, code = sqlite3_step(statement));
    if (code == SQLITE_ROW && g->examples.count == enough)
      break;
    if (code == SQLITE_ROW)
      status = add_example(g, statement, fails);
  }
  g->is_sample |= g->examples.count == enough;
  sqlite3_finalize(statement);
  return status;
}

static ab_status gather(gathering *g) {
  ab_rows runs;
  AB_TRY(ab_rows_query(&g->pool, g->db,
                       "SELECT run, json_extract(recipe, '$.\"solver-model\"') IS NOT NULL"
                       "   OR json_extract(recipe, '$.\"solver-input\"') IS NOT NULL"
                       "   OR json_extract(recipe, '$.\"solver-format\"') = 'pace' AS own_terms"
                       " FROM stored_sighting JOIN stored_run r ON r.id = run"
                       " WHERE failure = ?1 AND n AND count ORDER BY r.started DESC LIMIT ?2 + 1",
                       AB_VALUES(AB_TEXT(field(g, "id")), AB_INT(MOST_RUNS)), &runs));
  g->own_terms = runs.count && ab_rows_integer(&runs, 0, "own_terms");
  g->is_sample = runs.count > MOST_RUNS;
  int used = 0;
  for (; used < AB_MIN(runs.count, MOST_RUNS) && g->examples.count < MOST_FAILING; used++)
    AB_TRY(gather_run(g, ab_rows_integer(&runs, used, "run"), true, MOST_FAILING));
  /* Runs may differ in their options, so each that gave failures gives its share of the passes. */
  const int enough = g->examples.count + MOST_PASSING;
  for (int i = 0; i < used; i++)
    AB_TRY(gather_run(g, ab_rows_integer(&runs, i, "run"), false,
                      g->examples.count + (enough - g->examples.count) / (used - i)));
  return AB_OK;
}

ab_status ab_failure_conditions(ab_db *db, const ab_rows *failures, int row,
                                ab_conditions *conditions) {
  gathering g = {.db = db, failures, row};
  g.trees.keys.pool = &g.pool;
  ab_status status = gather(&g);
  conditions->is_sample = g.is_sample;
  conditions->own_terms = g.own_terms;
  if (status == AB_OK)
    status = ab_separate(g.examples.at, g.examples.count, conditions);
  return ab_pool_finish(&g.pool, status);
}
