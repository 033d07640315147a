/* One test for the verdict, one for each subject's cases, one for each failure, and a skipped one
 * for each undecided case. */
#include "db/queries.h"
#include "db/report/report.h"

#include <string.h>

enum { MOST_SKIPPED_CASES = 1000, SHOWN_TREE = 4000 };

typedef enum { PASSED, FAILURE, ERROR, SKIPPED, RESULT_COUNT } result;

typedef struct {
  ab_pool *pool;
  const ab_report *report;
  ab_text tests;
  int counts[RESULT_COUNT];
} writer;

typedef struct {
  const char *subject, *name;
  result result;
  const char *message, *body;
  double seconds;
} test;

static void add_test(writer *w, test t) {
  static const char *const elements[] = {"system-out", "failure", "error", "skipped"};
  ab_text *out = &w->tests;
  w->counts[t.result]++;
  ab_text_add(out, "    <testcase classname=\"");
  ab_text_xml(out, t.subject);
  ab_text_add(out, "\" name=\"");
  ab_text_xml(out, t.name);
  ab_text_printf(out, "\" time=\"%.3f\"><%s%s", t.seconds, elements[t.result],
                 t.result == PASSED ? ">" : " message=\"");
  ab_text_xml(out, t.message);
  ab_text_add(out, t.result == PASSED ? "" : "\">");
  ab_text_xml(out, t.body ? t.body : "");
  ab_text_printf(out, "</%s></testcase>\n", elements[t.result]);
}

static void describe_failure(const writer *w, int row, ab_text *body) {
  const ab_rows *failures = &w->report->verdict.failures;
  ab_text_printf(body, "failure: %s\nexpected: %s\nobserved: %s\nreproduce: %s\n",
                 ab_rows_text(failures, row, "id"), ab_rows_text(failures, row, "expected"),
                 ab_rows_text(failures, row, "observed"), w->report->commands[row]);
}

/* Describes the subject's failures that count. */
static const char *blame(const writer *w, const char *subject) {
  const ab_rows *failures = &w->report->verdict.failures;
  ab_text body = {.pool = w->pool};
  for (int row = 0; row < failures->count; row++)
    if (ab_rows_integer(failures, row, "counts") && ab_rows_integer(failures, row, "met") &&
        !strcmp(ab_rows_text(failures, row, "subject"), subject))
      describe_failure(w, row, &body);
  return body.bytes;
}

static ab_status add_subjects(writer *w) {
  ab_rows subjects;
  AB_TRY(ab_query_summary(w->pool, w->report->db, w->report->verdict.runs, &subjects));
  for (int row = 0; row < subjects.count; row++) {
    const char *subject = ab_rows_text(&subjects, row, "subject");
    const char *body = blame(w, subject);
    const int64_t cases = ab_rows_integer(&subjects, row, "cases");
    const int64_t inconclusive = ab_rows_integer(&subjects, row, "inconclusive");
    char message[100];
    ab_format_line(message, sizeof message, "%lld cases, %s failed, %lld inconclusive",
                   (long long)cases, ab_rows_text(&subjects, row, "failed"),
                   (long long)inconclusive);
    if (body || inconclusive < cases)
      add_test(w, (test){.subject = subject,
                         .name = "cases",
                         .result = body ? FAILURE : PASSED,
                         .message = message,
                         .body = body,
                         .seconds = ab_rows_real(&subjects, row, "seconds")});
  }
  return AB_OK;
}

static void add_failure(writer *w, int row) {
  const ab_rows *failures = &w->report->verdict.failures;
  const bool counts = ab_rows_integer(failures, row, "counts");
  const char *signature = ab_rows_text(failures, row, "signature");
  ab_text name = {.pool = w->pool};
  ab_text message = {.pool = w->pool};
  ab_text body = {.pool = w->pool};
  ab_text_printf(&name, "%s%s%s", ab_rows_text(failures, row, "check"), signature[0] ? ": " : "",
                 signature);
  if (counts)
    ab_text_printf(&message, "expected %s; observed %s", ab_rows_text(failures, row, "expected"),
                   ab_rows_text(failures, row, "observed"));
  else
    ab_text_printf(&message, "an ignored failure. %s", ab_rows_text(failures, row, "why"));
  describe_failure(w, row, &body);
  ab_text_printf(&body, "\n%.*s\n%s", SHOWN_TREE, ab_rows_text(failures, row, "tree"),
                 ab_rows_text(failures, row, "stderr"));
  add_test(w, (test){.subject = ab_rows_text(failures, row, "subject"),
                     .name = ab_text_string(&name),
                     .result = counts ? FAILURE : SKIPPED,
                     .message = ab_text_string(&message),
                     .body = ab_text_string(&body),
                     .seconds = 0});
}

static ab_status add_undecided(writer *w) {
  const ab_runs_verdict *verdict = &w->report->verdict;
  ab_rows cases;
  AB_TRY(ab_rows_query(
      w->pool, w->report->db,
      "WITH chosen AS (SELECT value AS run FROM json_each(?1)) SELECT * FROM"
      " (SELECT l.text AS subject, printf('run %d, case %d', run, number) AS name,"
      "   'inconclusive' AS message FROM stored_outcome o JOIN stored_label l ON l.id = o.subject"
      "   WHERE run IN chosen AND verdict = 2 LIMIT ?2)"
      " UNION ALL SELECT subject, 'withheld', sum(count) || ' cases withheld' FROM stored_withheld"
      "   WHERE run IN chosen GROUP BY subject",
      AB_VALUES(AB_TEXT(verdict->runs), AB_INT(AB_MIN(verdict->inconclusive, MOST_SKIPPED_CASES))),
      &cases));
  for (int row = 0; row < cases.count; row++)
    add_test(w, (test){.subject = ab_rows_text(&cases, row, "subject"),
                       .name = ab_rows_text(&cases, row, "name"),
                       .result = SKIPPED,
                       .message = ab_rows_text(&cases, row, "message"),
                       .body = NULL,
                       .seconds = 0});
  char rest[80];
  ab_format_line(rest, sizeof rest, "%lld more cases were inconclusive",
                 (long long)verdict->inconclusive - MOST_SKIPPED_CASES);
  if (verdict->inconclusive > MOST_SKIPPED_CASES)
    add_test(w, (test){.subject = "arbisect",
                       .name = "inconclusive",
                       .result = SKIPPED,
                       .message = rest,
                       .body = NULL,
                       .seconds = 0});
  return AB_OK;
}

static void add_verdict(writer *w) {
  const ab_runs_verdict *verdict = &w->report->verdict;
  ab_text line = {.pool = w->pool};
  ab_text_printf(&line, "%s: %s", ab_verdict_word(verdict), verdict->reason);
  /* A failing verdict is told by its failures. */
  if (verdict->result != AB_RUNS_FAIL || !w->counts[FAILURE])
    add_test(w, (test){.subject = "arbisect",
                       .name = "verdict",
                       .result = verdict->result == AB_RUNS_PASS ? PASSED : ERROR,
                       .message = ab_text_string(&line),
                       .body = verdict->result == AB_RUNS_PASS ? NULL : verdict->reason,
                       .seconds = 0});
}

static ab_status write_suite(writer *w, ab_text *out) {
  const ab_runs_verdict *verdict = &w->report->verdict;
  AB_TRY(add_subjects(w));
  for (int row = 0; row < verdict->failures.count; row++)
    if (ab_rows_integer(&verdict->failures, row, "counts") ||
        ab_rows_integer(&verdict->failures, row, "met"))
      add_failure(w, row);
  AB_TRY(add_undecided(w));
  add_verdict(w);
  const int *counts = w->counts;
  ab_text_printf(
      out,
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"arbisect\" "
      "tests=\"%d\" failures=\"%d\" errors=\"%d\" skipped=\"%d\">\n"
      "    <properties><property name=\"verdict\" value=\"%s\"/><property name=\"reason\" value=\"",
      counts[PASSED] + counts[FAILURE] + counts[ERROR] + counts[SKIPPED], counts[FAILURE],
      counts[ERROR], counts[SKIPPED], ab_verdict_word(verdict));
  ab_text_xml(out, verdict->reason);
  ab_text_printf(out, "\"/></properties>\n%s  </testsuite>\n</testsuites>\n",
                 ab_text_string(&w->tests));
  return w->pool->failed ? AB_NO_MEMORY : ab_text_status(out);
}

ab_status ab_report_junit(const ab_report *report, ab_text *out) {
  ab_pool scratch = {0};
  writer w = {&scratch, report, {.pool = &scratch}, {0}};
  return ab_pool_finish(&scratch, write_suite(&w, out));
}
