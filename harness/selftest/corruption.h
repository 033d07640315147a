/* Corrupted copies of a sound answer, which the judges must see through. */
#ifndef AB_HARNESS_SELFTEST_CORRUPTION_H
#define AB_HARNESS_SELFTEST_CORRUPTION_H

#include "harness/judge/trial.h"
#include "oracle/replay/walk.h"

enum { AB_CORRUPTED_SIZE = 12 };

ab_verdict ab_corrupt_strategy(const ab_trial *trial, ab_random *random);

/* The least target for which some run of valid sequences strays after a jump, or AB_NONE. */
int ab_first_unstable_target(ab_walk *walk, const ab_sequences *sequences);

/* For a true proof by any rule. */
ab_verdict ab_corrupt_proof(const ab_trial *trial, const av_proof *proof, ab_random *random);

#endif
