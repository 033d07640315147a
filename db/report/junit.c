/* One test for each subject's cases, one for each failure, and an error if a run is not whole. */
#include "db/report/report.h"

#include <string.h>

static const char tests_sql[] =
    "WITH chosen AS (SELECT value AS run FROM json_each(?1))"
    " SELECT subject, 'cases' AS name, sum(seconds) AS seconds,"
    "   CASE WHEN sum(failed) THEN 'failure' WHEN sum(errors) THEN 'error'"
    "        WHEN sum(inconclusive) = sum(cases) THEN 'skipped' ELSE '' END AS result,"
    "   printf('%d cases, %d failed, %d inconclusive', sum(cases), sum(failed), sum(inconclusive))"
    "     AS message, '' AS body FROM totals WHERE run IN chosen GROUP BY subject"
    " UNION ALL SELECT subject, \"check\", 0, 'failure',"
    "   'expected ' || expected || '; observed ' || observed,"
    "   'arbisect show ' || id || char(10) || substr(tree, 1, 4000) FROM failures"
    "   WHERE id IN (SELECT id FROM sightings WHERE run IN chosen"
    "     UNION SELECT failure FROM stored_retest WHERE run IN chosen AND status <> 'fixed')"
    " UNION ALL SELECT 'arbisect', 'run ' || id, 0, 'error',"
    "   iif(cases, 'the run is ' || state, 'nothing was checked'), '' FROM runs"
    "   WHERE id IN chosen AND (state <> 'finished' OR NOT cases)"
    " UNION ALL SELECT 'arbisect', 'history', 0, 'error', 'nothing was checked', ''"
    "   WHERE NOT EXISTS (SELECT 1 FROM chosen)"
    " ORDER BY 1, 2";

static int count_results(const ab_rows *tests, const char *result) {
  int count = 0;
  for (int row = 0; row < tests->count; row++)
    count += !strcmp(ab_rows_text(tests, row, "result"), result);
  return count;
}

static void add_test(const ab_rows *tests, int row, ab_text *out) {
  const char *result = ab_rows_text(tests, row, "result");
  ab_text_add(out, "    <testcase classname=\"");
  ab_text_xml(out, ab_rows_text(tests, row, "subject"));
  ab_text_add(out, "\" name=\"");
  ab_text_xml(out, ab_rows_text(tests, row, "name"));
  ab_text_printf(out, "\" time=\"%.3f\">", ab_rows_real(tests, row, "seconds"));
  ab_text_printf(out, result[0] ? "<%s message=\"" : "<system-out>%s", result);
  ab_text_xml(out, ab_rows_text(tests, row, "message"));
  ab_text_add(out, result[0] ? "\">" : "");
  ab_text_xml(out, ab_rows_text(tests, row, "body"));
  ab_text_printf(out, "</%s></testcase>\n", result[0] ? result : "system-out");
}

ab_status ab_report_junit(ab_db *db, const char *runs, ab_text *out) {
  ab_pool scratch = {0};
  ab_rows tests;
  const ab_status status = ab_rows_query(&scratch, db, tests_sql, AB_VALUES(AB_TEXT(runs)), &tests);
  if (status != AB_OK)
    return ab_pool_finish(&scratch, status);
  ab_text_printf(
      out,
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"arbisect\" "
      "tests=\"%d\" failures=\"%d\" errors=\"%d\" skipped=\"%d\">\n",
      tests.count, count_results(&tests, "failure"), count_results(&tests, "error"),
      count_results(&tests, "skipped"));
  for (int row = 0; row < tests.count; row++)
    add_test(&tests, row, out);
  ab_text_add(out, "  </testsuite>\n</testsuites>\n");
  return ab_pool_finish(&scratch, ab_text_status(out));
}
