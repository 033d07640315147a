/* Small files, and a part of what reading each must give. */
#ifndef ARBISECT_TESTS_UNIT_CORE_FORMATS_SAMPLES_H
#define ARBISECT_TESTS_UNIT_CORE_FORMATS_SAMPLES_H

#include "formats/source.h"

typedef struct {
  const char *text, *expected;
  ab_read_options options;
} sample;

/* "MODEL: row / row ..." and the notes and the account, or the error. */
const char *read_bytes(const char *bytes, size_t length, const ab_read_options *options);

/* An expected text that ends in '$' allows no note. */
void check_samples(const sample *samples, int count);

#define AB "vertex: a - 2 / b a 4.5\n"
#define ABC "edge: a - 0 / b a 5 / c b 7\n"

#endif
