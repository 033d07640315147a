/* Profiles, the states of the DP with one slot to a box. Time runs backwards: a job stands at the
 * height of all that follows it. G(t) is the length of the visible jobs above height t. */
#ifndef AB_SOLVER_QPTAS_PROFILE_H
#define AB_SOLVER_QPTAS_PROFILE_H

#include "solver/qptas/loads.h"

enum { AB_PROFILE_SAMPLES = 16 };

/* The loads are by height. In a sum over children they may exceed 1. */
typedef struct {
  ab_loads loads;
  int64_t floor; /* no query can stand lower, so the loads below it are left out */
} ab_profile;

/* G at evenly spaced heights. If one profile is as good as another, no sample of it is greater. */
typedef struct {
  int16_t at[AB_PROFILE_SAMPLES];
} ab_samples;

/* G_a <= G_b at every height that b can use. */
bool ab_profile_covers(ab_profile a, ab_profile b);

/* Drops what no query could leave visible without passing the horizon. */
ab_profile ab_profile_trim(ab_profile sum, int64_t horizon);

/* Puts a job at `height`, and the given loads above it as early as each can start. Writes at most
 * above.count + 2 changes and returns their number, or -1 if they pass the horizon. */
int ab_profile_stack(ab_loads above, int64_t height, int64_t length, int64_t horizon,
                     ab_change *out);

ab_samples ab_profile_sample(ab_profile profile, int64_t horizon);

/* The price of the loads, if that of a slot doubles every 1 / rate slots. It adds up over sums. */
double ab_profile_score(ab_loads loads, double rate);

static inline int64_t ab_profile_top(ab_loads loads) {
  return loads.count ? loads.changes[loads.count - 1].box : 0;
}

/* Bit 0 is set if no sample of a exceeds b's, and bit 1 if none of b exceeds a's. */
static inline int ab_samples_compare(const ab_samples *a, const ab_samples *b) {
  int16_t a_greater = 0;
  int16_t b_greater = 0;
  for (int i = 0; i < AB_PROFILE_SAMPLES; i++) {
    a_greater = (int16_t)(a_greater | (b->at[i] - a->at[i]));
    b_greater = (int16_t)(b_greater | (a->at[i] - b->at[i]));
  }
  return (a_greater >= 0) + 2 * (b_greater >= 0);
}

#endif
