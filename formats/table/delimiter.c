/* Which character separates the cells of a table. */
#include "formats/table/header.h"

#include <string.h>

static const struct {
  const char *name;
  char character;
} delimiters[] = {{"tab", '\t'}, {"semicolon", ';'}, {"comma", ','}, {"bar", '|'}, {"space", ' '}};

/* A delimiter that reveals a header beats any that does not; then regular rows decide. */
static int rate_split(const ab_read_options *options, const ab_cells *cells) {
  ab_pairings pairings;
  const int header = ab_find_sure_header(options, cells, &pairings);
  int votes = 0;
  if (header == AB_NONE) {
    ab_usual_width(cells, 0, &votes);
    /* A root row may be short of cells: one stray row must not favour a later delimiter. */
    int rows = 0;
    for (int row = 0; row < cells->rows.count; row++)
      rows += !cells->rows.at[row].hashed;
    /* In "1<tab>|<tab>2" the tabs are padding. */
    if (votes && !strcmp(ab_cell(cells, 0, 1), "|"))
      return 1;
    return votes && votes + 1 >= rows ? AB_SAMPLE_ROWS : votes;
  }
  for (int row = header + 1; row < cells->rows.count; row++)
    votes -= cells->rows.at[row].count > cells->rows.at[header].count ||
             (cells->rows.at[row].count < 2 && !cells->rows.at[row].hashed);
  return 3 * AB_SAMPLE_ROWS + votes;
}

ab_status ab_split_table(const ab_draft *draft, const char *text, ab_cells *cells, char *delimiter,
                         const char **name) {
  const char *asked = draft->options->delimiter;
  int best = -1;
  for (int i = 0; i < AB_COUNT(delimiters); i++) {
    const char character = delimiters[i].character;
    if (asked && strcmp(asked, delimiters[i].name) && (asked[0] != character || asked[1]))
      continue;
    AB_TRY(asked ? AB_OK : ab_cells_split(cells, text, character, AB_SAMPLE_ROWS));
    const int rating = asked ? 0 : rate_split(draft->options, cells);
    if (rating > best) {
      best = rating;
      *delimiter = character;
      *name = delimiters[i].name;
    }
  }
  if (best < 0)
    return AB_REFUSE(draft, 0, "--delimiter must be comma, semicolon, tab, bar or space");
  const int row_limit = AB_VERTEX_LIMIT + 100000; /* leaves room for comments */
  AB_TRY(ab_cells_split(cells, text, *delimiter, row_limit));
  if (cells->rows.count == row_limit)
    return AB_REFUSE(draft, cells->rows.at[row_limit - 1].line,
                     "more rows than the limit of %d vertices", AB_VERTEX_LIMIT);
  if (cells->open_quote_line)
    return AB_REFUSE(draft, cells->open_quote_line, "a quote is never closed");
  return AB_OK;
}
