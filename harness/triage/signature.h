/* Tells crashes apart. A signature holds the kind of error and the functions that it struck in, but
 * no address, line number or input, so it survives other trees and unrelated edits. Failure ids are
 * made from it: changing one renames a failure. */
#ifndef AB_HARNESS_TRIAGE_SIGNATURE_H
#define AB_HARNESS_TRIAGE_SIGNATURE_H

#include "harness/judge/checks.h"

typedef struct {
  char text[200];
} ab_signature;

ab_signature ab_crash_signature(const ab_remains *remains);

/* Empty for every check but `crash`. */
ab_signature ab_failure_signature(const ab_outcome *outcome, int check);

/* Whether the outcome fails this check in this way. An empty signature matches any. */
bool ab_outcome_shows(const ab_outcome *outcome, int check, const char *signature);

#endif
