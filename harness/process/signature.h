/* Tells crashes apart. A signature is the error's type and the innermost functions of the user's
 * own code. It holds no address, line number or input, so it survives other trees and unrelated
 * edits. Failure ids are made from it. */
#ifndef AB_HARNESS_PROCESS_SIGNATURE_H
#define AB_HARNESS_PROCESS_SIGNATURE_H

#include "harness/process/stack.h"

typedef struct {
  char text[200];
} ab_signature;

/* `cause`, such as "SIGABRT", stands in where there is no report. */
ab_signature ab_signature_of(const ab_error_report *report, const char *cause);

/* Whether it names a place. One that does not may well stand for several bugs. */
bool ab_signature_is_placed(const char *signature);

/* Whether `finer` is `coarser`, or that with more functions. */
bool ab_signature_refines(const char *finer, const char *coarser);

bool ab_signatures_share_type(const char *one, const char *other);

#endif
