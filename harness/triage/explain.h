/* What helps in debugging a witness. */
#ifndef AB_HARNESS_TRIAGE_EXPLAIN_H
#define AB_HARNESS_TRIAGE_EXPLAIN_H

#include "harness/triage/witness.h"

typedef struct {
  const char *output;   /* what the solver said; empty for other subjects */
  const char *strategy; /* the subject's, as a strategy file, if it is valid */
  const char *better;   /* a cheaper one, if one is found */
} ab_explanation;

/* Runs the witness up to `tries` times, until its output starts with `failing_output`, so that no
 * other answer is shown as the one that failed. All stays NULL if that never comes, or if the
 * witness is huge, hangs or cannot be run. */
ab_status ab_explain(ab_pool *pool, const ab_witness *witness, const char *failing_output,
                     int tries, const volatile sig_atomic_t *interrupt,
                     ab_explanation *explanation);

#endif
