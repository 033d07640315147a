/* Runs a shell command, or a function in a forked copy of this process, under a time limit. */
#ifndef AB_HARNESS_PROCESS_PROCESS_H
#define AB_HARNESS_PROCESS_PROCESS_H

#include "harness/process/command.h"

/* The command gets a process group of its own, which is killed when the command ends or when this
 * process does, however that happens. `errors` goes to the pool of `output`. AB_BAD_INPUT if the
 * directory cannot be entered. */
ab_status ab_process_run(const ab_command *command, ab_text *output, ab_process *process,
                         ab_error *error);

typedef struct {
  void (*work)(const void *context, void *result);
  const void *context;
  size_t result_size;
  double timeout;
  const volatile sig_atomic_t *interrupt;
} ab_isolated_call;

/* Makes the call in a child process and brings back what it wrote at `result`, so that its crash or
 * hang is only an event here. */
ab_status ab_process_isolate(ab_pool *pool, const ab_isolated_call *call, void *result,
                             ab_process *process, ab_error *error);

/* Ends the calling process with SIGALRM after this many seconds; 0 cancels. */
void ab_process_alarm(double seconds);

#endif
