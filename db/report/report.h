/* A verdict as one self-contained HTML page, or as JUnit XML. */
#ifndef AB_DB_REPORT_REPORT_H
#define AB_DB_REPORT_REPORT_H

#include "db/report/verdict.h"

typedef struct {
  ab_db *db;
  ab_runs_verdict verdict;
  const char **commands; /* that reproduce its failures, row by row */
  const char **inputs;   /* what the solver is given for each; empty if it is no outside solver */
} ab_report;

ab_status ab_report_html(const ab_report *report, ab_text *out);

/* It holds a failure or an error exactly when the verdict is not a pass. */
ab_status ab_report_junit(const ab_report *report, ab_text *out);

#endif
