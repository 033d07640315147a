#include "db/report/table.h"

void ab_html_table(const ab_rows *rows, ab_text *out) {
  ab_text_add(out, "<div class=\"scroll\"><table><tr>");
  for (int column = 0; column < rows->width; column++) {
    bool numeric = false;
    for (int row = 0; row < rows->count; row++)
      numeric |= ab_rows_field(rows, row, column).is_number;
    ab_text_add(out, numeric ? "<th class=\"number\">" : "<th>");
    for (const char *at = rows->names[column]; *at; at++)
      ab_text_char(out, (char)(*at == '_' ? ' ' : *at));
    ab_text_add(out, "</th>");
  }
  for (int row = 0; row < rows->count; row++) {
    ab_text_add(out, "</tr>\n<tr>");
    for (int column = 0; column < rows->width; column++) {
      const ab_field field = ab_rows_field(rows, row, column);
      ab_text_add(out, field.is_number ? "<td class=\"number\">" : "<td>");
      ab_text_xml(out, field.text ? field.text : "");
      ab_text_add(out, "</td>");
    }
  }
  ab_text_add(out, "</tr></table></div>\n");
}
