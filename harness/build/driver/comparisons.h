/* The memory in which a solver under the fuzzer logs what it compares, for the mutator to read.
 * watchers.py writes the same layout.
 *
 * A place is one comparison in the solver's code. It is settled once it has come out both ways.
 * Only the open ones are logged, unless the mutator wants all, so a hot loop costs little. */
#ifndef AB_HARNESS_BUILD_DRIVER_COMPARISONS_H
#define AB_HARNESS_BUILD_DRIVER_COMPARISONS_H

#include <stdint.h>

#define AB_COMPARISONS_VARIABLE "ARBISECT_FUZZ_COMPARISONS" /* the id for shmat */

enum { AB_PLACES = 1 << 16, AB_LOGGED_PLACES = 1024, AB_LOGGED_PAIRS = 8 };

typedef struct {
  int64_t left, right;
} ab_operands;

/* What one place compared in one run: the closest pair, and then a sample of the unequal ones. */
typedef struct {
  int32_t place, count;
  int32_t unequal; /* how many there were to draw from */
  int32_t is_open;
  ab_operands pairs[AB_LOGGED_PAIRS];
} ab_comparison;

typedef struct {
  int32_t wants_all, pursued; /* a place, or -1; the mutator sets both before a run */
  int64_t count;
  /* Under `wants_all`, the latest unequal pair of each of the last few places before the pursued
   * one came closest. One of them is often what ended a loop or kept a count down. */
  ab_comparison lead_up;
  ab_comparison at[AB_LOGGED_PLACES];
  /* The solver's own notes on each place, which have to outlive its processes. */
  struct {
    uint16_t known, slot;
  } places[AB_PLACES];
} ab_comparison_log;

static inline uint64_t ab_distance(ab_operands pair) {
  return pair.left < pair.right ? (uint64_t)pair.right - (uint64_t)pair.left
                                : (uint64_t)pair.left - (uint64_t)pair.right;
}

#endif
