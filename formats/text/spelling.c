/* Numbers as spreadsheets spell them: decimal commas and grouped thousands. */
#include "formats/text/cells.h"

#include "formats/vocabulary.h"

#include <string.h>

#define DIGITS "0123456789"

/* Bytes in the thousands separator at `at`, given the decimal mark. */
static size_t separator(const char *at, char mark) {
  static const char *const spaces[] = {
      " ", "'", "\xc2\xa0", "\xe2\x80\xaf", "\xe2\x80\x89", "\xe2\x80\x99"};
  for (int i = 0; i < AB_COUNT(spaces); i++)
    if (!strncmp(at, spaces[i], strlen(spaces[i])))
      return strlen(spaces[i]);
  return *at == (mark == '.' ? ',' : '.');
}

static bool parse(const char *cell, char mark, ab_decimal *value) {
  char plain[128];
  const size_t length = strlen(cell);
  if (ab_decimal_parse(cell, length, mark, value))
    return true;
  if (length >= sizeof plain)
    return false;
  size_t used = 0;
  const size_t sign = !strncmp(cell, "\xe2\x88\x92", 3) ? 3 : *cell == '-';
  if (sign)
    plain[used++] = '-';
  cell += sign;
  const size_t lead = strspn(cell, DIGITS);
  const bool may_group = lead >= 1 && lead <= 3 && *cell != '0';
  for (size_t run = lead;; run = 3) {
    memcpy(plain + used, cell, run);
    used += run;
    cell += run;
    const size_t width = may_group ? separator(cell, mark) : 0;
    if (!width || strspn(cell + width, DIGITS) != 3)
      break;
    cell += width;
  }
  while (*cell)
    plain[used++] = *cell++;
  return ab_decimal_parse(plain, used, mark, value);
}

bool ab_spelling_is_number(const char *cell) {
  ab_decimal value;
  return parse(cell, '.', &value) || parse(cell, ',', &value);
}

ab_status ab_spelling_decimal_mark(const ab_draft *draft, const ab_cells *cells, int first_row,
                                   int column, char delimiter, char *mark) {
  enum { POINT, COMMA };
  const char *asked = draft->options->decimal;
  /* The first rows that can be read only with that mark, and that hold it but read either way. */
  int sure[2] = {AB_NONE, AB_NONE};
  int doubtful[2] = {AB_NONE, AB_NONE};
  for (int row = cells->rows.count - 1; row >= first_row && !asked; row--) {
    const char *cell = ab_cell(cells, row, column);
    if (!strpbrk(cell, ".,"))
      continue;
    ab_decimal value;
    const bool point = parse(cell, '.', &value);
    const bool comma = parse(cell, ',', &value);
    if (point != comma)
      sure[comma] = row;
    else if (point)
      doubtful[strchr(cell, ',') != NULL] = row;
  }
  if (sure[POINT] != AB_NONE && sure[COMMA] != AB_NONE)
    return AB_REFUSE(draft, cells->rows.at[sure[COMMA]].line,
                     "'%.40s' has a decimal comma but '%.40s' on line %d a decimal point; use one",
                     ab_cell(cells, sure[COMMA], column), ab_cell(cells, sure[POINT], column),
                     cells->rows.at[sure[POINT]].line);
  const bool comma = asked ? !strcmp(asked, "comma") : sure[COMMA] != AB_NONE;
  *mark = comma ? ',' : '.';
  /* Semicolons come from places where 1.234 is a thousand and more. */
  const int open =
      doubtful[COMMA] == AB_NONE && delimiter == ';' ? doubtful[POINT] : doubtful[COMMA];
  if (sure[comma] == AB_NONE && open != AB_NONE)
    return AB_REFUSE(
        draft, cells->rows.at[open].line,
        "the mark in '%.40s' may be for decimals or for thousands; name the decimal one "
        "with --decimal comma or --decimal point",
        ab_cell(cells, open, column));
  if (doubtful[!comma] != AB_NONE)
    ab_draft_note(draft, cells->rows.at[doubtful[!comma]].line,
                  "'%.40s' is read as thousands, since '%.40s' shows the decimal mark",
                  ab_cell(cells, doubtful[!comma], column), ab_cell(cells, sure[comma], column));
  return AB_OK;
}

ab_status ab_spelling_read(const ab_draft *draft, const char *cell, char mark, int line,
                           ab_draft_weight *weight) {
  *weight = (ab_draft_weight){.line = line};
  weight->present = parse(cell, mark, &weight->value);
  if (!weight->present && !ab_is_blank(cell))
    return AB_REFUSE(draft, line, "the weight '%.80s' is not a number between 1e-%d and 1e%d", cell,
                     AB_EXPONENT_LIMIT, AB_EXPONENT_LIMIT);
  return AB_OK;
}
