/* The form in which a tree and its answer pass to and from a user's function. */
#ifndef AB_HARNESS_SUBJECTS_FUNCTION_H
#define AB_HARNESS_SUBJECTS_FUNCTION_H

#include "harness/subjects/response.h"
#include "harness/subjects/subject.h"

/* The tree that the function is given. */
static inline const ab_tree *ab_function_tree(const ab_subject *subject,
                                              const ab_instance *instance) {
  return ab_subject_sees_reduction(subject) ? &instance->tree : &instance->user;
}

/* What a driver reads and writes; see driver/host.c. */
void ab_function_request(const ab_tree *tree, ab_text *request);
size_t ab_function_request_size(int n);
size_t ab_function_reply_size(const ab_subject *subject, const ab_tree *tree);

/* Writes the tree of a request as a table on one line, with the vertices v0, v1 and so on. */
void ab_function_recall(const char *request, ab_text *out);

/* The arguments, as declarations in the function's own language. */
void ab_function_describe_input(const ab_subject *subject, const ab_tree *tree, ab_text *out);

/* Takes the function's results as the response. `search_tree` must stay in the pool. */
ab_status ab_function_answer(ab_pool *pool, const ab_subject *subject, const ab_instance *instance,
                             int64_t cost, int *search_tree, ab_response *response);

/* The same, from a driver's reply. */
ab_status ab_function_read_reply(ab_pool *pool, const ab_subject *subject,
                                 const ab_instance *instance, const char *reply,
                                 ab_response *response);

/* What a solver said, in whichever form. Empty for other subjects. */
const char *ab_response_output(ab_pool *pool, const ab_response *response);

#endif
