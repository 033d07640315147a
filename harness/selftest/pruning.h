/* The hub method's pruning, set against its definition. */
#ifndef AB_HARNESS_SELFTEST_PRUNING_H
#define AB_HARNESS_SELFTEST_PRUNING_H

#include "harness/judge/trial.h"

/* Judges how the method for hubs prunes some random schedules. */
ab_verdict ab_judge_pruning(const ab_trial *trial, ab_random *random);

#endif
