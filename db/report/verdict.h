/* What a list of runs comes to. Exit statuses, summaries, the page and JUnit all show this, and
 * none has a rule of its own. */
#ifndef AB_DB_REPORT_VERDICT_H
#define AB_DB_REPORT_VERDICT_H

#include "core/text.h"
#include "db/rows.h"

/* In rising order of weight among several runs. */
typedef enum { AB_RUNS_PASS, AB_RUNS_UNDECIDED, AB_RUNS_ERROR, AB_RUNS_FAIL } ab_runs_result;

typedef struct {
  const char *runs; /* a list */
  ab_runs_result result;
  const char *reason;
  int64_t cases, failed, inconclusive, withheld, errors;
  /* Rows of the view `failures`: those that the runs met, those that are open and, for the whole
   * history, those that were seen last. They have the added columns `met` and `counts`. One that
   * counts is among the reasons for the result. */
  ab_rows failures;
} ab_runs_verdict;

/* With `whole_history`, any open failure that is not ignored counts too. A missing shard leaves the
 * result undecided, unless the list is one run that was asked for by itself. */
ab_status ab_verdict_read(ab_pool *pool, ab_db *db, const char *runs, bool whole_history,
                          ab_runs_verdict *verdict);

/* PASS, UNDECIDED, ERROR or FAIL. */
const char *ab_verdict_word(const ab_runs_verdict *verdict);

/* Such as "12 cases, 0 failed, 3 inconclusive". */
void ab_verdict_counts(const ab_runs_verdict *verdict, ab_text *out);

#endif
