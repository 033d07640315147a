/* Several subjects on the same trees. */
#include "db/report/page.h"

#include <string.h>

/* A subject has the same number, and so the same colour, in every chart. */
#define NAMED                                                                                      \
  "WITH chosen AS (SELECT value AS run FROM json_each(?1)),"                                       \
  " named AS MATERIALIZED (SELECT subject, row_number() OVER (ORDER BY " AB_OWN_FIRST              \
  ") - 1 AS line"                                                                                  \
  "   FROM totals WHERE run IN chosen GROUP BY subject)"

/* A night can hold millions of outcomes, and its first rounds are a fair sample. A search's trees,
 * and those that a check made, have later positions and belong to one subject. */
#define SAMPLED "number BETWEEN 0 AND 19999 AND position < 32"

#define RESULTS                                                                                    \
  ", result AS MATERIALIZED (SELECT run, number, line, tree, verdict = 4 AS failed, cost, "        \
  "peak_kb,"                                                                                       \
  "   iif(cost = optimum, 1.0, 1.0 * cost / optimum) AS ratio, coalesce(cpu_microseconds, "        \
  "microseconds) AS time"                                                                          \
  "   FROM stored_outcome o JOIN stored_label l ON l.id = o.subject JOIN named ON named.subject "  \
  "= l.text"                                                                                       \
  "   WHERE run IN chosen AND " SAMPLED " AND NOT coalesce(stopped, 0))"

static const char key_sql[] = NAMED " SELECT subject FROM named ORDER BY line";

/* Only trees that all have answered count. One that takes few trees, as `path` does, is left out.
 */
static const char by_size_sql[] = NAMED RESULTS
    ", taken AS (SELECT line, count(*) AS cases FROM result GROUP BY 1),"
    " broad AS MATERIALIZED (SELECT line FROM taken WHERE 2 * cases > (SELECT max(cases) FROM "
    "taken)),"
    " shared AS (SELECT *, count(*) OVER (PARTITION BY run, number) AS answers FROM result"
    "   WHERE line IN broad AND cost IS NOT NULL)"
    " SELECT line, size_class(n) AS size, avg(ratio) AS mean, max(ratio) AS worst, avg(time) / "
    "1000 AS time,"
    " max(peak_kb) / 1024.0 AS memory FROM shared JOIN stored_tree ON hash = shared.tree"
    " WHERE answers = (SELECT count(*) FROM broad) GROUP BY 1, 2";

/* Among many subjects, only the first meets all the others. */
static const char pairs_sql[] = NAMED RESULTS
    ", pair AS (SELECT a.line AS one, b.line AS other, count(*) AS shared_trees, total(a.cost < "
    "b.cost) AS wins,"
    "   total(a.cost = b.cost) AS ties, total(a.cost > b.cost) AS losses, sum(a.failed) AS "
    "its_failures,"
    "   sum(b.failed) AS their_failures FROM result a JOIN result b USING (run, number)"
    "   WHERE a.line < b.line AND (a.line = 0 OR (SELECT count(*) FROM named) <= 4) GROUP BY 1, 2)"
    " SELECT x.subject, y.subject AS against, shared_trees, CAST(wins AS INTEGER) AS wins,"
    " CAST(ties AS INTEGER) AS ties, CAST(losses AS INTEGER) AS losses, its_failures, "
    "their_failures"
    " FROM pair JOIN named x ON x.line = one JOIN named y ON y.line = other ORDER BY one, other";

/* Times are cut to two digits, which leaves few points however many cases there are. */
static const char cactus_sql[] =
    NAMED ", timed AS (SELECT subject, CAST(printf('%.1e', max(coalesce(cpu_microseconds, "
          "microseconds), 1))"
          "   AS REAL) / 1000 AS time, count(*) AS cases FROM stored_outcome"
          "   WHERE run IN chosen AND " SAMPLED " AND verdict = 1 GROUP BY 1, 2)"
          " SELECT line, time, sum(sum(cases)) OVER (PARTITION BY line ORDER BY time) AS passed "
          "FROM timed"
          " JOIN stored_label l ON l.id = timed.subject JOIN named ON named.subject = l.text"
          " GROUP BY 1, 2 ORDER BY 1, 2";

static const char differences_sql[] =
    "WITH apart AS (SELECT run, number, tree, min(cost) AS least, max(cost) AS most"
    "   FROM stored_outcome WHERE " AB_CHOSEN " AND " SAMPLED " GROUP BY run, number"
    "   HAVING most > least ORDER BY 1.0 * least / most, run, number LIMIT 100),"
    " picked AS (SELECT run, min(number) AS number, least, most FROM apart GROUP BY tree"
    "   ORDER BY 1.0 * least / most, run, 2 LIMIT 8)"
    " SELECT tree, round(1.0 * most / nullif(least, 0), 3) AS ratio,"
    "   min(iif(cost_units = most, subject, NULL)) AS costliest, max(cost) AS its_cost,"
    "   min(iif(cost_units = least, subject, NULL)) AS cheapest, min(cost) AS least_cost,"
    "   max(optimum) AS optimum, n, model, tree_hash"
    " FROM picked CROSS JOIN outcomes USING (run, number) GROUP BY run, number"
    " ORDER BY 1.0 * least / most, run, number";

static void add_key(const ab_rows *subjects, ab_text *out) {
  ab_text_add(out, "<p class=\"key\">");
  for (int row = 0; row < subjects->count; row++) {
    ab_text_printf(out, "<span><i style=\"background:%s\"></i>", ab_chart_colour(row));
    ab_text_xml(out, ab_rows_text(subjects, row, "subject"));
    ab_text_add(out, "</span> ");
  }
  ab_text_add(out, "</p>\n");
}

static void add_chart(const char *title, const char *x, const char *x_label, const char *y,
                      const ab_rows *rows, ab_text *out) {
  const ab_chart chart = {.title = title,
                          .x_column = x,
                          .x_label = x_label,
                          .log_x = !strcmp(x, "size"),
                          .log_y = true,
                          .series = {{y, "", NULL, false}},
                          .line_column = "line"};
  for (int row = 0; row < rows->count; row++)
    if (ab_rows_text(rows, row, y)[0]) {
      ab_chart_draw(&chart, rows, 0, rows->count, out);
      return;
    }
}

ab_status ab_section_rivals(ab_page *page) {
  const char *const queries[] = {key_sql, by_size_sql, cactus_sql, differences_sql, pairs_sql};
  enum { KEY, BY_SIZE, CACTUS, DIFFERENCES, PAIRS };
  ab_text *out = page->out;
  ab_rows rows[AB_COUNT(queries)];
  for (int i = 0; i < AB_COUNT(queries); i++) {
    AB_TRY(ab_page_query(page, queries[i], &rows[i]));
    if (rows[KEY].count < 2)
      return AB_OK;
  }
  ab_page_heading(page, "rivals", "Side by side");
  ab_page_table(page, &rows[PAIRS], 0, rows[PAIRS].count, 0);
  add_key(&rows[KEY], out);
  ab_text_add(out, "<div class=\"row\">\n");
  add_chart("Mean cost over optimum", "size", "vertices", "mean", &rows[BY_SIZE], out);
  add_chart("Worst cost over optimum", "size", "vertices", "worst", &rows[BY_SIZE], out);
  add_chart("CPU milliseconds a case", "size", "vertices", "time", &rows[BY_SIZE], out);
  add_chart("Cactus plot: CPU milliseconds allowed", "passed", "cases passed within that time",
            "time", &rows[CACTUS], out);
  add_chart("Peak megabytes", "size", "vertices", "memory", &rows[BY_SIZE], out);
  ab_text_add(out, "</div>\n");
  const ab_rows *apart = &rows[DIFFERENCES];
  if (apart->count)
    ab_text_add(out, "<p><b>The trees on which their costs differ most</b></p>\n");
  ab_page_table(page, apart, 0, apart->count, 1);
  ab_text_add(
      out, "<p class=\"note\">All this is from a suite's first 20,000 trees, without the search's. "
           "The curves by size count only the trees that every plotted subject answered.</p>\n");
  for (int row = 0; row < apart->count; row++)
    AB_TRY(ab_page_tree(page, apart, row, ab_rows_text(apart, row, "tree"), NULL));
  return AB_OK;
}
