/* Numbers as spreadsheets spell them: decimal commas and grouped thousands. */
#ifndef AB_FORMATS_TEXT_SPELLING_H
#define AB_FORMATS_TEXT_SPELLING_H

#include "formats/text/cells.h"

/* Whether a cell is a number in some spelling. */
bool ab_spelling_is_number(const char *cell);

/* Decides the decimal mark of a column from all its rows, from `first_row` on, and refuses when
 * they disagree or leave it open. */
ab_status ab_spelling_decimal_mark(const ab_draft *draft, const ab_cells *cells, int first_row,
                                   int column, char delimiter, char *mark);

ab_status ab_spelling_read(const ab_draft *draft, const char *cell, char mark, int line,
                           ab_draft_weight *weight);

#endif
