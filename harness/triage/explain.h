/* What helps in debugging a witness. */
#ifndef AB_HARNESS_TRIAGE_EXPLAIN_H
#define AB_HARNESS_TRIAGE_EXPLAIN_H

#include "harness/triage/retest.h"

typedef struct {
  const char *output;   /* what the solver said; empty for other subjects */
  const char *strategy; /* the subject's, as a strategy file, if it is valid */
  const char *better;   /* a cheaper one, if one is found */
} ab_explanation;

/* Runs the witness once more. All stays NULL if it is huge, hangs or cannot be run. */
ab_status ab_explain(ab_pool *pool, const ab_witness *witness, const ab_judge_options *options,
                     ab_explanation *explanation);

#endif
