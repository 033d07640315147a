/* A solver that stays running from one tree to the next. */
#ifndef AB_HARNESS_PROCESS_SESSION_H
#define AB_HARNESS_PROCESS_SESSION_H

#include "harness/process/child.h"
#include "harness/process/watch.h"

/* Zero is a session with no process. It must not move once used, and must be closed. */
typedef struct {
  ab_pool pool;
  ab_child child;
  int pipe[2]; /* to its standard input; we keep both ends, so that writing never raises SIGPIPE */
  ab_text identity; /* the command and the directory that it runs */
  ab_process_list listed;
  double cpu_seconds; /* so far */
  int replies;
  bool restarted; /* since the log was begun */
  void *shared;   /* see ab_command; it can still be read once the process has ended */
  size_t shared_size;

  ab_text log; /* the requests that it has been given, one for each tree */
  ab_longs log_ends;
  ab_text culprits; /* the trees that the last failure for left-over state needs */
  int state_failures;
} ab_session;

/* Starts the process if need be, gives it the command's input, and waits for the reply; see
 * ab_supervise_reply. False in `answered` means that the process has ended as `process` says. */
ab_status ab_session_ask(ab_session *session, const ab_command *command, size_t reply_size,
                         ab_text *output, ab_process *process, bool *answered, ab_error *error);

ab_status ab_session_log(ab_session *session, const char *request, size_t length);

/* Between cases: makes the log tell all that the process has seen, and keeps it short enough to
 * replay, by ending the process where necessary. */
void ab_session_begin_case(ab_session *session);

/* The next tree gets a new process. */
void ab_session_stop(ab_session *session);
void ab_session_close(ab_session *session);

#endif
