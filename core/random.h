/* Seeded random numbers (SplitMix64), the same on every platform. */
#ifndef AB_CORE_RANDOM_H
#define AB_CORE_RANDOM_H

#include <assert.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
  uint64_t state;
} ab_random;

static inline uint64_t ab_random_next(ab_random *random) {
  uint64_t z = random->state += 0x9e3779b97f4a7c15ULL;
  z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9ULL;
  z = (z ^ z >> 27) * 0x94d049bb133111ebULL;
  return z ^ z >> 31;
}

/* An independent stream for each pair. */
static inline ab_random ab_random_stream(uint64_t seed, uint64_t stream) {
  ab_random random = {seed};
  random.state = ab_random_next(&random) + stream;
  return (ab_random){ab_random_next(&random)};
}

/* In low..high, both included. */
static inline int64_t ab_random_range(ab_random *random, int64_t low, int64_t high) {
  assert(low <= high);
  return low + (int64_t)(ab_random_next(random) % (uint64_t)(high - low + 1));
}

/* In 0..count-1, for count >= 1. */
static inline int ab_random_below(ab_random *random, int count) {
  return (int)ab_random_range(random, 0, count - 1);
}

/* Fills `order` with 0..count-1, in a random order. */
static inline void ab_random_order(ab_random *random, int count, int *order) {
  for (int i = 0; i < count; i++) {
    const int other = ab_random_below(random, i + 1);
    order[i] = order[other];
    order[other] = i;
  }
}

/* In [0, 1). */
static inline double ab_random_share(ab_random *random) {
  return (double)(ab_random_next(random) >> 11) * 0x1p-53;
}

static inline bool ab_random_one_in(ab_random *random, int odds) {
  return ab_random_below(random, odds) == 0;
}

#endif
