/* A few trees far above the usual sizes, for a recursion that overflows only on a deep one.
 *
 * Nobody promised that the solver takes such sizes. So it gets a long path only if it has just
 * dealt quickly with a shallow tree as large, which leaves the depth as the only thing to blame. */
#ifndef AB_HARNESS_SUITE_STRETCH_H
#define AB_HARNESS_SUITE_STRETCH_H

#include "harness/subjects/subject.h"

enum { AB_STRETCH_STEPS = 3 };

bool ab_may_stretch(const ab_subject *subject);

/* A path of equal weights, longer with each step. */
ab_status ab_deep_tree(ab_pool *pool, const ab_scope *scope, int step, ab_instance *instance);

/* Whether the subject keeps up as far as this step. If so, it is changed to take that tree. */
bool ab_stretch(ab_subject *subject, const ab_scope *scope, int step,
                const volatile sig_atomic_t *interrupt);

#endif
