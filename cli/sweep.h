/* --param, which makes one subject for each value. */
#ifndef AB_CLI_SWEEP_H
#define AB_CLI_SWEEP_H

#include "cli/cli.h"

typedef AB_LIST(ab_subject_flags) cli_flag_sets;

/* Replaces each set that uses a parameter by one for each of its values. */
ab_status cli_sweep(cli *c, cli_flag_sets *sets);

#endif
