/* The history behind --db :memory:. It is a file, since workers must share it. */
#ifndef AB_CLI_HISTORY_TEMPORARY_H
#define AB_CLI_HISTORY_TEMPORARY_H

#include "cli/cli.h"

/* Sets c->temporary_db. The file goes even if this process is killed. */
ab_status cli_make_temporary_history(cli *c);
void cli_remove_temporary_history(const cli *c);

#endif
