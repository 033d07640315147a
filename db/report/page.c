#include "db/report/page.h"

#include <stdlib.h>
#include <string.h>

ab_status ab_page_query(const ab_page *page, const char *sql, ab_rows *rows) {
  return ab_rows_query(page->pool, page->db, sql, AB_VALUES(AB_TEXT(page->report->verdict.runs)),
                       rows);
}

void ab_page_text(const ab_page *page, const char *before, const char *text, const char *after) {
  ab_text_add(page->out, before);
  ab_text_xml(page->out, text);
  ab_text_add(page->out, after);
}

void ab_page_heading(const ab_page *page, const char *id, const char *title) {
  ab_text_printf(page->out, "<h2 id=\"%s\">%s</h2>\n", id, title);
}

int ab_rows_group_end(const ab_rows *rows, int first, const char *column) {
  int end = first;
  while (end < rows->count &&
         !strcmp(ab_rows_text(rows, end, column), ab_rows_text(rows, first, column)))
    end++;
  return end;
}

void ab_page_fold(const ab_page *page, const ab_rows *rows, int first, const char *remark) {
  enum { MOST_UNFOLDED = 3 };
  int subjects = 0;
  for (int row = 0; row < rows->count; row = ab_rows_group_end(rows, row, "subject"))
    subjects++;
  ab_text_printf(page->out, "<details class=\"subject\"%s>",
                 subjects <= MOST_UNFOLDED ? " open" : "");
  ab_page_text(page, "<summary>", ab_rows_text(rows, first, "subject"), " ");
  ab_page_text(page, "<small>", remark, "</small></summary>\n");
}

static void add_cell(const ab_page *page, const char *column, ab_field field) {
  enum { LONG = 24 };
  const char *text = field.text ? field.text : "";
  if (!strcmp(column, "tree_hash")) {
    ab_page_text(page, "<td><a href=\"#t", text, "\">");
    ab_page_text(page, "", text, "</a></td>");
  } else if (field.is_number && strpbrk(text, ".e")) {
    ab_text_printf(page->out, "<td class=\"number\">%.6g</td>", strtod(text, NULL));
  } else {
    ab_page_text(page,
                 field.is_number       ? "<td class=\"number\">"
                 : strlen(text) > LONG ? "<td class=\"long\">"
                                       : "<td>",
                 text, "</td>");
  }
}

void ab_page_table(const ab_page *page, const ab_rows *rows, int first, int end, int first_column) {
  bool *is_used = AB_NEW(page->pool, bool, rows->width);
  if (!is_used || first == end)
    return;
  ab_text_add(page->out, "<div class=\"scroll\"><table><tr>");
  for (int column = first_column; column < rows->width; column++) {
    bool numeric = false;
    for (int row = first; row < end; row++) {
      const ab_field field = ab_rows_field(rows, row, column);
      numeric |= field.is_number;
      is_used[column] |= field.text && field.text[0];
    }
    if (!is_used[column])
      continue;
    ab_text_add(page->out, numeric ? "<th class=\"number\">" : "<th>");
    for (const char *at = rows->names[column]; *at; at++)
      ab_text_char(page->out, (char)(*at == '_' ? ' ' : *at));
    ab_text_add(page->out, "</th>");
  }
  for (int row = first; row < end; row++) {
    ab_text_add(page->out, "</tr>\n<tr>");
    for (int column = 0; column < rows->width; column++)
      if (is_used[column])
        add_cell(page, rows->names[column], ab_rows_field(rows, row, column));
  }
  ab_text_add(page->out, "</tr></table></div>\n");
}
