#include "cli/output.h"

#include "core/file.h"
#include "core/utf8.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

ab_status cli_emit(cli *c, const char *path, const ab_text *text) {
  AB_TRY(ab_text_status(text));
  if (path && strcmp(path, "-"))
    return ab_file_write(path, text, &c->error);
  fwrite(ab_text_string(text), 1, text->length, stdout);
  return AB_OK;
}

const char *cli_visible(ab_pool *pool, const char *text) {
  ab_text visible = {.pool = pool};
  ab_text_visible(&visible, text);
  return ab_text_string(&visible);
}

void cli_outline_row(const ab_picture *picture, int v, ab_text *out) {
  const ab_picture_node *node = &picture->nodes[v];
  ab_text_add(out, node->mark ? "* " : "  ");
  for (int above = v; above; above = picture->shape.parent[above])
    ab_text_add(out, "  ");
  ab_text_visible(out, node->label);
  ab_text_printf(out, ": %s%s%s", node->note, node->edge_note ? " " : "",
                 node->edge_note ? node->edge_note : "");
}

void cli_row_members(const ab_rows *rows, int row, ab_text *out) {
  for (int column = 0; column < rows->width; column++) {
    const ab_field field = ab_rows_field(rows, row, column);
    ab_text_add(out, column ? ", " : "");
    ab_text_json(out, rows->names[column]);
    ab_text_add(out, ": ");
    if (field.text && !field.is_number)
      ab_text_json(out, field.text);
    else
      ab_text_add(out, field.text ? field.text : "null");
  }
}

/* Row -1 is the header. */
static ab_field field_at(const ab_rows *rows, int row, int column) {
  return row < 0 ? (ab_field){rows->names[column], false} : ab_rows_field(rows, row, column);
}

/* A spreadsheet would run text that starts like a formula, so that gets an apostrophe. */
static void add_csv_field(ab_field field, ab_text *out) {
  if (!field.text || field.is_number) {
    ab_text_add(out, field.text ? field.text : "");
    return;
  }
  ab_text_add(out, field.text[0] && strchr("=+-@\t\r", field.text[0]) ? "\"'" : "\"");
  for (const char *at = field.text; *at; at++)
    ab_text_bytes(out, *at == '"' ? "\"\"" : at, 1 + (*at == '"'));
  ab_text_char(out, '"');
}

void cli_rows_member(const char *key, const ab_rows *rows, ab_text *out) {
  ab_text_printf(out, ", \"%s\": [", key);
  for (int row = 0; row < rows->count; row++) {
    ab_text_add(out, row ? ", {" : "{");
    cli_row_members(rows, row, out);
    ab_text_char(out, '}');
  }
  ab_text_char(out, ']');
}

static bool is_shown(const char *shown, const char *name) {
  char word[80];
  ab_format_line(word, sizeof word, " %s ", name);
  return !shown || strstr(shown, word);
}

static const char *cell_text(ab_text *buffer, ab_field field) {
  ab_text_clear(buffer);
  ab_text_visible(buffer, field.text ? field.text : "-");
  return ab_text_string(buffer);
}

static void add_table(const ab_rows *rows, const char *shown, int first, ab_text *out) {
  int *widths = AB_NEW(out->pool, int, rows->width);
  bool *numeric = AB_NEW(out->pool, bool, rows->width);
  ab_text cell = {.pool = out->pool};
  if (!widths || !numeric)
    return;
  for (int column = 0; column < rows->width; column++)
    for (int row = -1; row < rows->count && is_shown(shown, rows->names[column]); row++) {
      const int width = ab_utf8_count(cell_text(&cell, field_at(rows, row, column)));
      widths[column] = AB_MAX(widths[column], width);
      numeric[column] |= field_at(rows, row, column).is_number;
    }
  for (int row = first; row < rows->count; row++) {
    for (int column = 0, owed = 0; column < rows->width; column++) {
      if (!widths[column])
        continue;
      const char *text = cell_text(&cell, field_at(rows, row, column));
      const int padding = widths[column] - ab_utf8_count(text);
      owed += numeric[column] ? padding : 0;
      ab_text_printf(out, "%*s%s", text[0] ? owed : 0, "", text);
      owed = (text[0] ? 0 : owed) + 2 + (numeric[column] ? 0 : padding);
    }
    ab_text_char(out, '\n');
  }
}

ab_status cli_print_rows(cli *c, const ab_rows *rows, const char *shown, bool with_header) {
  ab_pool scratch = {0};
  ab_text out = {.pool = &scratch};
  for (int row = 0; row < rows->count && c->options.json; row++) {
    ab_text_char(&out, '{');
    cli_row_members(rows, row, &out);
    ab_text_add(&out, "}\n");
  }
  for (int row = -with_header; row < rows->count && c->options.csv && !c->options.json; row++)
    for (int column = 0; column < rows->width; column++) {
      add_csv_field(field_at(rows, row, column), &out);
      ab_text_char(&out, column + 1 < rows->width ? ',' : '\n');
    }
  if (!c->options.json && !c->options.csv)
    add_table(rows, shown, -with_header, &out);
  return ab_pool_finish(&scratch, cli_emit(c, NULL, &out));
}

void cli_show_progress(double share, const char *format, ...) {
  enum { BAR = 24 };
  struct winsize window = {0};
  if (ioctl(STDERR_FILENO, TIOCGWINSZ, &window))
    return;
  char line[200] = "[";
  const int filled = (int)(AB_MIN(share, 1) * BAR);
  for (int i = 0; i < BAR; i++)
    line[1 + i] = i < filled ? '#' : '.';
  line[BAR + 1] = ']';
  line[BAR + 2] = ' ';
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(line + BAR + 3, sizeof line - BAR - 3, format, arguments);
  va_end(arguments);
  fprintf(stderr, "\r%.*s\x1b[K", window.ws_col ? window.ws_col - 1 : 79, line);
}

void cli_clear_progress(void) {
  if (isatty(STDERR_FILENO))
    fputs("\r\x1b[K", stderr);
}
