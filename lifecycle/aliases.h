/* Keeps the ids of crashes that were stored under coarser signatures than today's. */
#ifndef AB_LIFECYCLE_ALIASES_H
#define AB_LIFECYCLE_ALIASES_H

#include "lifecycle/recorder.h"

/* A subject's aliases. Those of the failure `favoured`, which may be NULL, win over others. Where a
 * stored crash has none yet, its trees are run to learn them, by `program` if that is given. */
ab_status ab_load_aliases(ab_pool *pool, ab_recorder *recorder, const char *subject,
                          const ab_subject *program, const char *favoured, ab_aliases *aliases);

/* Adopts a run's subjects, and gives each its aliases. `pool` must outlive the subjects, which are
 * asked again for hints after the run has ended. */
ab_status ab_enrol_subjects(ab_pool *pool, ab_recorder *recorder, ab_subjects *subjects);

#endif
