/* What a child process is to do, and how it ended. */
#ifndef AB_HARNESS_PROCESS_COMMAND_H
#define AB_HARNESS_PROCESS_COMMAND_H

#include "core/budget.h"
#include "core/text.h"

typedef struct {
  const char *command;
  const char *directory; /* NULL for the current one */
  const ab_text *input;
  double timeout; /* of its own time; see watch.h */
  size_t output_limit;
  bool attended; /* it shares our standard error and, if we have one, our terminal */
  const volatile sig_atomic_t *interrupt;
  double anytime; /* it gets SIGTERM after this long, and `timeout` starts then; 0 for never */
  int64_t memory_limit_kb; /* 0 for none */
  double startup;          /* for a long-lived one to begin reading, before `timeout` starts */
  bool awaits_reply; /* we say no more until it does, so it hangs as soon as it waits to read */
  /* Memory that a long-lived one shares with its session, and finds under this descriptor. */
  struct {
    size_t size; /* 0 for none */
    int descriptor;
    int file; /* the session sets this */
  } shared;
} ab_command;

typedef enum {
  AB_PROCESS_EXITED, /* or, if it is long-lived, it has answered */
  AB_PROCESS_SIGNALLED,
  AB_PROCESS_TIMED_OUT,
  AB_PROCESS_STARVED, /* the machine did not give it its time */
  AB_PROCESS_FLOODED,
  AB_PROCESS_OUTGREW, /* its memory limit */
  AB_PROCESS_INTERRUPTED
} ab_process_end;

typedef struct {
  ab_process_end end;
  int code;       /* the exit status or the signal */
  ab_text errors; /* the end of its standard error */
  double cpu_seconds, seconds_asleep;
  int64_t peak_kb;    /* 0 if it ended too soon to tell */
  bool terminated;    /* it was sent the SIGTERM of `anytime` */
  bool is_starting;   /* it is long-lived, and has not yet read anything */
  bool is_deadlocked; /* it timed out at once, since it was waiting for us */
  bool has_open_line; /* it had begun a line that it did not end */
  double startup_cpu; /* what it used until it did */
} ab_process;

static inline bool ab_process_succeeded(const ab_process *process) {
  return process->end == AB_PROCESS_EXITED && !process->code;
}

#endif
