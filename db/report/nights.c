/* What changed since the night before, and how the nights have gone. */
#include "db/report/page.h"

#include <math.h>
#include <string.h>

enum { MOST_LISTED = 8, NIGHTS_IN_TABLE = 31 };

/* Whatever happened after the newest night, such as a retest, belongs to it. */
static const char night_sql[] =
    "WITH own AS (SELECT * FROM nights WHERE " AB_CHOSEN ")"
    " SELECT min(eve) AS eve, max(own.started) AS started, max(label) AS label,"
    "   iif(max(own.started) = (SELECT max(started) FROM nights), 'z', max(ended)) AS ended"
    " FROM own JOIN stored_eve USING (night) GROUP BY NULL";

static void add_item(const ab_page *page, const ab_rows *rows, int row, const char *remark) {
  const ab_rows *failures = &page->report->verdict.failures;
  const char *id = ab_rows_text(rows, row, "id");
  const char *signature = ab_rows_text(rows, row, "signature");
  bool is_listed = false;
  for (int i = 0; i < failures->count; i++)
    is_listed |= !strcmp(ab_rows_text(failures, i, "id"), id);
  ab_page_text(page, is_listed ? "<li><a href=\"#" : "<li><a data-id=\"", id, "\">");
  ab_page_text(page, "", id, "</a> ");
  ab_page_text(page, "", ab_rows_text(rows, row, "subject"), ": ");
  ab_page_text(page, "", signature[0] ? signature : ab_rows_text(rows, row, "check"), "");
  ab_page_text(page, " <small>", ab_rows_text(rows, row, remark),
               strcmp(remark, "rate") ? "</small></li>" : " tries of its witness</small></li>");
}

/* Lists the rows that have `value` in `column`. */
static void add_box(const ab_page *page, const char *title, const ab_rows *rows, const char *column,
                    const char *value, const char *remark) {
  int count = 0;
  for (int row = 0; row < rows->count; row++)
    count += !strcmp(ab_rows_text(rows, row, column), value);
  if (!count && !strcmp(value, "withdrawn"))
    return;
  ab_text_printf(page->out, "<section class=\"change %s\"><h3>%s: %d</h3><ul>", count ? value : "",
                 title, count);
  for (int row = 0, listed = 0; row < rows->count && listed < MOST_LISTED; row++)
    if (!strcmp(ab_rows_text(rows, row, column), value)) {
      add_item(page, rows, row, remark);
      listed++;
    }
  if (count > MOST_LISTED)
    ab_text_printf(page->out, "<li>and %d more, in the table</li>", count - MOST_LISTED);
  ab_text_add(page->out, "</ul></section>\n");
}

ab_status ab_section_changes(ab_page *page) {
  ab_rows night;
  AB_TRY(ab_page_query(page, night_sql, &night));
  if (!night.count)
    return AB_OK;
  const char *eve = ab_rows_text(&night, 0, "eve");
  AB_TRY(ab_rows_query(
      page->pool, page->db,
      "SELECT id, iif(max(time) > ?1, change, '') AS tonight, change, subject, \"check\", "
      "signature,"
      " 'in ' || label AS label, change || coalesce(' in ' || label, '') || ' on ' ||"
      " substr(time, 1, 10) AS story FROM changes WHERE time <= ?2"
      " GROUP BY id, change ORDER BY max(time), change <> 'new'",
      AB_VALUES(AB_TEXT(eve), AB_TEXT(ab_rows_text(&night, 0, "ended"))), &page->changes));
  ab_page_heading(page, "changes", "What changed");
  const char *started = ab_rows_text(&night, 0, "started");
  const char *label = ab_rows_text(&night, 0, "label");
  ab_text_printf(page->out, "<p class=\"note\">This run began on %.10s at %.5s UTC", started,
                 started + strnlen(started, 11));
  ab_page_text(page, label[0] ? ", at " : "", label, ". ");
  if (eve[0])
    ab_text_printf(page->out, "The one before ended on %.10s at %.5s.", eve,
                   eve + strnlen(eve, 11));
  else
    ab_text_add(page->out, "It is the first of its kind.");
  ab_text_add(page->out, "</p>\n<div class=\"row\">\n");
  add_box(page, "New", &page->changes, "tonight", "new", "label");
  add_box(page, "Fixed", &page->changes, "tonight", "fixed", "label");
  add_box(page, "Withdrawn", &page->changes, "tonight", "withdrawn", "label");
  add_box(page, "Back again", &page->changes, "tonight", "back again", "label");
  add_box(page, "Open", &page->report->verdict.failures, "status", "open", "why");
  add_box(page, "Flaky", &page->report->verdict.failures, "status", "flaky", "rate");
  ab_text_add(page->out, "</div>\n");
  return AB_OK;
}

static const char trend_sql[] =
    AB_SERIES " SELECT subject, row_number() OVER (PARTITION BY subject ORDER BY started) AS place,"
              "   substr(started, 1, 10) AS date, label, cases, failed, typical_ratio, mean_ratio, "
              "worst_ratio,"
              "   1000 * cpu_seconds / cases AS cpu_ms_a_case"
              " FROM trend WHERE subject IN own AND night IN (SELECT night FROM series) ORDER "
              "BY " AB_OWN_FIRST ", started";

/* The night from which the typical ratio is best told apart from that before, if the step is at
 * least 1% and four times the scatter about the two levels. */
static int night_of_step(const ab_rows *rows, int first, int end) {
  double all = 0;
  double squares = 0;
  double sum = 0;
  double least_scatter = INFINITY;
  int step = AB_NONE;
  for (int row = first; row < end; row++) {
    all += ab_rows_real(rows, row, "typical_ratio");
    squares += pow(ab_rows_real(rows, row, "typical_ratio"), 2);
  }
  for (int row = first + 1; row < end && end - first > 3; row++) {
    sum += ab_rows_real(rows, row - 1, "typical_ratio");
    const double before = sum / (row - first);
    const double after = (all - sum) / (end - row);
    const double scatter =
        sqrt(fmax(squares - before * sum - after * (all - sum), 0) / (end - first - 2));
    if (scatter < least_scatter)
      step = fabs(after - before) > fmax(4 * scatter, before / 100) && fmin(before, after) >= 1
                 ? row
                 : AB_NONE;
    least_scatter = fmin(least_scatter, scatter);
  }
  return step;
}

static void add_trend(const ab_page *page, const ab_rows *rows, int first, int end) {
  static const char *const quantities[][2] = {{"typical_ratio", "Typical cost over optimum"},
                                              {"mean_ratio", "Mean cost over optimum"},
                                              {"worst_ratio", "Worst cost over optimum"},
                                              {"failed", "Failed cases"},
                                              {"cpu_ms_a_case", "CPU milliseconds a case"}};
  char remark[300] = "";
  int since = first;
  while (since < end - 1 && ab_rows_real(rows, since, "typical_ratio") <= 0)
    since++;
  if (since < end - 1 && ab_rows_real(rows, end - 1, "typical_ratio") > 0)
    ab_format_line(remark, sizeof remark, "the typical ratio went from %.4g to %.4g in %d nights",
                   ab_rows_real(rows, since, "typical_ratio"),
                   ab_rows_real(rows, end - 1, "typical_ratio"), end - since);
  const int step = night_of_step(rows, since, end);
  if (step != AB_NONE)
    ab_format_line(
        remark + strlen(remark), sizeof remark - strlen(remark), "%sit stepped on %s%s%.80s",
        remark[0] ? "; " : "", ab_rows_text(rows, step, "date"),
        ab_rows_text(rows, step, "label")[0] ? ", at " : "", ab_rows_text(rows, step, "label"));
  ab_page_fold(page, rows, first, remark);
  ab_text_add(page->out, "<div class=\"row\">\n");
  for (int i = 0; i < AB_COUNT(quantities); i++) {
    bool is_used = false;
    for (int row = first; row < end; row++)
      is_used |= ab_rows_real(rows, row, quantities[i][0]) > 0;
    const ab_chart chart = {quantities[i][1], "place", "",
                            .series = {{quantities[i][0], "", ab_chart_colour(0), false}},
                            .x_names = {"date", "label"}};
    if (is_used)
      ab_chart_draw(&chart, rows, first, end, page->out);
  }
  ab_text_add(page->out, "</div><details><summary>The latest, as a table</summary>");
  ab_page_table(page, rows, AB_MAX(first, end - NIGHTS_IN_TABLE), end, 2);
  ab_text_add(page->out, "</details></details>\n");
}

ab_status ab_section_trends(ab_page *page) {
  ab_rows rows;
  AB_TRY(ab_page_query(page, trend_sql, &rows));
  for (int first = 0, end = 0, drawn = 0; first < rows.count; first = end) {
    end = ab_rows_group_end(&rows, first, "subject");
    if (end - first > 1 && !drawn++)
      ab_page_heading(page, "trends", "Trends, night by night");
    if (end - first > 1)
      add_trend(page, &rows, first, end);
  }
  return AB_OK;
}
