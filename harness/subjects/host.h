/* Builds what a solver needs in order to run, and finds the command that starts it. */
#ifndef AB_HARNESS_SUBJECTS_HOST_H
#define AB_HARNESS_SUBJECTS_HOST_H

#include "harness/subjects/subject.h"

/* Sets the subject's `host`, if it has none yet. Commands and other subjects need nothing.
 * AB_IO_ERROR if the sanitizers cannot run here, which must not be taken for the solver's crash. */
ab_status ab_subject_prepare(ab_pool *pool, ab_subject *subject,
                             const volatile sig_atomic_t *interrupt, ab_error *error);

#endif
