/* Runs a subject of any kind on one tree. */
#ifndef AB_HARNESS_SUBJECTS_RUN_H
#define AB_HARNESS_SUBJECTS_RUN_H

#include "harness/subjects/response.h"
#include "harness/subjects/subject.h"

/* AB_BAD_INPUT: a malformed strategy file, or a subject that could not be started. */
ab_status ab_subject_run(ab_pool *pool, const ab_subject *subject, const ab_instance *instance,
                         const volatile sig_atomic_t *interrupt, ab_response *response,
                         ab_error *error);

#endif
