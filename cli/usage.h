/* The tables of commands and options. Parsing, help, the manual page and completion all read them.
 */
#ifndef AB_CLI_USAGE_H
#define AB_CLI_USAGE_H

#include "cli/cli.h"

typedef struct {
  const char *name, *arguments, *summary;
  int fewest, most; /* arguments; -1 for any number */
  cli_command_function *run;
} cli_command;

typedef struct {
  const char *name;
  const char *value;    /* what the help calls it; NULL for a switch */
  const char *commands; /* that take it, between spaces */
  size_t offset;        /* in cli_options */
  const char *help;
} cli_option;

/* Ends with a NULL name. */
extern const cli_command cli_commands[];

/* False past the last. The first is --algo. */
bool cli_option_at(int index, cli_option *option);

bool cli_takes(const cli_command *command, const cli_option *option);

/* For one command, or for the program if it is NULL. */
void cli_print_help(const cli_command *command);
void cli_print_manual(void);
void cli_print_completion(void);

/* The table of terms as JSON lines, from which the model test draws its options. */
void cli_print_terms(void);

#endif
