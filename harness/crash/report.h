/* What is kept of the standard error of a process that gave no answer. */
#ifndef AB_HARNESS_CRASH_REPORT_H
#define AB_HARNESS_CRASH_REPORT_H

#include "harness/crash/signature.h"

/* Plain data, so it can cross a process boundary. */
typedef struct {
  char cause[32];         /* of a crash: "SIGABRT" or "exit status 7" */
  ab_signature signature; /* of a crash */
  char errors[3000];      /* the part of standard error that says why */
} ab_crash_report;

static inline void ab_crash_report_clear(ab_crash_report *crash_report) {
  crash_report->cause[0] = crash_report->signature.text[0] = crash_report->errors[0] = '\0';
}

/* Set `cause` first. `directory` is where the program ran, or NULL if its source is not at hand.
 * `telling` gets the line that best says what went wrong. */
void ab_read_crash_report(const char *errors, const char *directory, ab_crash_report *crash_report,
                          ab_error *telling);

#endif
