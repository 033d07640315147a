/* Whether a solver works at all. */
#ifndef AB_HARNESS_TRIAGE_PROBE_H
#define AB_HARNESS_TRIAGE_PROBE_H

#include "harness/subjects/subject.h"

/* Whether it gives a valid strategy within seconds for a path of n equal weights, or for one as
 * near to that size as its limits allow. */
bool ab_answers_path(ab_subject subject, int n, const volatile sig_atomic_t *interrupt);

#endif
