/* Speaking to an external solver. */
#ifndef AB_HARNESS_SUBJECTS_EXTERNAL_H
#define AB_HARNESS_SUBJECTS_EXTERNAL_H

#include "harness/judge/trial.h"

/* Sets the trial's ending and, if the solver answered, its strategy. */
ab_status ab_external_run(ab_trial *trial, ab_error *error);

#endif
