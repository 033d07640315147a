/* The simulator beside the plain player, which takes one target at a time. */
#ifndef AB_HARNESS_SELFTEST_PLAYERS_H
#define AB_HARNESS_SELFTEST_PLAYERS_H

#include "harness/judge/trial.h"
#include "oracle/replay/walk.h"

enum { AB_WALKED_SIZE = 24 }; /* the largest tree that they are compared on */

/* Whether the simulator's replay of a form is what playing each target alone gives. */
ab_verdict ab_compare_players(const ab_trial *trial, ab_walk *walk, const ab_strategy *form,
                              const ab_replay *replay);

#endif
