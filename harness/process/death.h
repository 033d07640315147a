/* What a process that gave no answer left behind. */
#ifndef AB_HARNESS_PROCESS_DEATH_H
#define AB_HARNESS_PROCESS_DEATH_H

#include "harness/process/process.h"

/* How a run ended. The last five are failures, each with a check of that name. */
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
  ab_error complaint;
  ab_remains remains;
} ab_death;

/* For a process that did not succeed. */
void ab_describe_death(const ab_process *process, double timeout, ab_death *death);

/* Keeps the part of its standard error that says why. */
void ab_keep_errors(const ab_process *process, ab_remains *remains);

/* The line of a standard error that best says what went wrong. */
void ab_telling_line(const char *errors, ab_error *line);

#endif
