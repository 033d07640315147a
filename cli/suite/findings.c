#include "cli/suite/findings.h"

#include "cli/history/worst.h"
#include "cli/output.h"
#include "lifecycle/records.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

void cli_show_search_progress(const ab_suite *suite, const ab_progress *progress, double elapsed,
                              double seconds, int *lines) {
  enum { SECONDS_A_LINE = 10 };
  const ab_search *first = suite->searches.at;
  const int64_t planned = first->plan.executions * suite->searches.count;
  int64_t trees = 0;
  char line[160];
  char best[48] = "";
  for (int i = 0; i < suite->searches.count; i++)
    trees += suite->searches.at[i].state->executions;
  if (suite->searches.count == 1 && first->plan.by != AB_BY_TIME)
    ab_format_line(best, sizeof best,
                   first->plan.by == AB_BY_RATIO ? ", worst ratio %.3f" : ", %.3f of the bound",
                   first->state->best + (first->plan.by == AB_BY_RATIO ? AB_RATIO_FLOOR : 0));
  ab_format_line(line, sizeof line, "%.0f s, %lld trees%s, %lld failed", elapsed, (long long)trees,
                 best, (long long)progress->failed);
  cli_show_progress(
      AB_MAX(seconds > 0 ? elapsed / seconds : 0, planned ? (double)trees / (double)planned : 0),
      "%s", line);
  if (!isatty(STDERR_FILENO) && (int)elapsed / SECONDS_A_LINE > *lines)
    fprintf(stderr, "%s\n", line);
  *lines = (int)elapsed / SECONDS_A_LINE;
}

static double value_in(const ab_rows *rows, int row, bool is_timed) {
  const double work = ab_rows_real(rows, row, "work");
  if (!is_timed)
    return ab_rows_real(rows, row, ab_rows_text(rows, row, "tightness")[0] ? "tightness" : "ratio");
  if (work > 0)
    return work;
  return ab_rows_real(rows, row, "cpu_seconds");
}

/* The first of the rows up to this size that comes within a thousandth of the worst, or AB_NONE. */
static int worst_row(const ab_rows *rows, int first, int end, int max_n, bool is_timed) {
  double most = 0;
  for (int row = first; row < end && ab_rows_integer(rows, row, "n") <= max_n; row++)
    most = AB_MAX(most, value_in(rows, row, is_timed));
  for (int row = first; row < end && most > 0; row++)
    if (value_in(rows, row, is_timed) >= 0.999 * most)
      return row;
  return AB_NONE;
}

/* By least squares on the logarithms. Small sizes are left out, since they show only the overhead.
 * So is a record that a smaller tree beats: it shows the search's luck, and not the subject. */
static void add_exponent(const ab_rows *rows, int first, int end, ab_text *out) {
  enum { SPAN = 8, FEWEST = 3 };
  const int slowest = worst_row(rows, first, end, INT32_MAX, true);
  const int64_t largest = ab_rows_integer(rows, slowest, "n");
  const bool is_counted = ab_rows_real(rows, slowest, "work") > 0;
  double sum[4] = {0};
  double most = 0;
  int count = 0;
  while (ab_rows_integer(rows, first, "n") * SPAN < largest)
    first++;
  for (int row = first; row <= slowest; row++) {
    if (value_in(rows, row, true) <= most || (ab_rows_real(rows, row, "work") > 0) != is_counted)
      continue;
    most = value_in(rows, row, true);
    const double x = log(ab_rows_real(rows, row, "n"));
    const double terms[] = {x, log(most), x * x, x * log(most)};
    for (int i = 0; i < AB_COUNT(sum); i++)
      sum[i] += terms[i];
    count++;
  }
  if (count < FEWEST)
    ab_text_add(out, "\n  There are too few sizes to fit an exponent.");
  else
    ab_text_printf(out, "\n  From %lld to %lld vertices, the %s grows as n^%.2f.",
                   (long long)ab_rows_integer(rows, first, "n"), (long long)largest,
                   is_counted ? "counted work" : "time",
                   (count * sum[3] - sum[0] * sum[1]) / (count * sum[2] - sum[0] * sum[0]));
  if (slowest < end - 1)
    ab_text_printf(out, "\n  No tree of more than %lld vertices was found to be slower.",
                   (long long)largest);
}

static void add_growth(const ab_rows *rows, int first, int end, int worst, int max_n,
                       ab_text *out) {
  const int half = worst_row(rows, first, end, max_n / 2, false);
  if (half == AB_NONE)
    return;
  const double before = value_in(rows, half, false);
  const bool grows = value_in(rows, worst, false) > 1.02 * before;
  ab_text_printf(out, "\n  The %s %s with the size: %d vertices or fewer gave %.3f.%s",
                 ab_rows_text(rows, worst, "tightness")[0] ? "share" : "ratio",
                 grows ? "was still growing" : "was not seen to grow", max_n / 2, before,
                 grows ? " Try a larger --max-n." : "");
}

static void add_momentum(const ab_search_state *state, ab_text *out) {
  const bool is_rising = 2 * state->executions_at_best > state->executions;
  ab_text_printf(out,
                 "\n  The search %s finding records: the worst came after %lld of %lld trees.%s",
                 is_rising ? "was still" : "had stopped", (long long)state->executions_at_best,
                 (long long)state->executions, is_rising ? " Another run goes on from here." : "");
}

ab_status cli_describe_search(ab_db *db, int64_t run, const ab_search *search, ab_text *out) {
  enum { LONGEST_FORM = 400 };
  const ab_search_plan *plan = &search->plan;
  const bool is_timed = plan->by == AB_BY_TIME;
  char runs[32];
  ab_rows rows;
  const char *form = NULL;
  ab_format_line(runs, sizeof runs, "[%lld]", (long long)run);
  AB_TRY(ab_query_per_size(out->pool, db, &(ab_worst_filter){ab_measure_of(plan->by), .runs = runs},
                           &rows));
  int first = rows.count;
  int end = 0;
  for (int row = 0; row < rows.count; row++)
    if (!strcmp(ab_rows_text(&rows, row, "subject"), plan->subject.name) &&
        !strcmp(ab_rows_text(&rows, row, "model"), ab_model_name(plan->scope.model))) {
      first = AB_MIN(first, row);
      end = row + 1;
    }
  const int worst = worst_row(&rows, first, end, INT32_MAX, is_timed);
  if (worst == AB_NONE)
    return AB_OK;
  AB_TRY(cli_short_form(out->pool, &rows, worst, LONGEST_FORM, &form));
  ab_text_printf(out, "\n%s is ", cli_visible(out->pool, plan->subject.name));
  if (is_timed)
    ab_text_printf(out, "slowest, at %.3g s,", ab_rows_real(&rows, worst, "cpu_seconds"));
  else if (plan->by == AB_BY_BOUND)
    ab_text_printf(out, "worst, at %.4f of its bound,", value_in(&rows, worst, false));
  else
    ab_text_printf(out, "worst, at a ratio of %s%.4f,",
                   strcmp(ab_rows_text(&rows, worst, "known"), "exactly") ? "at least " : "",
                   value_in(&rows, worst, false));
  ab_text_printf(out, " on %s vertices: %s", ab_rows_text(&rows, worst, "n"), form);
  if (is_timed)
    add_exponent(&rows, first, end, out);
  else
    add_growth(&rows, first, end, worst, plan->max_n, out);
  add_momentum(search->state, out);
  return ab_text_status(out);
}
