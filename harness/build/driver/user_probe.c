/* Runs the user's code on one tree, and reports what it compared: for each place in its code,
 * a count and so many pairs of 64-bit operands. The mutator uses them to make a comparison come out
 * the other way, where the value is a sum or a difference that stands nowhere in the input. */
#include "call.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

/* They are missing from a whole program, which reads its tree for itself. */
#pragma weak ab_driver_load
#pragma weak ab_driver_serve_one
#pragma weak ab_driver_output

enum { PLACES = 4096, PAIRS = 8 };

typedef struct {
  int64_t count;
  int64_t pairs[PAIRS][2];
  uint64_t seen;
  int wide, was_equal;
} place;

static place places[PLACES];

static void note(const void *address, int64_t left, int64_t right, int wide) {
  static uint64_t chance;
  place *p = &places[(uintptr_t)address % PLACES];
  p->wide = wide;
  p->was_equal |= left == right;
  if (left == right)
    return;
  chance = chance * 6364136223846793005U + 1442695040888963407U;
  const uint64_t slot = p->count < PAIRS ? (uint64_t)p->count++ : (chance >> 33) % (p->seen + 1);
  p->seen++;
  if (slot < PAIRS) {
    p->pairs[slot][0] = left;
    p->pairs[slot][1] = right;
  }
}

static int64_t whole(double value) {
  return value > -4e18 && value < 4e18 ? (int64_t)value : 0;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the compiler calls them */
#define HOOK(name, type, convert, wide)                                                            \
  void __sanitizer_cov_trace_##name(type left, type right) {                                       \
    note(__builtin_return_address(0), convert(left), convert(right), wide);                        \
  }

HOOK(cmp1, int8_t, +, 0)
HOOK(cmp2, int16_t, +, 0)
HOOK(cmp4, int32_t, +, 0)
HOOK(cmp8, int64_t, +, 1)
HOOK(const_cmp1, int8_t, +, 0)
HOOK(const_cmp2, int16_t, +, 0)
HOOK(const_cmp4, int32_t, +, 0)
HOOK(const_cmp8, int64_t, +, 1)
HOOK(cmpf, float, whole, 1)
HOOK(cmpd, double, whole, 1)

/* clang traces comparisons only along with branches. */
void __sanitizer_cov_trace_pc(void) {
}

void __sanitizer_cov_trace_switch(int64_t value, const int64_t *cases) {
  for (int64_t i = 0; i < cases[0]; i++)
    note(__builtin_return_address(0), value, cases[2 + i], 1);
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* What has never been equal is what is worth steering. A narrow value that has been is most likely
 * a loop's counter. */
static int times_reported(const place *p) {
  return !p->count ? 0 : !p->was_equal ? 6 : p->wide;
}

static int output;

static void report(void) {
  for (const place *p = places; p < places + PLACES; p++)
    for (int i = times_reported(p); i > 0; i--)
      if (write(output, p, sizeof p->count + (size_t)p->count * sizeof p->pairs[0]) < 0)
        return;
}

__attribute__((constructor(102))) static void prepare(void) {
  output = ab_driver_load ? ab_driver_output : dup(STDOUT_FILENO);
  dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDOUT_FILENO);
  atexit(report);
}

int ab_driver_main(int count, char **arguments) {
  (void)count;
  (void)arguments;
  ab_driver_load(NULL);
  ab_driver_serve_one(0);
  return 0;
}
