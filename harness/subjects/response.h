/* What came of running a subject on one tree, before anything is judged. */
#ifndef AB_HARNESS_SUBJECTS_RESPONSE_H
#define AB_HARNESS_SUBJECTS_RESPONSE_H

#include "harness/solve/algorithms.h"

/* How the subject's run ended. The last four are failures, each with a check of that name. */
typedef enum {
  AB_ANSWERED,
  AB_NO_ANSWER, /* a limit came first */
  AB_CRASH,
  AB_HANG,
  AB_FLOOD,
  AB_GARBAGE
} ab_ending;

typedef struct {
  ab_ending ending;
  ab_error complaint; /* for every ending but the first */
  ab_result result;
  double seconds;
} ab_response;

#endif
