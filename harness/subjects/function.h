/* The form in which a tree and its answer pass to and from a user's function. */
#ifndef AB_HARNESS_SUBJECTS_FUNCTION_H
#define AB_HARNESS_SUBJECTS_FUNCTION_H

#include "harness/subjects/response.h"
#include "harness/subjects/subject.h"

/* What a driver reads; see driver/call.h. */
void ab_function_request(const ab_tree *tree, ab_text *request);
size_t ab_function_reply_size(const ab_tree *tree);

/* The arguments, as C declarations. */
void ab_function_describe_input(const ab_tree *tree, ab_text *out);

/* Takes the function's results as the response. `search_tree` must stay in the pool. */
void ab_function_answer(int n, int64_t cost, int *search_tree, ab_response *response);

/* What a solver said, in whichever form. Empty for other subjects. */
const char *ab_response_output(ab_pool *pool, const ab_response *response);

#endif
