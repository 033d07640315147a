#include "formats/text/cells.h"

#include "formats/attributes.h"

#include <string.h>

typedef struct {
  const char *at;
  int line;
  char delimiter;
  const char *dictionary; /* that ends this line, and is not split */
} cursor;

/* Bytes in the padding character at `at`: a blank or a no-break space. */
static int padding(const char *at, char delimiter) {
  if (*at == ' ' || (*at == '\t' && delimiter != '\t'))
    return 1;
  return at[0] == '\xc2' && at[1] == '\xa0' ? 2 : 0;
}

static void skip_padding(cursor *in) {
  for (int width = 0; (width = padding(in->at, in->delimiter));)
    in->at += width;
}

static bool ends_cell(const char *at, char delimiter) {
  return !*at || *at == '\n' || *at == delimiter || (delimiter == ' ' && padding(at, delimiter));
}

static void read_quoted(ab_cells *cells, cursor *in) {
  const int line = in->line;
  for (in->at++; *in->at; in->at++) {
    if (*in->at == '"' && *++in->at != '"')
      return;
    in->line += *in->at == '\n';
    ab_text_char(&cells->text, *in->at);
  }
  cells->open_quote_line = line;
}

static void read_plain(ab_cells *cells, cursor *in) {
  char delimiter = in->delimiter;
  const char *start = in->at;
  const char *end = start;
  while (!ends_cell(in->at, delimiter)) {
    if (in->at == in->dictionary)
      delimiter = '\n';
    const int width = padding(in->at, delimiter);
    in->at += AB_MAX(width, 1);
    if (!width)
      end = in->at;
  }
  ab_text_bytes(&cells->text, start, (size_t)(end - start));
}

static bool read_row(ab_cells *cells, cursor *in) {
  ab_pool *pool = cells->text.pool;
  ab_cell_row row = {.line = in->line, .first = cells->starts.count};
  skip_padding(in);
  in->dictionary = ab_dictionary_find(in->at);
  row.hashed = *in->at == '#';
  const bool remark = row.hashed && (in->at[1] == ' ' || in->at[1] == '#');
  for (int column = 0; *in->at && *in->at != '\n'; column++) {
    const size_t start = cells->text.length;
    if (*in->at == '"' && !remark)
      read_quoted(cells, in);
    read_plain(cells, in);
    if (cells->text.length > start)
      row.count = column + 1;
    ab_text_char(&cells->text, '\0');
    if (!AB_PUSH(pool, cells->starts, (int64_t)start))
      return false;
    in->at += *in->at == in->delimiter;
    skip_padding(in);
  }
  cells->starts.count = row.first + row.count;
  in->at += *in->at == '\n';
  in->line++;
  return !pool->failed && (!row.count || AB_PUSH(pool, cells->rows, row));
}

ab_status ab_cells_split(ab_cells *cells, const char *text, char delimiter, int row_limit) {
  cursor in = {text, 1, delimiter, NULL};
  ab_text_clear(&cells->text);
  cells->starts.count = cells->rows.count = cells->open_quote_line = 0;
  while (*in.at && cells->rows.count < row_limit)
    if (!read_row(cells, &in))
      return AB_NO_MEMORY;
  return AB_OK;
}

bool ab_cells_add_row(ab_cells *cells, int line) {
  return AB_PUSH(cells->text.pool, cells->rows, (ab_cell_row){line, cells->starts.count, 0, false});
}

bool ab_cells_add(ab_cells *cells, const char *text) {
  if (!AB_PUSH(cells->text.pool, cells->starts, (int64_t)cells->text.length))
    return false;
  ab_text_bytes(&cells->text, text, strlen(text) + 1);
  cells->rows.at[cells->rows.count - 1].count++;
  return !cells->text.pool->failed;
}

void ab_cells_free(ab_cells *cells) {
  ab_pool *pool = cells->text.pool;
  ab_pool_free(pool, cells->text.bytes);
  ab_pool_free(pool, cells->starts.at);
  ab_pool_free(pool, cells->rows.at);
  *cells = (ab_cells){.text.pool = pool};
}
