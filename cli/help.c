#include "cli/usage.h"

#include "core/version.h"

#include <stdio.h>
#include <string.h>

static const char about[] = "A target hides at a vertex of a weighted tree. A query costs the "
                            "vertex's weight and tells which\n"
                            "side the target is on. arbisect finds strategies with a cheap worst "
                            "case, and judges solvers.\n";

static const char *const exit_statuses[] = {
    "all held", "a check failed or a proof was rejected", "bad usage, bad input or an I/O error",
    "a limit stopped it before it could decide or certify what was asked"};

static void print_command_help(const cli_command *command) {
  cli_option option;
  printf("usage: arbisect %s %s%s[OPTION...]\n  %s\n\noptions:\n", command->name,
         command->arguments, command->arguments[0] ? " " : "", command->summary);
  for (int i = 0; cli_option_at(i, &option); i++)
    if (cli_takes(command, &option))
      printf("  --%s %-*s %s\n", option.name, 22 - (int)strlen(option.name),
             option.value ? option.value : "", option.help);
  if (cli_option_at(0, &option) && !cli_takes(command, &option))
    return;
  puts("\nalgorithms:");
  for (int i = 0; i < ab_algorithm_count(); i++)
    printf("  %-14s %s\n", ab_algorithm_at(i)->name, ab_algorithm_at(i)->summary);
}

void cli_print_help(const cli_command *command) {
  if (command) {
    print_command_help(command);
    return;
  }
  printf("usage: arbisect COMMAND [ARGUMENT...] [OPTION...]\n\n%s\ncommands:\n", about);
  for (command = cli_commands; command->name; command++)
    printf("  %s %-*s %s\n", command->name, 20 - (int)strlen(command->name), command->arguments,
           command->summary);
  puts("\nA TREE is a file, or - for standard input. 'arbisect COMMAND --help' lists a command's "
       "options.\n\nexit status:");
  for (int i = 0; i < AB_COUNT(exit_statuses); i++)
    printf("  %d  %s\n", i, exit_statuses[i]);
}

static void print_roff(const char *before, const char *text, const char *after) {
  fputs(before, stdout);
  for (; *text; text++)
    printf(*text == '-' ? "\\%c" : "%c", *text);
  fputs(after, stdout);
}

void cli_print_manual(void) {
  cli_option option;
  printf(".TH ARBISECT 1 \"\" \"arbisect %s\"\n.ad l\n.nh\n.SH NAME\n"
         "arbisect \\- solver and verification harness for binary search in weighted trees\n"
         ".SH SYNOPSIS\n.B arbisect\n.I command\n.RI [ argument ...]\n.RI [ option ...]\n",
         ab_version);
  print_roff(".SH DESCRIPTION\n", about, ".SH COMMANDS\n");
  for (const cli_command *command = cli_commands; command->name; command++) {
    print_roff(".TP\n\\fB", command->name, "\\fR ");
    print_roff("", command->arguments, "\n");
    print_roff("", command->summary, "\n");
  }
  puts(".SH OPTIONS");
  for (int i = 0; cli_option_at(i, &option); i++) {
    print_roff(".TP\n\\fB\\-\\-", option.name, "\\fR ");
    print_roff("\\fI", option.value ? option.value : "", "\\fR\n");
    print_roff("", option.help, "\n.br\n");
    print_roff("For:", option.commands, "\n");
  }
  puts(".SH ALGORITHMS");
  for (int i = 0; i < ab_algorithm_count(); i++) {
    print_roff(".TP\n.B ", ab_algorithm_at(i)->name, "\n");
    print_roff("", ab_algorithm_at(i)->summary, "\n");
  }
  puts(".SH EXIT STATUS");
  for (int i = 0; i < AB_COUNT(exit_statuses); i++)
    printf(".TP\n.B %d\n%s\n", i, exit_statuses[i]);
  puts(".SH ENVIRONMENT\n.TP\n.B ARBISECT_DB\nthe history, if \\-\\-db is not given\n"
       ".TP\n.B ARBISECT_FUZZ_TARGET\nan instrumented program for fuzz to use in place of building "
       "one\n"
       ".SH SEE ALSO\nThe manual in share/doc/arbisect under the installation prefix.\n.PP\n"
       "Dereniowski, Kosowski, Uzna\\[u0144]ski and Zou, arXiv:1702.08207.");
}

void cli_print_completion(void) {
  cli_option option;
  fputs("# bash completion for arbisect\n_arbisect() {\n  local words\n  COMPREPLY=()\n"
        "  if [[ $COMP_CWORD == 1 ]]; then\n    words='--help --version",
        stdout);
  for (const cli_command *command = cli_commands; command->name; command++)
    printf(" %s", command->name);
  fputs("'\n  elif [[ $3 == --algo ]]; then\n    words='", stdout);
  for (int i = 0; i < ab_algorithm_count(); i++)
    printf(" %s", ab_algorithm_at(i)->name);
  AB_EACH_TERM (term)
    if (term->choices)
      printf("'\n  elif [[ $3 == --%s ]]; then\n    words='%s", term->key, term->choices);
  fputs("'\n  elif [[ $3 == --model ]]; then\n    words='vertex edge treedepth'\n"
        "  elif [[ $3 == suite && $2 != -* ]]; then\n    words='quick nightly'\n"
        "  elif [[ $2 == -* ]]; then\n    case ${COMP_WORDS[1]} in\n",
        stdout);
  for (const cli_command *command = cli_commands; command->name; command++) {
    printf("    %s) words='--help", command->name);
    for (int i = 0; cli_option_at(i, &option); i++)
      if (cli_takes(command, &option))
        printf(" --%s", option.name);
    puts("' ;;");
  }
  puts("    esac\n  fi\n  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$2\")\n}\n"
       "complete -o default -F _arbisect arbisect");
}

void cli_print_terms(void) {
  AB_EACH_TERM (term)
    if (ab_is_term(term))
      printf("{\"flag\": \"%s\", \"type\": \"%s\", \"least\": %lld, \"most\": %lld, \"choices\": "
             "\"%s\"}\n",
             term->key, term->type->name, (long long)term->least, (long long)term->most,
             term->choices ? term->choices : "");
}
