/* Speaking to an external solver. */
#ifndef AB_HARNESS_SUBJECTS_EXTERNAL_H
#define AB_HARNESS_SUBJECTS_EXTERNAL_H

#include "harness/subjects/response.h"
#include "harness/subjects/subject.h"

/* Sets the ending and, if the solver answered, the strategy. */
ab_status ab_external_run(ab_pool *pool, const ab_subject *subject, const ab_instance *instance,
                          const volatile sig_atomic_t *interrupt, ab_response *response,
                          ab_error *error);

/* Exactly what the solver is given for this instance. */
ab_status ab_external_input(const ab_subject *subject, const ab_instance *instance, ab_text *out);

/* Adds the tree of a request in a session's log to `trees`, in the form of --after. */
void ab_external_recall(const ab_subject *subject, const char *request, size_t length,
                        ab_text *trees);

/* Gives the subject's session some trees, in the form of --after, and drops the answers. */
ab_status ab_external_warm_up(const ab_subject *subject, const char *trees,
                              const volatile sig_atomic_t *interrupt, ab_error *error);

typedef struct {
  const ab_instance *instances; /* they need no names */
  ab_response **responses;
  int count;
} ab_calls;

/* Sends several trees to a function's session at once, which saves most of the cost of each. They
 * share one timeout. `made` counts the responses, which end with the first that is no answer. */
ab_status ab_external_run_many(ab_pool *pool, const ab_subject *subject, ab_calls calls,
                               const volatile sig_atomic_t *interrupt, int *made, ab_error *error);

#endif
