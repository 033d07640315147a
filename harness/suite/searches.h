/* The suite's `search` part: which subjects get one, on which trees, and for how long. */
#ifndef AB_HARNESS_SUITE_SEARCHES_H
#define AB_HARNESS_SUITE_SEARCHES_H

#include "harness/suite/plan.h"

/* Narrows a scope to the trees that an algorithm takes, so that no case is wasted. */
void ab_narrow_to_algorithm(const ab_algorithm *algorithm, ab_scope *scope);

/* The plans still lack their seeds and their records. */
ab_status ab_plan_searches(ab_pool *pool, ab_suite *suite, ab_error *error);

/* Once the rounds are known. */
void ab_share_time_with_searches(ab_suite *suite);

/* One case of the part. `seconds` is what all the jobs have had so far. `executions` gains those of
 * the searches that end with the case. */
ab_status ab_run_searches(const ab_suite *suite, int64_t index, double seconds, ab_search_host host,
                          int64_t *executions);

/* For those that go on from case to case, once the time is up. */
ab_status ab_finish_searches(const ab_suite *suite, ab_search_host host);

bool ab_searches_are_over(const ab_suite *suite);

#endif
