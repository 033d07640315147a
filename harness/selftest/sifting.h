/* The hub method's pruning, set against its definition. */
#ifndef AB_HARNESS_SELFTEST_SIFTING_H
#define AB_HARNESS_SELFTEST_SIFTING_H

#include "harness/judge/trial.h"

/* Judges how the method for hubs sifts some random shifts. */
ab_verdict ab_judge_sifting(const ab_trial *trial, ab_random *random);

#endif
