/* The history as one self-contained HTML page, or as JUnit XML. `runs` is a list of runs. */
#ifndef AB_DB_REPORT_REPORT_H
#define AB_DB_REPORT_REPORT_H

#include "core/text.h"
#include "db/queries.h"

ab_status ab_report_html(ab_db *db, const char *runs, ab_text *out);
ab_status ab_report_junit(ab_db *db, const char *runs, ab_text *out);

#endif
