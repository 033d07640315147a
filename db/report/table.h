/* Rows as an HTML table. */
#ifndef AB_DB_REPORT_TABLE_H
#define AB_DB_REPORT_TABLE_H

#include "core/text.h"
#include "db/rows.h"

void ab_html_table(const ab_rows *rows, ab_text *out);

#endif
