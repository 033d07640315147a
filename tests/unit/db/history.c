#include "tests/unit/support.h"

#include "db/batch.h"
#include "db/compare.h"
#include "db/failures.h"
#include "db/observations.h"
#include "db/open.h"
#include "db/queries.h"
#include "db/run.h"
#include "db/upkeep.h"

typedef struct {
  ab_db db;
  ab_error error;
} history;

static int64_t begin_run(history *h) {
  int64_t id = 0;
  CHECK_OK(ab_run_begin(&h->db, &(ab_run){"quick", "arbisect", "1", .seed = 1}, &id));
  return id;
}

static void add_case(history *h, int64_t run, int64_t number, const char *parents, ab_cost cost,
                     double seconds, bool failed) {
  const ab_instance instance = test_instance(parents, NULL, AB_MODEL_VERTEX);
  ab_batch batch = {.run = run};
  CHECK_OK(ab_batch_add_tree(&batch, &instance));
  CHECK_OK(ab_batch_add_outcome(
      &batch, &(ab_outcome_row){number, 0, "it's", "", "small",
                                failed ? "{\"bound\": \"fail\"}" : "{\"bound\": \"pass\"}",
                                failed ? AB_FAILED : AB_PASS, cost, 2, 2, (double)cost / 2, 3,
                                seconds, .stopped = false}));
  if (failed)
    CHECK_OK(ab_batch_add_failure(&batch, &instance,
                                  &(ab_failure_row){"it's", "bound", "", "{}", "e", "o", "", NULL,
                                                    "[]", .kind = AB_FOUND_AS_CASE}));
  CHECK_OK(ab_batch_save(&h->db, &batch, 1));
}

static const char *ask(history *h, const char *sql) {
  ab_rows rows;
  CHECK_OK(ab_rows_query(&test_pool, &h->db, sql, NULL, &rows));
  return rows.count ? ab_rows_field(&rows, 0, 0).text : "";
}

#define FAILURE "SELECT status || ' ' || count || ' n=' || n FROM failures"

TEST(a_failure_is_one_row_through_its_whole_life) {
  history h;
  CHECK_OK(ab_db_open(&h.db, "memory", AB_DB_EMPTY, &h.error));
  const int64_t first = begin_run(&h);
  add_case(&h, first, 0, "-,0,1,2", 7, 0, true);
  add_case(&h, first, 1, "-,0", 7, 0, true);
  add_case(&h, first, 1, "-,0", 7, 0, true);
  CHECK_TEXT(ask(&h, FAILURE), "open 2 n=2");
  CHECK_TEXT(ask(&h, "SELECT cases FROM runs"), "2");
  const ab_failure_id id = ab_failure_id_of("it's", "bound", "");
  const ab_observer observer = {id.text, .run = begin_run(&h)};
  ab_occurrences open;
  CHECK_OK(ab_query_occurrences(&test_pool, &h.db, 0, &open));
  CHECK_EQUAL(open.count, 2);
  CHECK_OK(
      ab_record_followup(&h.db, &observer, &open.at[0], &(ab_followup){2, .state = AB_IS_FIXED}));
  CHECK_CONTAINS(ask(&h, FAILURE), "open 2");
  CHECK_OK(
      ab_record_followup(&h.db, &observer, &open.at[1], &(ab_followup){2, .state = AB_IS_FIXED}));
  CHECK_TEXT(ask(&h, FAILURE), "fixed 2 n=2");
  add_case(&h, begin_run(&h), 0, "-,0,1", 7, 0, true);
  CHECK_TEXT(ask(&h, FAILURE), "open 3 n=3");
  CHECK_OK(ab_query_occurrences(&test_pool, &h.db, 0, &open));
  CHECK_OK(ab_record_followup(&h.db, &observer, open.at, &(ab_followup){.state = AB_IS_WITHDRAWN}));
  CHECK_CONTAINS(ask(&h, FAILURE), "withdrawn 3");
  /* A run that is still going meets it once more. */
  add_case(&h, 3, 1, "-,0,1", 7, 0, true);
  CHECK_TEXT(ask(&h, FAILURE), "open 4 n=3");
  ab_db_close(&h.db);
}

TEST(pruning_keeps_totals_records_and_failures) {
  history h;
  ab_pruned pruned;
  CHECK_OK(ab_db_open(&h.db, "memory", AB_DB_EMPTY, &h.error));
  const int64_t run = begin_run(&h);
  add_case(&h, run, 0, "-,0,1,2", 3, 0, false);
  add_case(&h, run, 1, "-,0,0,0", 5, 0, false);
  add_case(&h, run, 2, "-,0", 4, 0, true);
  CHECK(ab_prune(&h.db, ab_db_now() + 1, 0, false, &pruned) == AB_OK && pruned.outcomes == 0);
  CHECK_OK(ab_run_end(&h.db, run, &(ab_run_ending){.state = "finished"}));
  CHECK(ab_prune(&h.db, ab_db_now() + 1, 0, true, &pruned) == AB_OK && pruned.outcomes == 2);
  CHECK_TEXT(ask(&h, "SELECT count(*) FROM outcomes"), "3");
  CHECK(ab_prune(&h.db, ab_db_now() + 1, 0, false, &pruned) == AB_OK && pruned.outcomes == 2 &&
        pruned.trees == 0);
  CHECK_TEXT(ask(&h, "SELECT group_concat(verdict) FROM outcomes"), "fail");
  CHECK_TEXT(ask(&h, "SELECT cases || ' ' || failed FROM runs"), "3 1");
  CHECK_TEXT(ask(&h, "SELECT ratio || ' n=' || n FROM records"), "2.5 n=4");
  CHECK_TEXT(ask(&h, FAILURE), "open 1 n=2");
  ab_db_close(&h.db);
}

static const char *changes(history *h, const char *before, const char *after) {
  ab_rows rows;
  ab_text text = {.pool = &test_pool};
  CHECK_OK(ab_query_changes(&test_pool, &h->db, before, after, &rows));
  for (int row = 0; row < rows.count; row++)
    ab_text_printf(&text, "%s: %s; ", ab_rows_text(&rows, row, "change"),
                   ab_rows_text(&rows, row, "detail"));
  return ab_text_string(&text);
}

TEST(comparing_runs_finds_failures_and_regressions) {
  history h;
  CHECK_OK(ab_db_open(&h.db, "memory", AB_DB_EMPTY, &h.error));
  add_case(&h, begin_run(&h), 0, "-,0,1", 2, 1, false);
  add_case(&h, begin_run(&h), 0, "-,0,1", 7, 2, true);
  begin_run(&h);
  CHECK_TEXT(changes(&h, "[1]", "[2]"),
             "new failure: bound; paired: mean ratio; ratio regression: mean ratio; ratio "
             "regression: worst ratio; ");
  CHECK_TEXT(changes(&h, "[2]", "[1]"), "fixed: bound; paired: mean ratio; ");
  CHECK_TEXT(changes(&h, "[2]", "[3]"), "not run: bound; ");
  CHECK_TEXT(changes(&h, "[1]", "[1]"), "paired: mean ratio; ");
  add_case(&h, begin_run(&h), 0, "-,0,1", 2, 2, false);
  CHECK_TEXT(changes(&h, "[1]", "[4]"), "paired: mean ratio; time regression: seconds; ");
  ab_db_close(&h.db);
}
