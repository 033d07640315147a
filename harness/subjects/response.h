/* What came of running a subject on one tree, before anything is judged. */
#ifndef AB_HARNESS_SUBJECTS_RESPONSE_H
#define AB_HARNESS_SUBJECTS_RESPONSE_H

#include "harness/solve/algorithms.h"

/* How the subject's run ended. The last five are failures, each with a check of that name. */
typedef enum {
  AB_ANSWERED,
  AB_NO_ANSWER, /* a limit came first */
  AB_CRASH,
  AB_HANG,
  AB_FLOOD,
  AB_GARBAGE,
  AB_MEMORY
} ab_ending;

/* Plain data, kept for signatures and for the user. */
typedef struct {
  char cause[32];    /* of a crash: "SIGABRT" or "exit status 7" */
  char errors[3000]; /* the part of standard error that says why */
} ab_remains;

static inline void ab_remains_clear(ab_remains *remains) {
  remains->cause[0] = remains->errors[0] = '\0';
}

typedef struct {
  ab_ending ending;
  ab_error complaint; /* for every ending but the first */
  ab_result result;
  double seconds, cpu_seconds;
  bool metered; /* a built-in algorithm returned, and the harness has read its budget */
  bool reached_limit;
  int64_t work;
  int64_t peak_kb;    /* 0 if unknown */
  const char *output; /* what an outside solver said, if the subject keeps that */
  ab_remains remains;
} ab_response;

#endif
