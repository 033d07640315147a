/* What a process that gave no answer left behind. */
#ifndef AB_HARNESS_PROCESS_DEATH_H
#define AB_HARNESS_PROCESS_DEATH_H

#include "harness/crash/report.h"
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

typedef struct {
  ab_ending ending;
  ab_error complaint;
  ab_crash_report crash_report;
} ab_death;

/* For a process that did not succeed. */
void ab_describe_death(const ab_process *process, const ab_command *command, ab_death *death);

#endif
