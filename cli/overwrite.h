/* Keeps an output from replacing an input, another output or a history, by any path or link. */
#ifndef AB_CLI_OVERWRITE_H
#define AB_CLI_OVERWRITE_H

#include "cli/cli.h"

/* Tests the outputs that the options name. Call it before anything is opened: closing a history
 * that it has looked into would drop this process's locks on it. */
ab_status cli_guard_outputs(cli *c);

/* Tests one more output, at any time. */
ab_status cli_guard_output(cli *c, const char *flag, const char *path);

#endif
