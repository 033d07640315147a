/* Ratio and time against the size of the tree. */
#include "db/report/page.h"

#define BLUE "#1565c0"
#define GREY "#607d8b"
#define RED "#c62828"

/* One chart for each value of the column `title`. */
static ab_status add_charts(const ab_page *page, const char *id, const char *heading,
                            const char *sql, ab_chart chart) {
  ab_rows rows;
  AB_TRY(ab_page_query(page, sql, &rows));
  if (!rows.count)
    return AB_OK;
  ab_page_heading(page, id, heading);
  ab_text_add(page->out, "<div class=\"row\">\n");
  for (int first = 0, end = 0; first < rows.count; first = end) {
    chart.title = ab_rows_text(&rows, first, "title");
    end = ab_rows_group_end(&rows, first, "title");
    ab_chart_draw(&chart, &rows, first, end, page->out);
  }
  ab_text_add(page->out, "</div><details><summary>As a table</summary>");
  ab_page_table(page, &rows, 0, rows.count, 0);
  ab_text_add(page->out, "</details>\n");
  return AB_OK;
}

static const char records_sql[] =
    "SELECT subject AS title, size_rung(n) AS size, max(value) AS record, (SELECT max(bound) FROM "
    "totals t"
    "   WHERE (t.run, t.subject, t.size) = (w.run, w.subject, size_class(w.n))) AS bound"
    " FROM stored_worst w WHERE " AB_CHOSEN " AND measure LIKE 'ratio %' AND family LIKE 'search %'"
    " GROUP BY 1, 2 ORDER BY " AB_OWN_FIRST ", 2";

/* The last parameter is plotted, for each value of the others. A search's trees are not shared. */
#define SWEPT(columns)                                                                             \
  "SELECT rtrim(subject, '0123456789.') AS title,"                                                 \
  " CAST(substr(subject, length(rtrim(subject, '0123456789.')) + 1) AS REAL) AS value, " columns   \
  " FROM families WHERE " AB_CHOSEN " AND subject GLOB '* --param *=*[0-9]'"                       \
  " AND rtrim(subject, '0123456789.') LIKE '%=' AND shape NOT IN ('search', 'stored') GROUP BY "   \
  "1, 2"

ab_status ab_section_sizes(ab_page *page) {
  AB_TRY(add_charts(
      page, "swept-ratios", "Cost over optimum against the parameter",
      SWEPT("max(worst_ratio) AS worst, sum(rated) / sum(rated / typical_ratio) AS typical,"
            " sum(cases) AS cases, sum(failed) AS failed"),
      (ab_chart){
          .x_column = "value",
          "the parameter",
          .series = {{"worst", "worst", BLUE, false}, {"typical", "typical", GREY, false}}}));
  AB_TRY(add_charts(page, "swept-times", "CPU time against the parameter",
                    SWEPT("1000 * sum(cpu_seconds) / sum(cases) AS time"),
                    (ab_chart){.x_column = "value",
                               "the parameter",
                               .series = {{"time", "CPU milliseconds a case", BLUE, false}}}));
  AB_TRY(add_charts(page, "records", "The search's records against size", records_sql,
                    (ab_chart){.x_column = "size",
                               "vertices",
                               true,
                               true,
                               .series = {{"record", "record", BLUE, false},
                                          {"bound", "its bound", RED, true}}}));
  AB_TRY(add_charts(page, "sizes", "CPU time against size",
                    "SELECT subject AS title, size, 1000 * sum(coalesce(cpu_seconds, seconds)) / "
                    "sum(cases) AS time"
                    " FROM totals WHERE " AB_CHOSEN " GROUP BY 1, 2",
                    (ab_chart){.x_column = "size",
                               "vertices",
                               true,
                               true,
                               .series = {{"time", "CPU milliseconds a case", BLUE, false}}}));
  /* Where options share a chart their bounds differ, so each size shows the case that came closest
   * to its own. */
  AB_TRY(
      add_charts(page, "ratios", "Cost over optimum against size, with the bound",
                 "SELECT subject || iif(options LIKE '--eps%', ' ' || options, '') AS title,"
                 " size, worst_ratio AS worst, bound, sum(mean_ratio * rated) / sum(rated) AS mean,"
                 " max(iif(bound > 1, (worst_ratio - 1) / (bound - 1), worst_ratio)) AS strain"
                 " FROM totals WHERE rated AND " AB_CHOSEN " GROUP BY 1, 2",
                 (ab_chart){.x_column = "size",
                            "vertices",
                            true,
                            true,
                            .series = {{"worst", "worst", BLUE, false},
                                       {"mean", "mean", GREY, false},
                                       {"bound", "its bound", RED, true}}}));
  return add_charts(
      page, "root-log", "The worst ratio against the root of log n",
      "SELECT subject || ' ' || options AS title, size, max(worst_ratio) AS worst, bound"
      " FROM totals WHERE rated AND " AB_CHOSEN
      " AND (subject = 'sqrtlog' OR options LIKE '%--claim sqrtlog%') GROUP BY 1, 2",
      (ab_chart){.x_column = "size",
                 "&#8730;(log&#8322; n)",
                 .series = {{"worst", "worst", BLUE, false}, {"bound", "its bound", RED, true}},
                 .root_log_x = true});
}
