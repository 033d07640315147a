/* A suite is a numbered list of cases, each a function of the settings and its number alone. That
 * is what makes sharding, resuming and running in parallel change nothing. The one exception is a
 * search that ends by the clock.
 *
 * The list is made of rounds, and each round takes a few cases from every part, so a run that is
 * cut short has still met every kind. The first round takes one from each. */
#ifndef AB_HARNESS_SUITE_SUITE_H
#define AB_HARNESS_SUITE_SUITE_H

#include "harness/suite/plan.h"

ab_status ab_suite_plan(ab_pool *pool, const ab_suite_settings *settings, ab_suite *suite,
                        ab_error *error);

/* The number of cases in the first `rounds` rounds, and of those from one part. */
int64_t ab_suite_length(const ab_suite *suite, int64_t rounds);
int64_t ab_suite_part_length(const ab_suite *suite, int part, int64_t rounds);

/* The part of a case, and its number within that part. */
int ab_suite_locate(const ab_suite *suite, int64_t index, int64_t *number);

/* `base` supplies the isolation and the interrupt. */
ab_status ab_suite_case(ab_pool *pool, const ab_suite *suite, int64_t index,
                        const ab_judge_options *base, ab_case *made, ab_error *error);

#endif
