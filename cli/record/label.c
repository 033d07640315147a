#include "cli/record/label.h"

#include <string.h>
#include <sys/stat.h>

/* Only quotes are understood. Nothing is expanded, let alone run. */
static const char *read_word(const char *at, ab_text *word) {
  for (char quote = '\0'; *at && (quote || !strchr(" \t\n;&|<>()", *at)); at++)
    if (quote ? *at == quote : *at == '\'' || *at == '"')
      quote = (char)(quote ? '\0' : *at);
    else
      ab_text_char(word, *(at += *at == '\\' && quote != '\'' && at[1]));
  return at + (*at != '\0');
}

void cli_files_of_command(ab_pool *pool, const char *command, const char *directory,
                          ab_strings *files) {
  while (*command) {
    ab_text word = {.pool = pool};
    ab_text path = {.pool = pool};
    struct stat about;
    command = read_word(command, &word);
    if (directory && ab_text_string(&word)[0] != '/')
      ab_text_printf(&path, "%s/", directory);
    ab_text_add(&path, ab_text_string(&word));
    if (!stat(ab_text_string(&path), &about) && S_ISREG(about.st_mode))
      (void)AB_PUSH(pool, *files, path.bytes);
  }
}
