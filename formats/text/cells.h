/* Splits delimited text into rows of cells, and reads the numbers in them. */
#ifndef AB_FORMATS_TEXT_CELLS_H
#define AB_FORMATS_TEXT_CELLS_H

#include "formats/draft.h"

typedef struct {
  int line;
  int first, count; /* in `starts`; empty cells at the end of a row are not counted */
  bool hashed;      /* the line begins with '#' */
} ab_cell_row;

/* Start with {.text.pool = pool}. */
typedef struct {
  ab_text text;
  ab_longs starts;
  AB_LIST(ab_cell_row) rows;
  int open_quote_line; /* where a quote was left open, else 0 */
} ab_cells;

/* Reads up to `row_limit` rows, dropping blank ones. The delimiter ' ' stands for any run of
 * blanks. Cells are unquoted, and trimmed outside their quotes. */
ab_status ab_cells_split(ab_cells *cells, const char *text, char delimiter, int row_limit);

/* For cells that come from another format. Both are false when memory runs out. */
bool ab_cells_add_row(ab_cells *cells, int line);
bool ab_cells_add(ab_cells *cells, const char *text);

void ab_cells_free(ab_cells *cells);

/* "" past the end of the row or for the column AB_NONE. */
static inline const char *ab_cell(const ab_cells *cells, int row, int column) {
  const ab_cell_row *at = &cells->rows.at[row];
  return column >= 0 && column < at->count
             ? cells->text.bytes + cells->starts.at[at->first + column]
             : "";
}

/* Whether a cell is a number in some spelling. */
bool ab_spelling_is_number(const char *cell);

/* Decides the decimal mark of a column from all its rows, from `first_row` on, and refuses when
 * they disagree or leave it open. */
ab_status ab_spelling_decimal_mark(const ab_draft *draft, const ab_cells *cells, int first_row,
                                   int column, char delimiter, char *mark);

ab_status ab_spelling_read(const ab_draft *draft, const char *cell, char mark, int line,
                           ab_draft_weight *weight);

#endif
