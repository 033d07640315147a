/* Rough exponentials and logarithms for ranking choices. Plain arithmetic, unlike libm's, rounds
 * the same way everywhere, which keeps the heuristics reproducible. */
#ifndef AB_SOLVER_APPROXIMATE_H
#define AB_SOLVER_APPROXIMATE_H

#include <stdint.h>
#include <string.h>

/* 2^x for x >= 0: increasing, within 0.4 %, and flat past 900. */
static inline double ab_rough_exp2(double x) {
  x = x < 900 ? x : 900;
  const int whole = (int)x;
  const double part = x - whole;
  const uint64_t bits = (uint64_t)(whole + 1023) << 52;
  double scale = 0;
  memcpy(&scale, &bits, sizeof scale);
  return scale * (1 + part * (0.6565 + part * 0.3435));
}

/* log2(x) for x >= 1, with a small relative error even close to 1. */
static inline double ab_rough_log2(double x) {
  double whole = 0;
  while (x >= 2) {
    x /= 2;
    whole++;
  }
  const double z = (x - 1) / (x + 1);
  return whole + 2.8854 * z * (1 + z * z / 3);
}

#endif
