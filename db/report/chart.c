#include "db/report/chart.h"

#include <math.h>

enum {
  WIDTH = 360,
  HEIGHT = 220,
  LEFT = 54,
  RIGHT = 16,
  TOP = 44,
  BOTTOM = 34,
  TITLE_LIMIT = 44,
  NAME_LIMIT = 14,
  MOST_DOTS = 100
};

typedef struct {
  double low, high;
  bool logarithmic;
  int from, to; /* pixels */
  bool root_log;
} axis;

static bool read_value(const ab_rows *rows, int row, const char *column, const axis *a,
                       double *value) {
  *value = ab_rows_real(rows, row, column);
  if (a->root_log)
    *value = sqrt(log2(fmax(*value, 1)));
  return ab_rows_text(rows, row, column)[0] && (!a->logarithmic || *value > 0);
}

static void include(axis *a, double value) {
  a->low = fmin(a->low, value);
  a->high = fmax(a->high, value);
}

static void widen(axis *a) {
  if (a->low > a->high)
    a->low = a->high = 1;
  if (a->low == a->high)
    a->high += a->logarithmic ? a->high : 1;
}

static double place(const axis *a, double value) {
  const double share = a->logarithmic ? log(value / a->low) / log(a->high / a->low)
                                      : (value - a->low) / (a->high - a->low);
  return a->from + share * (a->to - a->from);
}

/* The first round number at or above `value` that suits the axis. */
static double next_tick(const axis *a, double value) {
  static const double steps[] = {1, 2, 5, 10};
  const double span = a->high / a->low;
  if (a->logarithmic && span > 3) {
    const double stride = span > 1e5 ? 2 : 1;
    const double decade = pow(10, stride * floor(log10(value) / stride));
    for (int i = 0; i < AB_COUNT(steps) && span < 60; i++)
      if (decade * steps[i] >= value)
        return decade * steps[i];
    return decade >= value ? decade : decade * pow(10, stride);
  }
  const double rough = (a->high - a->low) / 5;
  const double unit = pow(10, floor(log10(rough)));
  int i = 0;
  while (i < AB_COUNT(steps) - 1 && unit * steps[i] < rough)
    i++;
  const double step = !a->logarithmic && a->low == floor(a->low) && a->high == floor(a->high)
                          ? fmax(unit * steps[i], 1)
                          : unit * steps[i];
  return ceil(value / step) * step;
}

static void draw_ticks(const axis *a, bool vertical, ab_text *out) {
  const double nudge = 1e-6 * (a->logarithmic ? fmin(a->low, a->high - a->low) : a->high - a->low);
  double tick = next_tick(a, a->low - nudge);
  for (int drawn = 0; drawn < 12 && tick <= a->high + nudge; drawn++) {
    const double at = place(a, tick);
    if (vertical)
      ab_text_printf(out,
                     "<path class=\"grid\" d=\"M%d %.1fH%d\"/><text x=\"%d\" y=\"%.1f\" "
                     "text-anchor=\"end\">%g</text>",
                     LEFT, at, WIDTH - RIGHT, LEFT - 6, at + 4, tick + 0.0);
    else
      ab_text_printf(out, "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%g</text>", at,
                     HEIGHT - BOTTOM + 15, tick + 0.0);
    tick = next_tick(a, tick + nudge);
  }
}

/* Names the first row, the last and one between, on two lines. */
static void draw_names(const ab_chart *chart, const ab_rows *rows, int first, int end,
                       const axis *a, ab_text *out) {
  static const char *const anchors[] = {"start", "middle", "end"};
  for (int i = 0; i < AB_COUNT(anchors); i += (end - first) % 2 || end - first > 8 ? 1 : 2)
    for (int line = 0; line < AB_COUNT(chart->x_names); line++) {
      const int row = first + i * (end - 1 - first) / 2;
      char name[NAME_LIMIT + 1];
      ab_format_line(name, sizeof name, "%s", ab_rows_text(rows, row, chart->x_names[line]));
      ab_text_printf(out, "<text x=\"%.1f\" y=\"%d\" text-anchor=\"%s\">",
                     place(a, ab_rows_real(rows, row, chart->x_column)),
                     HEIGHT - BOTTOM + 15 + 13 * line, anchors[i]);
      ab_text_xml(out, name);
      ab_text_add(out, "</text>");
    }
}

static void add_tip(const ab_chart *chart, const ab_rows *rows, int row, double x, ab_text *out) {
  if (!chart->x_names[0])
    ab_text_printf(out, "%g", x);
  for (int i = 0; i < AB_COUNT(chart->x_names) && chart->x_names[0]; i++) {
    ab_text_add(out, i ? " " : "");
    ab_text_xml(out, ab_rows_text(rows, row, chart->x_names[i]));
  }
}

static void draw_series(const ab_chart *chart, const ab_series *series, const ab_rows *rows,
                        int first, int end, const axis axes[2], ab_text *out) {
  ab_text dots = {.pool = out->pool};
  ab_text_printf(out, "<polyline fill=\"none\" stroke=\"%s\" stroke-width=\"1.6\"%s points=\"",
                 series->colour, series->dashed ? " stroke-dasharray=\"5 3\"" : "");
  for (int row = first; row < end; row++) {
    double x = 0;
    double y = 0;
    if (!read_value(rows, row, chart->x_column, &axes[0], &x) ||
        !read_value(rows, row, series->column, &axes[1], &y))
      continue;
    ab_text_printf(out, "%.1f,%.1f ", place(&axes[0], x), place(&axes[1], y));
    if (end - row > MOST_DOTS || (end - first > MOST_DOTS && !chart->x_names[0]))
      continue;
    ab_text_printf(&dots, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%d\" fill=\"%s\"><title>",
                   place(&axes[0], x), place(&axes[1], y),
                   series->dashed || end - first > MOST_DOTS ? 1 : 2, series->colour);
    add_tip(chart, rows, row, x, &dots);
    ab_text_printf(&dots, ": %g</title></circle>", y);
  }
  ab_text_printf(out, "\"/>%s", ab_text_string(&dots));
}

const char *ab_chart_colour(int line) {
  static const char *const colours[] = {"#1565c0", "#e65100", "#2e7d32", "#c62828",
                                        "#6a1b9a", "#6d4c41", "#ec407a", "#607d8b",
                                        "#9e9d24", "#00acc1", "#102027"};
  return colours[line % AB_COUNT(colours)];
}

static void draw_lines(const ab_chart *chart, const ab_rows *rows, int first, int last,
                       const axis axes[2], ab_text *out) {
  for (int end = first; first < last; first = end) {
    const int64_t line = ab_rows_integer(rows, first, chart->line_column);
    ab_series series = chart->series[0];
    series.colour = ab_chart_colour((int)line);
    while (end < last && ab_rows_integer(rows, end, chart->line_column) == line)
      end++;
    draw_series(chart, &series, rows, first, end, axes, out);
  }
}

void ab_chart_draw(const ab_chart *chart, const ab_rows *rows, int first, int end, ab_text *out) {
  axis axes[2] = {{INFINITY, -INFINITY, chart->log_x, LEFT, WIDTH - RIGHT, chart->root_log_x},
                  {INFINITY, -INFINITY, chart->log_y, HEIGHT - BOTTOM, TOP, false}};
  bool present[AB_COUNT(chart->series)] = {false};
  for (int row = first; row < end; row++)
    for (int i = 0; i < AB_COUNT(chart->series) && chart->series[i].column; i++) {
      double x = 0;
      double y = 0;
      if (read_value(rows, row, chart->x_column, &axes[0], &x) &&
          read_value(rows, row, chart->series[i].column, &axes[1], &y)) {
        include(&axes[0], x);
        include(&axes[1], y);
        present[i] = true;
      }
    }
  for (int row = first; row < end && chart->x_names[0]; row++)
    include(&axes[0], ab_rows_real(rows, row, chart->x_column));
  widen(&axes[0]);
  widen(&axes[1]);
  char title[TITLE_LIMIT + 1];
  ab_format_line(title, sizeof title, "%s", chart->title);
  ab_text_add(out, "<svg class=\"chart\" role=\"img\" aria-label=\"");
  ab_text_xml(out, chart->title);
  ab_text_printf(out, "\" viewBox=\"0 0 %d %d\"><text class=\"title\" x=\"8\" y=\"16\">", WIDTH,
                 HEIGHT);
  ab_text_xml(out, title);
  ab_text_printf(out, "</text><text x=\"%d\" y=\"%d\" text-anchor=\"middle\">%s</text>",
                 (LEFT + WIDTH - RIGHT) / 2, HEIGHT - 4, chart->x_label);
  if (chart->x_names[0])
    draw_names(chart, rows, first, end, &axes[0], out);
  else
    draw_ticks(&axes[0], false, out);
  draw_ticks(&axes[1], true, out);
  if (chart->line_column)
    draw_lines(chart, rows, first, end, axes, out);
  for (int i = 0; i < AB_COUNT(chart->series) && !chart->line_column; i++) {
    if (!present[i])
      continue;
    ab_text_printf(out, "<text x=\"%d\" y=\"32\" style=\"fill:%s\">%s</text>", LEFT + 96 * i,
                   chart->series[i].colour, chart->series[i].label);
    draw_series(chart, &chart->series[i], rows, first, end, axes, out);
  }
  ab_text_add(out, "</svg>\n");
}
