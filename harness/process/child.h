/* A child process that is being listened to: its start, its pipes and its end. */
#ifndef AB_HARNESS_PROCESS_CHILD_H
#define AB_HARNESS_PROCESS_CHILD_H

#include "harness/process/command.h"

#include <sys/types.h>

typedef struct {
  pid_t id;
  int output, errors; /* our ends; -1 once it has closed its own */
  int lifeline;       /* closing it kills the child's group; -1 if that is our own group */
} ab_child;

/* Whether a child goes without this "NAME=VALUE" of our environment. */
bool ab_is_withheld_variable(const char *entry);

/* NULL if there is no memory. */
char **ab_child_environment(ab_pool *pool);

/* Runs the command with `input` as its standard input. */
ab_status ab_child_spawn(const ab_command *command, int input, ab_child *child, ab_error *error);

/* Returns in both processes, as fork does; `id` is 0 in the child, which stays in our group. */
ab_status ab_child_fork(ab_child *child, ab_error *error);

/* Ends all that the child started, and closes its pipes. `process->end` says why if it is not
 * AB_PROCESS_EXITED, and is otherwise set to how the child ended. */
void ab_child_end(ab_child *child, ab_text *output, ab_process *process);

/* Waits this long for the child to write or for `writable`, if not -1, to take more. Then reads
 * what is ready. False if there was nothing. */
bool ab_child_listen(ab_child *child, int writable, int wait_ms, ab_text *output,
                     ab_process *process);

/* The child is left unreaped, so its number cannot pass to another process before the kill. */
bool ab_child_has_ended(const ab_child *child);

/* AB_IO_ERROR, with the cause that errno gives. */
ab_status ab_system_error(const char *action, ab_error *error);

#endif
