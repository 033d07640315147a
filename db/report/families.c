/* A map of shape against weighting for each subject. */
#include "db/report/page.h"

#include <math.h>
#include <string.h>

/* A family of one name, such as `file`, would take a row and a column for one cell. One night
 * has few trees of each family, so the earlier nights of the same program count too. */
static const char families_sql[] =
    "SELECT subject, iif(shape = weighting, '', shape) AS shape, weighting, sum(cases) AS cases,"
    " sum(failed) AS failed, sum(rated) / sum(rated / typical_ratio) AS typical_ratio,"
    " max(worst_ratio) AS worst_ratio, 100.0 * sum(failed) / sum(cases) AS share"
    ", sum(rated) AS rated FROM families WHERE subject IN (SELECT subject FROM stored_family "
    "WHERE " AB_CHOSEN ")"
    " AND (" AB_CHOSEN " OR run IN (SELECT alike.id FROM stored_run alike JOIN stored_run own"
    "   USING (kind, settings, fingerprint) WHERE own.id IN (SELECT value FROM json_each(?1))"
    "   AND alike.label IS own.label AND alike.seed <> own.seed AND alike.started < own.started))"
    " GROUP BY 1, 2, 3 ORDER BY " AB_OWN_FIRST ", 2, 3";

typedef struct {
  const ab_page *page;
  const ab_rows *rows;
  int first, end; /* the rows that have a shape */
  ab_strings weightings;
} map;

static void list_weighting(map *m, const char *weighting) {
  int at = 0;
  while (at < m->weightings.count && strcmp(m->weightings.at[at], weighting) < 0)
    at++;
  if ((at == m->weightings.count || strcmp(m->weightings.at[at], weighting)) &&
      AB_PUSH(m->page->pool, m->weightings, weighting)) {
    memmove(m->weightings.at + at + 1, m->weightings.at + at,
            (size_t)(m->weightings.count - 1 - at) * sizeof weighting);
    m->weightings.at[at] = weighting;
  }
}

/* Ratios can span many orders of magnitude, so they are shaded by their logarithm. */
static double badness(const map *m, int row, const char *column) {
  const double value = ab_rows_real(m->rows, row, column);
  return strcmp(column, "share") ? log(fmax(value, 1)) : value;
}

static int worst_row(const map *m, const char *column) {
  int worst = m->first;
  for (int row = m->first; row < m->end; row++)
    worst = badness(m, row, column) > badness(m, worst, column) ? row : worst;
  return worst;
}

static void add_cell(const map *m, int row, const char *column, double worst) {
  const double shade = worst > 0 ? badness(m, row, column) / worst : 0;
  const double value = ab_rows_real(m->rows, row, column);
  ab_text *out = m->page->out;
  ab_text_printf(out, "<td style=\"background:hsl(%d 85%% %.0f%%)\">",
                 strcmp(column, "share") ? 28 : 0, 97 - 35 * shade);
  if (ab_rows_text(m->rows, row, column)[0])
    ab_text_printf(out, value < 1000 ? "%.3g" : "%.0e", value);
  ab_text_printf(out, "<br><small>%lld</small></td>",
                 (long long)ab_rows_integer(m->rows, row, "cases"));
}

static void add_map(const map *m, const char *column, const char *caption) {
  const double worst = badness(m, worst_row(m, column), column);
  ab_text *out = m->page->out;
  ab_text_printf(out,
                 "<div class=\"scroll\"><table class=\"map\"><caption>%s. The small number counts "
                 "the cases.</caption><tr><td></td>",
                 caption);
  for (int i = 0; i < m->weightings.count; i++)
    ab_page_text(m->page, "<th scope=\"col\">", m->weightings.at[i], "</th>");
  for (int row = m->first; row < m->end;) {
    const int end = AB_MIN(ab_rows_group_end(m->rows, row, "shape"), m->end);
    ab_page_text(m->page, "</tr>\n<tr><th scope=\"row\">", ab_rows_text(m->rows, row, "shape"),
                 "</th>");
    for (int i = 0; i < m->weightings.count; i++)
      if (row < end && !strcmp(ab_rows_text(m->rows, row, "weighting"), m->weightings.at[i]))
        add_cell(m, row++, column, worst);
      else
        ab_text_add(out, "<td></td>");
    row = end;
  }
  ab_text_add(out, "</tr></table></div>\n");
}

typedef struct {
  double count, sum;
} sample;

/* Both measures are means of values from 0 to 1: whether a case failed, or 1 - optimum / cost. */
static sample sample_of(const map *m, int first, int end, bool of_failures) {
  sample s = {0, 0};
  for (int row = first; row < end; row++) {
    const double count = ab_rows_real(m->rows, row, of_failures ? "cases" : "rated");
    s.count += count;
    s.sum += of_failures ? ab_rows_real(m->rows, row, "failed")
                         : count * (1 - 1 / fmax(ab_rows_real(m->rows, row, "typical_ratio"), 1));
  }
  return s;
}

/* Names the worst shape if it stands three standard errors above the rest, even at the greatest
 * variance that such values can have. Returns whether there is anything to map. */
static bool name_worst(const map *m, bool of_failures, ab_text *remark) {
  enum { FEWEST = 10 };
  const sample all = sample_of(m, m->first, m->end, of_failures);
  sample worst = {1, 0};
  const char *shape = "";
  for (int row = m->first, end = 0; row < m->end; row = end) {
    end = AB_MIN(ab_rows_group_end(m->rows, row, "shape"), m->end);
    const sample own = sample_of(m, row, end, of_failures);
    if (own.count >= FEWEST && own.sum * worst.count > worst.sum * own.count) {
      worst = own;
      shape = ab_rows_text(m->rows, row, "shape");
    }
  }
  const double others = all.count - worst.count;
  if (!shape[0] || others < FEWEST)
    return all.sum > 0;
  const double mean = all.sum / all.count;
  const double own = worst.sum / worst.count;
  const double rest = (all.sum - worst.sum) / others;
  if (own - rest <= 3 * sqrt(mean * (1 - mean) * (1 / worst.count + 1 / others)))
    return true;
  ab_text_add(remark, remark->length ? "; " : "");
  if (of_failures)
    ab_text_printf(remark, "fails most often on %s trees: %.0f of %.0f cases, against %.0f of %.0f",
                   shape, worst.sum, worst.count, all.sum - worst.sum, others);
  else
    ab_text_printf(remark,
                   "furthest from the optimum on %s trees: %.3g in %.0f cases, against %.3g", shape,
                   1 / fmax(1 - own, 1e-15), worst.count, 1 / fmax(1 - rest, 1e-15));
  return true;
}

static void add_subject(const ab_page *page, const ab_rows *rows, int first, int end) {
  map m = {.page = page, .rows = rows, .first = first, .end = end, .weightings = {0}};
  ab_text remark = {.pool = page->pool};
  while (m.first < end && !ab_rows_text(rows, m.first, "shape")[0])
    m.first++;
  for (int row = m.first; row < end; row++)
    list_weighting(&m, ab_rows_text(rows, row, "weighting"));
  const bool misses = name_worst(&m, false, &remark);
  const bool fails = name_worst(&m, true, &remark);
  ab_page_fold(page, rows, first,
               remark.length     ? ab_text_string(&remark)
               : misses || fails ? "no shape is shown to be worse than the rest"
               : m.first < end   ? "no family failed, or is known to be above the optimum"
                                 : "");
  if (misses)
    add_map(&m, "typical_ratio",
            "Typical cost over optimum: the harmonic mean, which a few outliers cannot swamp");
  if (fails)
    add_map(&m, "share", "Failed cases, in percent");
  ab_rows others = *rows;
  const char *names[] = {
      "",         "",     "other_trees", "cases", "failed", "typical_ratio", "worst_ratio",
      "failed_%", "rated"};
  others.names = names;
  ab_page_table(page, &others, first, m.first, 2);
  ab_text_add(page->out, "</details>\n");
}

ab_status ab_section_families(ab_page *page) {
  ab_rows rows;
  AB_TRY(ab_page_query(page, families_sql, &rows));
  if (rows.count)
    ab_page_heading(page, "families", "Kinds of tree");
  for (int first = 0, end = 0; first < rows.count; first = end)
    add_subject(page, &rows, first, end = ab_rows_group_end(&rows, first, "subject"));
  return AB_OK;
}
