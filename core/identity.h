/* Which program ran, as far as that can be seen. */
#ifndef AB_CORE_IDENTITY_H
#define AB_CORE_IDENTITY_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* Different fingerprints prove a change. Equal ones do not prove its absence, since a program may
 * read files that we know nothing of. */
typedef struct {
  const char *label; /* its revision, or NULL */
  int64_t fingerprint;
} ab_identity;

static inline bool ab_identity_equal(ab_identity one, ab_identity other) {
  return one.fingerprint == other.fingerprint &&
         (one.label && other.label ? !strcmp(one.label, other.label) : one.label == other.label);
}

#endif
