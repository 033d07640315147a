/* A few trees far above the usual sizes, for a recursion that overflows only on a deep one, or a
 * table that is too small for a wide one.
 *
 * Nobody promised that the solver takes such sizes. So it gets one only if it has just dealt
 * quickly and rightly with a balanced tree as large, which leaves the shape as the only thing to
 * blame. */
#ifndef AB_HARNESS_SUITE_LARGE_TREES_H
#define AB_HARNESS_SUITE_LARGE_TREES_H

#include "harness/subjects/subject.h"

int ab_large_tree_steps(const ab_scope *scope);

bool ab_takes_large_trees(const ab_subject *subject);

/* The shape and the weighting of a step's tree, with a blank between them. */
const char *ab_deep_family(const ab_scope *scope, int step);

/* A path, a comb or a star, of equal weights. No step's is smaller than the one before. */
ab_status ab_deep_tree(ab_pool *pool, const ab_scope *scope, int step, ab_instance *instance);

/* Whether the subject keeps up as far as this step. If so, it is changed to take that tree. */
bool ab_admit_large_tree(ab_subject *subject, ab_gauge *gauge, const ab_scope *scope, int step,
                         const volatile sig_atomic_t *interrupt);

#endif
