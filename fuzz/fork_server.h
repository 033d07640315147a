/* Runs a program that was built with AFL++ by its own fork server, which spares it the start of a
 * process for each tree. The time is left to afl-fuzz, which ends us if an input takes too long. */
#ifndef AB_FUZZ_FORK_SERVER_H
#define AB_FUZZ_FORK_SERVER_H

#include "harness/process/child.h"

enum { AB_LARGEST_MAP = 1 << 23 };

/* Zero has not been started. */
typedef struct {
  ab_child child;
  int requests, replies, output; /* pipes */
  int input;                     /* a file in memory */
  uint32_t map_size;             /* as the program announced it, or 0 */
  bool is_broken;                /* so each tree gets a process of its own */
} ab_fork_server;

/* Whether the command only starts one program, which was built with AFL++. A wrapper would run its
 * own steps just once. */
bool ab_can_be_served(ab_pool *pool, const char *command, const char *directory);

/* As ab_process_run, for an ab_launcher. The command must be the same each time. */
ab_status ab_fork_server_run(void *server, const ab_command *command, ab_text *output,
                             ab_process *process, ab_error *error);

#endif
