/* The parameters that each algorithm meets in a suite. */
#ifndef AB_HARNESS_SUITE_VARIATION_H
#define AB_HARNESS_SUITE_VARIATION_H

#include "core/random.h"
#include "harness/subjects/subject.h"

/* The parameters that a subject runs with on this tree, drawn where the user gave none. False if
 * the subject sits this tree out. */
bool ab_vary_subject(const ab_instance *instance, int64_t work_limit, ab_random *random,
                     ab_subject *subject);

/* For the user's own trees, to which the usual limit on a solver's sizes does not apply. */
ab_subject ab_subject_for_given_trees(const ab_subject *subject, int64_t work_limit);

#endif
