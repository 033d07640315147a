/* Finds out whether a solver fails because it is being asked the wrong question. */
#ifndef AB_HARNESS_TRIAGE_DIAGNOSIS_H
#define AB_HARNESS_TRIAGE_DIAGNOSIS_H

#include "harness/subjects/subject.h"

/* Whether it gives a valid answer within seconds for a path of n equal weights, or for one as near
 * to that size as its limits allow. */
bool ab_answers_path(ab_subject subject, int n, const volatile sig_atomic_t *interrupt);

typedef struct {
  ab_subject corrected;  /* the same as the subject where nothing helps */
  bool speaks_otherwise; /* it answers only in that format, or with that file name */
  bool never_flushes;    /* a stream that answers only once its input has ended */
  bool never_ends_line;  /* a stream that flushes its answer without a line end */
  bool passes;           /* the corrected one passes the samples, and does not merely answer */
} ab_diagnosis;

/* What is worth trying besides. */
typedef struct {
  bool of_limits;
  bool of_input; /* the common layouts, and -DONLINE_JUDGE */
} ab_suspicion;

/* Tries other formats, --cost-only and the other models on a dozen small trees. A model or a limit
 * is set only if all the trees pass with it and some fail without. */
void ab_diagnose(ab_pool *pool, const ab_subject *subject, ab_suspicion suspicion,
                 const volatile sig_atomic_t *interrupt, ab_diagnosis *diagnosis);

#endif
