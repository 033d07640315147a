/* Speaking to an external solver. */
#ifndef AB_HARNESS_SUBJECTS_EXTERNAL_H
#define AB_HARNESS_SUBJECTS_EXTERNAL_H

#include "harness/subjects/response.h"
#include "harness/subjects/subject.h"

/* Sets the ending and, if the solver answered, the strategy. */
ab_status ab_external_run(ab_pool *pool, const ab_subject *subject, const ab_instance *instance,
                          const volatile sig_atomic_t *interrupt, ab_response *response,
                          ab_error *error);

#endif
