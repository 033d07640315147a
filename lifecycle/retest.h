/* Runs the stored trees of failures again, for `retest` and for the start of a nightly suite. */
#ifndef AB_LIFECYCLE_RETEST_H
#define AB_LIFECYCLE_RETEST_H

#include "lifecycle/retest_state.h"

/* Runs the trees, and stores what they did. For a run's own subjects they are recorded as cases. */
ab_status ab_retest(ab_pool *pool, ab_retest_state *retest, const ab_failures *failures);

/* Call it once the run can meet no more failures. It logs each result, and gives it its status. */
ab_status ab_retest_conclude(ab_retest_state *retest);

#endif
