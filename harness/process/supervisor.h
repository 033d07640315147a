/* Waits for a child, and holds it to the limits of its command. */
#ifndef AB_HARNESS_PROCESS_SUPERVISOR_H
#define AB_HARNESS_PROCESS_SUPERVISOR_H

#include "harness/process/child.h"

/* Gathers what it writes until it ends or passes a limit, and then ends all that it started. */
void ab_supervise(ab_child *child, const ab_command *command, ab_text *output, ab_process *process);

/* Writes the command's input to `pipe`, which must not block, and gathers the reply: `reply_size`
 * bytes or, for 0, a line. If none comes, the child has been ended as above and its id is 0. */
void ab_supervise_reply(ab_child *child, int pipe, bool is_new, const ab_command *command,
                        size_t reply_size, ab_text *output, ab_process *process);

#endif
