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
  ab_text_add(page->out, "</div>\n");
  return AB_OK;
}

ab_status ab_section_sizes(ab_page *page) {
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
                 " max(iif(bound > 1, (worst_ratio - 1) / (bound - 1), worst_ratio))"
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
