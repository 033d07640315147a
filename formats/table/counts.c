/* The line of counts that contests, and many small tools, put above an edge list. */
#include "formats/table/header.h"

#include <string.h>

static bool is_count(const ab_cells *cells, int row, int column, int count) {
  return !strcmp(ab_cell(cells, row, column), ab_format_units(count, 0).text);
}

/* Adds the names in one column of the rows below `first`. */
static void gather(const ab_cells *cells, int first, int column, ab_intern *names) {
  for (int row = first + 1; row < cells->rows.count; row++)
    if (!cells->rows.at[row].hashed)
      ab_intern_add(names, ab_cell(cells, row, column), strlen(ab_cell(cells, row, column)));
}

static bool has_number(const ab_intern *names, int number) {
  const ab_numeral name = ab_format_units(number, 0);
  return ab_intern_find(names, name.text, strlen(name.text)) != AB_NONE;
}

/* Numbered vertices run from 0 or from 1 without a gap. */
static bool are_counted(const ab_intern *names, int n) {
  int numbered = 0;
  for (int number = 0; number <= n; number++)
    numbered += has_number(names, number);
  return ab_intern_count(names) == n &&
         (!numbered || (numbered == n && has_number(names, 0) != has_number(names, n)));
}

bool ab_is_line_of_counts(const ab_cells *cells, int first) {
  const int width = cells->rows.at[first].count;
  int edges = 0;
  bool weighted = false;
  bool descends = true; /* as a list of parents from the last vertex down does */
  for (int row = cells->rows.count - 1; row > first && width <= 2; row--)
    if (!cells->rows.at[row].hashed) {
      edges++;
      descends = descends && is_count(cells, row, 0, edges);
      weighted |= cells->rows.at[row].count > 2;
    }
  const bool counts =
      width == 1 ? is_count(cells, first, 0, edges + 1) || is_count(cells, first, 0, edges)
                 : is_count(cells, first, 0, edges + 1) && is_count(cells, first, 1, edges);
  if (!edges || !counts || (width == 2 && descends && !weighted))
    return false;
  ab_intern names = {.keys.pool = cells->text.pool};
  const char *count = ab_cell(cells, first, 0);
  gather(cells, first, 0, &names);
  const bool others_once =
      ab_intern_count(&names) == edges && ab_intern_find(&names, count, strlen(count)) == AB_NONE;
  gather(cells, first, 1, &names);
  /* Alone on its line it may be the root of a parent table. */
  const bool is_root = width == 1 && !weighted && others_once &&
                       ab_intern_find(&names, count, strlen(count)) != AB_NONE;
  return !is_root && are_counted(&names, edges + 1);
}
