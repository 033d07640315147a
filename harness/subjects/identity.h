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

/* Whether a subject is the one that was `stored` under the same name in another folder: the old
 * folder is gone, or they are the same files of the same repository. If the user says that it
 * `has_moved`, it is enough that the old files are gone. */
bool ab_same_solver(ab_pool *pool, const ab_subject *stored, const ab_subject *subject,
                    bool has_moved, const volatile sig_atomic_t *interrupt);

/* The distinct labels as one text, and one fingerprint for all. */
ab_identity ab_joint_identity(ab_pool *pool, const ab_subjects *subjects);

#endif
