#include "cli/history/history.h"
#include "cli/history/temporary.h"
#include "cli/overwrite.h"
#include "cli/usage.h"
#include "core/version.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static const cli_command *find_command(const char *name) {
  for (const cli_command *command = cli_commands; command->name; command++)
    if (!strcmp(name, command->name))
      return command;
  return NULL;
}

static bool find_option(const cli_command *command, const char *word, size_t length,
                        cli_option *option) {
  const char *name = word[1] == '-'   ? word + 2
                     : length != 2    ? ""
                     : word[1] == 'o' ? "output"
                                      : word + 1;
  length = word[1] == '-' ? length - 2 : strcspn(name, "=");
  for (int i = 0; cli_option_at(i, option); i++)
    if (strlen(option->name) == length && !strncmp(name, option->name, length) &&
        cli_takes(command, option))
      return true;
  return false;
}

/* Takes the option at `*words`, and its value. */
static ab_status take_option(cli *c, const cli_command *command, char ***words) {
  const char *word = **words;
  const size_t length = strcspn(word, "=");
  cli_option option;
  if (!find_option(command, word, length, &option))
    return AB_FAIL(&c->error, AB_BAD_INPUT, "%s has no option %.80s; see 'arbisect %s --help'",
                   command->name, word, command->name);
  const char *value = word[length] ? word + length + 1 : option.value ? *++*words : "";
  if (!value || (!option.value && word[length]))
    return AB_FAIL(&c->error, AB_BAD_INPUT, "--%s %s", option.name,
                   value ? "takes no value" : "needs a value");
  memcpy((char *)&c->options + option.offset, &value, sizeof value);
  const bool published = option.offset == offsetof(cli_options, as_published);
  const cli_subject_option given = {ab_term_find(published ? "literal" : option.name),
                                    published ? "all" : value};
  if (!published && option.offset - offsetof(cli_options, subject) >= sizeof(ab_subject_flags))
    return AB_OK;
  ab_flag_set(&c->options.subject, given.term, given.value);
  return AB_PUSH(&c->pool, c->subject_options, given) ? AB_OK : AB_NO_MEMORY;
}

static bool asks_for_help(const char *word) {
  return !strcmp(word, "--help") || !strcmp(word, "-h");
}

/* `words` ends with NULL. An option's name has no blank, so SQL may begin with a comment. */
static ab_status run_command(cli *c, const cli_command *command, char **words) {
  for (bool options_ended = false; *words; words++) {
    const char *word = *words;
    if (options_ended || word[0] != '-' || !word[1] || strcspn(word, " \n") < strcspn(word, "=")) {
      c->arguments[c->argument_count++] = word;
    } else if (!strcmp(word, "--")) {
      options_ended = true;
    } else if (asks_for_help(word)) {
      cli_print_help(command);
      return AB_OK;
    } else {
      AB_TRY(take_option(c, command, &words));
    }
  }
  if (c->argument_count < command->fewest ||
      (command->most >= 0 && c->argument_count > command->most))
    return AB_FAIL(&c->error, AB_BAD_INPUT, "usage: arbisect %s %s; see 'arbisect %s --help'",
                   command->name, command->arguments[0] ? command->arguments : "[OPTION...]",
                   command->name);
  c->arguments_are_files = strstr(command->arguments, "TREE") || strstr(command->arguments, "DB");
  c->judges = command->run == cli_suite || command->run == cli_check || command->run == cli_fuzz ||
              command->run == cli_refute;
  AB_TRY(cli_guard_outputs(c));
  return command->run(c);
}

static ab_status dispatch(cli *c, int count, char **words) {
  ab_text line = {.pool = &c->pool};
  ab_text_add(&line, "arbisect");
  for (int i = 1; i < count; i++) {
    ab_text_char(&line, ' ');
    ab_text_shell(&line, words[i]);
  }
  c->command_line = line.bytes;
  c->arguments = AB_NEW(&c->pool, const char *, count);
  if (c->pool.failed)
    return AB_NO_MEMORY;
  if (count < 2)
    return AB_FAIL(&c->error, AB_BAD_INPUT, "no command given; see 'arbisect --help'");
  if (find_command(words[1]))
    return run_command(c, find_command(words[1]), words + 2);
  if (asks_for_help(words[1]) || !strcmp(words[1], "help"))
    cli_print_help(count > 2 ? find_command(words[2]) : NULL);
  else if (!strcmp(words[1], "--version"))
    printf("arbisect %s\n", ab_version);
  else if (!strcmp(words[1], "--print-manual"))
    cli_print_manual();
  else if (!strcmp(words[1], "--print-terms"))
    cli_print_terms();
  else if (!strcmp(words[1], "--print-completion"))
    cli_print_completion();
  else
    return AB_FAIL(&c->error, AB_BAD_INPUT, "unknown command '%.80s'; see 'arbisect --help'",
                   words[1]);
  return AB_OK;
}

int main(int count, char **words) {
  cli c = {0};
  /* A file size limit should be a write error like a full disk, and children must be waitable. */
  signal(SIGXFSZ, SIG_IGN);
  signal(SIGCHLD, SIG_DFL);
  ab_status status = dispatch(&c, count, words);
  if ((fflush(stdout) || ferror(stdout)) && status == AB_OK && !cli_output_closed)
    status = AB_FAIL(&c.error, AB_IO_ERROR, "cannot write the output: %s", strerror(errno));
  if (status != AB_OK) {
    fprintf(stderr, "arbisect: %s\n", ab_error_text(status, &c.error));
    cli_raise_exit(&c, status == AB_LIMIT ? EXIT_UNDECIDED : EXIT_ERROR);
  }
  cli_remove_temporary_history(&c);
  ab_pool_release(&c.pool);
  if (cli_output_closed) {
    signal(SIGPIPE, SIG_DFL);
    raise(SIGPIPE);
  }
  return c.exit_status;
}
