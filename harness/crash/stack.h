/* Finds the error and its stack in what a program wrote as it died, whichever runtime wrote it. */
#ifndef AB_HARNESS_CRASH_STACK_H
#define AB_HARNESS_CRASH_STACK_H

#include "harness/crash/frames.h"

typedef struct {
  ab_phrase type;           /* empty if there is no report */
  ab_phrase detail;         /* the source line or the message, where functions tell too little */
  bool is_placed;           /* the type names the function already */
  bool is_native;           /* then no frame of a runtime's is named, even for want of others */
  int start, heading;       /* the lines where the report begins, and where it says most */
  AB_LIST(ab_frame) frames; /* the innermost first */
} ab_error_report;

/* `lines` are free of colour codes. Source files are looked for from `directory`, if given. */
void ab_find_error_report(ab_pool *pool, const ab_strings *lines, const char *directory,
                          ab_error_report *report);

#endif
