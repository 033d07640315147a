#include "db/report/report.h"

#include "db/queries.h"
#include "db/report/chart.h"
#include "db/report/rivals.h"
#include "db/report/table.h"
#include "db/report/witness.h"

#include <string.h>

enum { WITNESS_NODES = 40, LONGEST_FIELD = 20000 };

#define CHOSEN "run IN (SELECT value FROM json_each(?1))"
#define BLUE "#1565c0"
#define GREY "#607d8b"
#define RED "#c62828"

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<title>arbisect report</title>\n<style>\n"
    "body{font:15px/1.45 system-ui,sans-serif;color:#102027;background:#fff;max-width:1160px;"
    "margin:24px auto;padding:0 16px}\n"
    "h1{font-size:22px;margin:0;padding:14px "
    "18px;border-radius:8px;color:#fff;overflow-wrap:anywhere}\n"
    "h1.pass{background:#2e7d32}h1.fail{background:#c62828}h1.undecided{background:#8d6e00}\n"
    "h2{font-size:18px;margin:28px 0 8px}h3{font-size:15px;margin:0 0 6px;overflow-wrap:anywhere}\n"
    "table{border-collapse:collapse}th,td{padding:3px 10px;border-bottom:1px solid #dde3e6;"
    "text-align:left}td:not(:last-child){white-space:nowrap}\n.number{text-align:right;font-"
    "variant-numeric:tabular-nums}\n"
    ".scroll{overflow-x:auto}.charts{display:flex;flex-wrap:wrap;gap:12px}\n"
    ".chart{width:360px;max-width:100%;border:1px solid #dde3e6;border-radius:6px}\n"
    ".key span{margin-right:14px;overflow-wrap:anywhere}\n"
    ".key i{display:inline-block;width:16px;height:4px;margin:0 5px 3px 0}\n"
    ".chart text{font-size:11px;fill:#455a64}.chart .title{font-size:13px;font-weight:600;"
    "fill:#102027}.grid{stroke:#eceff1}\n"
    ".failure{display:flex;flex-wrap:wrap;gap:16px;border-left:4px solid #c62828;padding:4px 14px;"
    "margin:14px 0}\n.failure>div:first-child{flex:0 1 520px;min-width:0}\n"
    "dl{display:grid;grid-template-columns:max-content 1fr;gap:2px 12px;margin:0}dt{color:#546e7a}"
    ".failure.aside{border-color:#90a4ae}\n"
    "pre{margin:0;font-size:12px;white-space:pre-wrap;max-height:20em;overflow-y:auto}\n"
    "dd{margin:0;min-width:0;overflow-wrap:anywhere}\n</style></head><body>\n";

typedef struct {
  ab_pool *pool;
  ab_db *db;
  const ab_value *runs;
  ab_text *out;
  const ab_report *report;
} page;

static ab_status add_verdict(const page *p) {
  static const char *const classes[] = {"pass", "undecided", "fail", "fail"};
  const ab_runs_verdict *verdict = &p->report->verdict;
  ab_rows runs;
  AB_TRY(
      ab_rows_query(p->pool, p->db,
                    "SELECT run, kind, verdict, started, seconds, seed, shard, label, version, host"
                    " FROM (SELECT id AS run, * FROM runs) WHERE " CHOSEN,
                    p->runs, &runs));
  ab_text_printf(p->out, "<h1 class=\"%s\">%s: ", classes[verdict->result],
                 ab_verdict_word(verdict));
  ab_verdict_counts(verdict, p->out);
  ab_text_add(p->out, "; ");
  ab_text_xml(p->out, verdict->reason);
  ab_text_add(p->out, "</h1>\n<p></p>");
  ab_html_table(&runs, p->out);
  AB_TRY(ab_rows_query(
      p->pool, p->db,
      "SELECT run, coverage FROM (SELECT id AS run, * FROM runs) WHERE coverage <> '' AND " CHOSEN,
      p->runs, &runs));
  ab_html_table(&runs, p->out);
  return AB_OK;
}

static ab_status draw_witness(ab_pool *scratch, const page *p, const ab_rows *failures, int row) {
  ab_witness_pictures pictures;
  AB_TRY(ab_picture_witness(scratch, failures, row, WITNESS_NODES, &pictures, p->db->error));
  AB_TRY(ab_picture_svg(&pictures.tree, 1, p->out));
  ab_text_add(p->out, "<br>");
  return pictures.strategy_count
             ? ab_picture_svg(pictures.strategies, pictures.strategy_count, p->out)
             : AB_OK;
}

static void add_field(const page *p, const char *title, const char *text, bool verbatim) {
  if (!text[0])
    return;
  ab_text_printf(p->out, "<dt>%s</dt><dd>%s", title, verbatim ? "<pre>" : "");
  const char *shown = ab_pool_string(p->pool, text, strnlen(text, LONGEST_FIELD));
  ab_text_xml(p->out, shown ? shown : "");
  ab_text_add(p->out, strlen(text) > LONGEST_FIELD ? " ..." : "");
  ab_text_add(p->out, verbatim ? "</pre></dd>" : "</dd>");
}

static ab_status add_failure(const page *p, const ab_rows *failures, int row) {
  static const char *const fields[][2] = {{"id", "id"},
                                          {"signature", "signature"},
                                          {"expected", "expected"},
                                          {"observed", "observed"},
                                          {"status", "status"},
                                          {"remark", "remark"},
                                          {"fails", "rate"},
                                          {"masked by", "masked_by"},
                                          {"ignored because", "why"},
                                          {"times seen", "count"},
                                          {"first seen", "first_seen"},
                                          {"last seen", "last_seen"},
                                          {"broken in", "broken_in"},
                                          {"fixed in", "fixed_in"},
                                          {"version", "version"},
                                          {"model", "model"}};
  ab_text_printf(p->out, "<section class=\"failure%s\"><div><h3>",
                 ab_rows_integer(failures, row, "counts") ? "" : " aside");
  ab_text_xml(p->out, ab_rows_text(failures, row, "subject"));
  ab_text_add(p->out, ": ");
  ab_text_xml(p->out, ab_rows_text(failures, row, "check"));
  ab_text_add(p->out, "</h3><dl>");
  for (int i = 0; i < AB_COUNT(fields); i++)
    add_field(p, fields[i][0], ab_rows_text(failures, row, fields[i][1]), false);
  add_field(p, "reproduce", p->report->commands[row], true);
  add_field(p, "input", p->report->inputs[row], true);
  add_field(p, "output", ab_rows_text(failures, row, "output"), true);
  add_field(p, "standard error", ab_rows_text(failures, row, "stderr"), true);
  ab_text_add(p->out, "</dl></div><div class=\"scroll\">");
  ab_pool scratch = {0};
  if (ab_rows_integer(failures, row, "n"))
    AB_TRY(ab_pool_finish(&scratch, draw_witness(&scratch, p, failures, row)));
  ab_text_add(p->out, "</div></section>\n");
  return AB_OK;
}

/* One chart for each value of the column `title`. */
static ab_status add_charts(const page *p, const char *heading, const char *sql, ab_chart chart) {
  ab_rows rows;
  AB_TRY(ab_rows_query(p->pool, p->db, sql, p->runs, &rows));
  if (!rows.count)
    return AB_OK;
  ab_text_printf(p->out, "<h2>%s</h2>\n<div class=\"charts\">\n", heading);
  for (int first = 0, end = 0; first < rows.count; first = end) {
    chart.title = ab_rows_text(&rows, first, "title");
    while (end < rows.count && !strcmp(ab_rows_text(&rows, end, "title"), chart.title))
      end++;
    ab_chart_draw(&chart, &rows, first, end, p->out);
  }
  ab_text_add(p->out, "</div>\n");
  return AB_OK;
}

static ab_status add_all_charts(const page *p) {
  /* Where options share a chart their bounds differ, so each size shows the case that came closest
   * to its own. */
  AB_TRY(add_charts(p, "Cost over optimum against size, with the bound",
                    "SELECT subject || iif(options LIKE '--eps%', ' ' || options, '') AS title,"
                    " size, worst_ratio AS worst, bound,"
                    " sum(mean_ratio * rated) / sum(rated) AS mean,"
                    " max(iif(bound > 1, (worst_ratio - 1) / (bound - 1), worst_ratio))"
                    " FROM totals WHERE rated AND " CHOSEN " GROUP BY 1, 2",
                    (ab_chart){NULL,
                               "size",
                               "vertices",
                               true,
                               true,
                               {{"worst", "worst", BLUE, false},
                                {"mean", "mean", GREY, false},
                                {"bound", "its bound", RED, true}},
                               NULL,
                               false}));
  AB_TRY(add_charts(
      p, "The worst ratio against the root of log n",
      "SELECT subject || ' ' || options AS title, size, max(worst_ratio) AS worst, bound"
      " FROM totals WHERE rated AND " CHOSEN
      " AND (subject = 'sqrtlog' OR options LIKE '%--claim sqrtlog%') GROUP BY 1, 2",
      (ab_chart){.x_column = "size",
                 .x_label = "&#8730;(log&#8322; n)",
                 .series = {{"worst", "worst", BLUE, false}, {"bound", "its bound", RED, true}},
                 .root_log_x = true}));
  AB_TRY(add_charts(p, "Trend across runs",
                    "WITH recent AS (SELECT id FROM stored_run WHERE kind IN (SELECT kind FROM "
                    "(SELECT id AS run, kind"
                    "  FROM stored_run) WHERE " CHOSEN ") ORDER BY started DESC LIMIT 60)"
                    " SELECT subject AS title, run, max(worst_ratio) AS worst, sum(mean_ratio * "
                    "rated) / sum(rated) AS mean,"
                    " nullif(sum(failed), 0) AS failed FROM totals WHERE run IN recent"
                    " AND subject IN (SELECT subject FROM totals WHERE " CHOSEN ") GROUP BY 1, 2",
                    (ab_chart){NULL,
                               "run",
                               "run",
                               false,
                               true,
                               {{"worst", "worst ratio", BLUE, false},
                                {"mean", "mean ratio", GREY, false},
                                {"failed", "failed cases", RED, true}},
                               NULL,
                               false}));
  return add_charts(p, "Time against size",
                    "SELECT subject AS title, size, 1000 * sum(seconds) / sum(cases) AS time"
                    " FROM totals WHERE " CHOSEN " GROUP BY 1, 2",
                    (ab_chart){NULL,
                               "size",
                               "vertices",
                               true,
                               true,
                               {{"time", "milliseconds a case", BLUE, false}},
                               NULL,
                               false});
}

static const char *heading_of(const ab_rows *failures, int row) {
  return ab_rows_integer(failures, row, "counts")    ? "Failures"
         : ab_rows_integer(failures, row, "ignored") ? "Ignored failures"
                                                     : "Other failures in the history";
}

static ab_status write_page(const page *p) {
  const ab_rows *failures = &p->report->verdict.failures;
  ab_rows summary;
  AB_TRY(ab_query_summary(p->pool, p->db, p->runs->text, &summary));
  ab_text_add(p->out, head);
  AB_TRY(add_verdict(p));
  for (int row = 0; row < failures->count; row++) {
    if (!row || strcmp(heading_of(failures, row), heading_of(failures, row - 1)))
      ab_text_printf(p->out, "<h2>%s</h2>\n", heading_of(failures, row));
    AB_TRY(add_failure(p, failures, row));
  }
  ab_text_add(p->out, "<h2>Subjects</h2>\n");
  ab_html_table(&summary, p->out);
  if (summary.count > 1)
    AB_TRY(ab_report_rivals(p->pool, p->db, p->runs->text, p->out));
  AB_TRY(add_all_charts(p));
  ab_text_add(p->out, "</body></html>\n");
  return ab_text_status(p->out);
}

ab_status ab_report_html(const ab_report *report, ab_text *out) {
  ab_pool scratch = {0};
  const page p = {&scratch, report->db, AB_VALUES(AB_TEXT(report->verdict.runs)), out, report};
  return ab_pool_finish(&scratch, write_page(&p));
}
