#include "db/report/verdict.h"

#include <string.h>

static const char *const stored_words[] = {"pass", "undecided", "error", "fail"};

const char *ab_verdict_word(const ab_runs_verdict *verdict) {
  static const char *const words[] = {"PASS", "UNDECIDED", "ERROR", "FAIL"};
  return words[verdict->result];
}

void ab_verdict_counts(const ab_runs_verdict *verdict, ab_text *out) {
  ab_text_printf(out, "%lld cases, %lld failed, %lld inconclusive", (long long)verdict->cases,
                 (long long)verdict->failed, (long long)verdict->inconclusive);
  if (verdict->withheld)
    ab_text_printf(out, ", %lld withheld", (long long)verdict->withheld);
  if (verdict->errors)
    ab_text_printf(out, ", %lld errors", (long long)verdict->errors);
}

static ab_runs_result result_of(const ab_rows *runs, int row) {
  for (int i = 0; i < AB_COUNT(stored_words); i++)
    if (!strcmp(stored_words[i], ab_rows_text(runs, row, "verdict")))
      return (ab_runs_result)i;
  return AB_RUNS_UNDECIDED;
}

static void begin_clause(ab_text *reason) {
  ab_text_add(reason, reason->length ? "; " : "");
}

/* The first run with each result speaks for the rest, the gravest first. */
static void add_runs(const ab_rows *runs, ab_runs_verdict *verdict, ab_text *reason) {
  int first_with[AB_COUNT(stored_words)] = {-1, -1, -1, -1};
  for (int row = 0; row < runs->count; row++) {
    const ab_runs_result result = result_of(runs, row);
    verdict->result = AB_MAX(verdict->result, result);
    first_with[result] = first_with[result] < 0 ? row : first_with[result];
    verdict->cases += ab_rows_integer(runs, row, "cases");
    verdict->failed += ab_rows_integer(runs, row, "failed");
    verdict->inconclusive += ab_rows_integer(runs, row, "inconclusive");
    verdict->withheld += ab_rows_integer(runs, row, "withheld");
    verdict->errors += ab_rows_integer(runs, row, "errors");
  }
  for (int result = AB_RUNS_FAIL; result >= (verdict->result != AB_RUNS_PASS); result--) {
    const int row = first_with[result];
    if (row < 0)
      continue;
    begin_clause(reason);
    if (runs->count > 1)
      ab_text_printf(reason, "run %s: ", ab_rows_text(runs, row, "id"));
    ab_text_add(reason, ab_rows_text(runs, row, "reason"));
  }
}

/* A graver result makes a pass's reason beside the point. */
static void raise_result(ab_runs_verdict *verdict, ab_runs_result result, ab_text *reason) {
  if (verdict->result == AB_RUNS_PASS)
    ab_text_clear(reason);
  verdict->result = AB_MAX(verdict->result, result);
  begin_clause(reason);
}

static ab_status add_missing_shards(ab_pool *pool, ab_db *db, ab_runs_verdict *verdict,
                                    ab_text *reason) {
  ab_rows suites;
  AB_TRY(ab_rows_query(
      pool, db,
      "SELECT CAST(substr(shard, instr(shard, '/') + 1) AS INTEGER) AS planned,"
      " count(DISTINCT CAST(shard AS INTEGER)) AS present FROM stored_run WHERE shard IS NOT NULL"
      " AND id IN (SELECT value FROM json_each(?1)) GROUP BY kind, settings, seed, planned"
      " HAVING present < planned",
      AB_VALUES(AB_TEXT(verdict->runs)), &suites));
  for (int row = 0; row < suites.count; row++) {
    raise_result(verdict, AB_RUNS_UNDECIDED, reason);
    ab_text_printf(reason, "only %s of %s shards are here", ab_rows_text(&suites, row, "present"),
                   ab_rows_text(&suites, row, "planned"));
  }
  return AB_OK;
}

static ab_status add_failures(ab_pool *pool, ab_db *db, bool whole_history,
                              ab_runs_verdict *verdict, ab_text *reason) {
  AB_TRY(ab_rows_query(
      pool, db,
      "WITH own AS (SELECT value AS run FROM json_each(?1)),"
      " blame AS (SELECT failure AS id, max(NOT ignored AND ?2) AS blamed FROM stored_blame"
      "   WHERE run IN own GROUP BY 1),"
      /* A run shows its own witness, which fails under its own terms. */
      " witness AS (SELECT failure AS id, (SELECT run FROM stored_sighting s WHERE s.failure = "
      "met.failure"
      "     AND run IN own ORDER BY n, weight, tree, recipe, output IS NULL LIMIT 1) AS own_run"
      "   FROM stored_sighting met WHERE run IN own GROUP BY 1),"
      " chosen AS (SELECT f.*, blamed, status IN ('open', 'flaky') AS is_open FROM stored_failure f"
      "   LEFT JOIN blame USING (id) LEFT JOIN witness USING (id) WHERE coalesce(run = own_run, "
      "is_shown))"
      " SELECT *, blamed IS NOT NULL AS met, is_open AND NOT ignored AS standing,"
      "   coalesce(blamed, 0) OR (?3 AND is_open AND NOT ignored) AS counts FROM chosen WHERE met "
      "OR is_open"
      " OR (?3 AND id IN (SELECT failure FROM stored_event WHERE result NOT IN ('fixed', "
      "'withdrawn')"
      "   GROUP BY 1 ORDER BY max(time) DESC LIMIT 200))"
      " ORDER BY counts DESC, NOT is_open, ignored, (SELECT total(count) FROM stored_sighting"
      "   WHERE failure = id AND run IN own) DESC, subject, \"check\", signature",
      AB_VALUES(AB_TEXT(verdict->runs), AB_INT(verdict->result >= AB_RUNS_ERROR),
                AB_INT(whole_history)),
      &verdict->failures));
  const bool failed_itself = verdict->result >= AB_RUNS_ERROR;
  int others = 0;
  for (int row = 0; row < verdict->failures.count; row++)
    others += ab_rows_integer(&verdict->failures, row, "standing") &&
              !(failed_itself && ab_rows_integer(&verdict->failures, row, "met"));
  if (!others)
    return AB_OK;
  if (whole_history)
    raise_result(verdict, AB_RUNS_FAIL, reason);
  else
    begin_clause(reason);
  ab_text_printf(reason, "%d failure%s from other runs %s still open", others,
                 others > 1 ? "s" : "", others > 1 ? "are" : "is");
  return AB_OK;
}

ab_status ab_verdict_read(ab_pool *pool, ab_db *db, const char *runs, bool whole_history,
                          ab_runs_verdict *verdict) {
  ab_text reason = {.pool = pool};
  ab_rows rows;
  *verdict = (ab_runs_verdict){.runs = runs};
  AB_TRY(ab_rows_query(pool, db,
                       "SELECT * FROM runs WHERE id IN (SELECT value FROM json_each(?1))"
                       " ORDER BY 1.0 * (inconclusive + withheld) / cases DESC, id",
                       AB_VALUES(AB_TEXT(runs)), &rows));
  add_runs(&rows, verdict, &reason);
  if (!rows.count) {
    raise_result(verdict, AB_RUNS_UNDECIDED, &reason);
    ab_text_add(&reason, "nothing was checked");
  }
  if (whole_history || rows.count > 1)
    AB_TRY(add_missing_shards(pool, db, verdict, &reason));
  AB_TRY(add_failures(pool, db, whole_history, verdict, &reason));
  verdict->reason = ab_text_string(&reason);
  return ab_text_status(&reason);
}
