/* A verdict as one self-contained HTML page, or as JUnit XML. */
#ifndef AB_DB_REPORT_REPORT_H
#define AB_DB_REPORT_REPORT_H

#include "core/instance.h"
#include "db/report/verdict.h"

typedef struct {
  ab_db *db;
  ab_runs_verdict verdict;
  const char **commands; /* that reproduce its failures, row by row */
  const char **inputs;   /* what the solver is given for each; empty if it is no outside solver */
  /* If given, it supplies a good strategy for a stored tree, and the command that judges it. */
  ab_status (*explain)(void *context, const ab_instance *instance, const char *tree,
                       const char *recipe, ab_strategy *good, const char **command);
  void *context;
} ab_report;

ab_status ab_report_html(const ab_report *report, ab_text *out);

/* It holds a failure or an error exactly when the verdict is not a pass. */
ab_status ab_report_junit(const ab_report *report, ab_text *out);

#endif
