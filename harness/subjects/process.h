/* Runs a shell command in a process group of its own, and ends the whole group afterwards. */
#ifndef AB_HARNESS_SUBJECTS_PROCESS_H
#define AB_HARNESS_SUBJECTS_PROCESS_H

#include "core/budget.h"
#include "core/text.h"

typedef struct {
  const char *command;
  const char *directory; /* NULL, or one that is gone, means the current one */
  const ab_text *input;
  double timeout;
  size_t output_limit;
  bool shares_errors; /* its standard error is ours, and is not captured */
  const volatile sig_atomic_t *interrupt;
} ab_command;

typedef enum {
  AB_PROCESS_EXITED,
  AB_PROCESS_SIGNALLED,
  AB_PROCESS_TIMED_OUT,
  AB_PROCESS_FLOODED,
  AB_PROCESS_INTERRUPTED
} ab_process_end;

typedef struct {
  ab_process_end end;
  int code;            /* the exit status or the signal */
  char complaint[160]; /* the end of its standard error */
} ab_process;

ab_status ab_process_run(const ab_command *command, ab_text *output, ab_process *process,
                         ab_error *error);

/* Calls `work` in a forked copy of this process and brings back the `size` bytes that it wrote at
 * `result`, so that its crash or hang is only an event here. */
ab_status ab_process_isolate(void (*work)(const void *context, void *result), const void *context,
                             void *result, size_t size, double timeout, ab_process *process,
                             ab_error *error);

/* Ends the calling process with SIGALRM after this many seconds; 0 cancels. */
void ab_process_alarm(double seconds);

#endif
