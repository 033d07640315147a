/* Small line charts in SVG. */
#ifndef AB_DB_REPORT_CHART_H
#define AB_DB_REPORT_CHART_H

#include "core/text.h"
#include "db/rows.h"

typedef struct {
  const char *column; /* rows where it is NULL are left out */
  const char *label;
  const char *colour;
  bool dashed;
} ab_series;

typedef struct {
  const char *title;
  const char *x_column, *x_label;
  bool log_x, log_y;
  ab_series series[3]; /* unused ones have no column */
  /* If set, the one series is drawn as a line for each number in this column, in its colour. */
  const char *line_column;
  bool root_log_x;        /* x is drawn as the square root of its logarithm to base 2 */
  const char *x_names[2]; /* if set, two columns that name each row, in place of its x */
} ab_chart;

const char *ab_chart_colour(int line);

/* Draws the rows first..end-1, which are in order of line and then of x. */
void ab_chart_draw(const ab_chart *chart, const ab_rows *rows, int first, int end, ab_text *out);

#endif
