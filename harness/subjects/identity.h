/* Finds out which program a subject is just now. */
#ifndef AB_HARNESS_SUBJECTS_IDENTITY_H
#define AB_HARNESS_SUBJECTS_IDENTITY_H

#include "harness/subjects/subject.h"

/* Sets the subject's `identity`. The label is --label or, for a solver or a strategy file, what git
 * says of its folder. A function must have been prepared. */
void ab_subject_identify(ab_pool *pool, ab_subject *subject,
                         const volatile sig_atomic_t *interrupt);

/* Whether it stays the same program once it is prepared, whatever happens to its files. */
static inline bool ab_subject_is_pinned(const ab_subject *subject) {
  return !ab_subject_is(subject, AB_SOLVER) || ab_subject_is(subject, AB_COMPILED);
}

/* The distinct labels as one text, and one fingerprint for all. */
ab_identity ab_joint_identity(ab_pool *pool, const ab_subjects *subjects);

#endif
