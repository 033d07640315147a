/* Tells crashes apart. A signature is the error's type and the innermost functions of the user's
 * own code. It holds no address, line number or input, so it survives other trees and unrelated
 * edits. Failure ids are made from it. */
#ifndef AB_HARNESS_CRASH_SIGNATURE_H
#define AB_HARNESS_CRASH_SIGNATURE_H

#include "harness/crash/stack.h"

typedef struct {
  char text[200];
} ab_signature;

/* `cause`, such as "SIGABRT", stands in where there is no report. */
ab_signature ab_signature_of(const ab_error_report *report, const char *cause);

/* Whether it names a place. One that does not may well stand for several bugs. */
bool ab_signature_is_placed(const char *signature);

/* Whether the stack ran out, and whether the heap did. */
bool ab_signature_is_overflow(const char *signature);
bool ab_signature_is_exhaustion(const char *signature);

/* Whether `finer` is `coarser`, or that with more functions. */
bool ab_signature_refines(const char *finer, const char *coarser);

bool ab_signatures_share_type(const char *one, const char *other);

/* An earlier version gave the signature `stored` to a crash that now gets `signature`. */
typedef struct {
  const char *signature, *stored;
  bool is_loose; /* so did it to all that refine that */
} ab_alias;

typedef AB_LIST(ab_alias) ab_aliases;

/* Applies the first alias that fits, if one does. */
void ab_signature_resolve(const ab_aliases *aliases, ab_signature *signature);

#endif
