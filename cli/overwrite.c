#include "cli/overwrite.h"

#include "cli/history/history.h"
#include "harness/process/paths.h"
#include "harness/subjects/files.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *const history_endings[] = {"", "-wal", "-shm", "-journal"};

/* A regular file or, with a name, its place in a folder while it does not exist. */
typedef struct {
  bool known;
  dev_t device;
  ino_t inode;
  char name[NAME_MAX + 1];
} identity;

static identity identity_of_file(const struct stat *about) {
  return (identity){S_ISREG(about->st_mode), about->st_dev, about->st_ino, ""};
}

static identity identity_of_stream(int file) {
  struct stat about;
  return fstat(file, &about) ? (identity){0} : identity_of_file(&about);
}

/* Follows links, even to a file that does not exist yet. */
static const char *resolve(ab_pool *pool, const char *path) {
  enum { MOST_LINKS = 40 };
  char target[PATH_MAX];
  ssize_t length = 0;
  for (int links = 0; links < MOST_LINKS && (length = readlink(path, target, sizeof target)) > 0;
       links++) {
    const char *slash = strrchr(path, '/');
    ab_text next = {.pool = pool};
    ab_text_bytes(&next, path, slash && target[0] != '/' ? (size_t)(slash + 1 - path) : 0);
    ab_text_bytes(&next, target, (size_t)length);
    path = ab_text_string(&next);
  }
  return path;
}

static identity identity_of_path(ab_pool *pool, const char *path) {
  struct stat about;
  if (!stat(path, &about))
    return identity_of_file(&about);
  path = resolve(pool, path);
  const char *slash = strrchr(path, '/');
  const char *folder = slash ? ab_pool_string(pool, path, (size_t)(slash + 1 - path)) : ".";
  if (!folder || stat(folder, &about))
    return (identity){0};
  identity place = {true, about.st_dev, about.st_ino, ""};
  snprintf(place.name, sizeof place.name, "%s", slash ? slash + 1 : path);
  return place;
}

static bool same(identity a, identity b) {
  return a.known && b.known && a.device == b.device && a.inode == b.inode &&
         !strcmp(a.name, b.name);
}

static const char *find_input(cli *c, identity output) {
  ab_strings inputs = {0};

  for (int i = 0; i < c->argument_count && c->arguments_are_files; i++)
    (void)AB_PUSH(&c->pool, inputs, c->arguments[i]);
  for (int i = 0; i < c->subject_options.count; i++) {
    const cli_subject_option *option = &c->subject_options.at[i];
    const ab_subject named = {ab_form_find(option->term->key, NULL), .source = option->value};
    if (named.form)
      ab_subject_files(&c->pool, &named, &inputs);
  }
  for (int i = 0; i < inputs.count; i++)
    if (same(output, strcmp(inputs.at[i], "-") ? identity_of_path(&c->pool, inputs.at[i])
                                               : identity_of_stream(STDIN_FILENO)))
      return inputs.at[i];
  return NULL;
}

static bool is_own_history(cli *c, identity output) {
  const char *history = resolve(&c->pool, cli_history_name(c));
  for (int i = 0; i < AB_COUNT(history_endings); i++) {
    ab_text path = {.pool = &c->pool};
    ab_text_printf(&path, "%s%s", history, history_endings[i]);
    if (same(output, identity_of_path(&c->pool, ab_text_string(&path))))
      return true;
  }
  return false;
}

static bool is_database(const char *path) {
  static const char mark[] = "SQLite format 3";
  char start[sizeof mark];
  struct stat about;
  const int file =
      !stat(path, &about) && S_ISREG(about.st_mode) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
  if (file < 0)
    return false;
  const bool marked =
      read(file, start, sizeof start) == sizeof start && !memcmp(start, mark, sizeof mark);
  close(file);
  return marked;
}

static bool is_part_of_database(ab_pool *pool, const char *path) {
  if (is_database(path))
    return true;
  path = resolve(pool, path);
  const char *dash = strrchr(path, '-');
  const char *database = dash ? ab_pool_string(pool, path, (size_t)(dash - path)) : NULL;
  for (int i = 1; database && i < AB_COUNT(history_endings); i++)
    if (!strcmp(dash, history_endings[i]))
      return is_database(database);
  return false;
}

ab_status cli_guard_output(cli *c, const char *flag, const char *path) {
  const identity output = identity_of_path(&c->pool, path);
  const char *input = find_input(c, output);
  if (input)
    return AB_FAIL(&c->error, AB_BAD_INPUT, "%s %s would replace the input %s; name another file",
                   flag, path, input);
  if (is_own_history(c, output) || is_part_of_database(&c->pool, path))
    return AB_FAIL(&c->error, AB_BAD_INPUT,
                   "%s %s would replace a history or another database; name another file", flag,
                   path);
  return c->pool.failed ? AB_NO_MEMORY : AB_OK;
}

ab_status cli_guard_outputs(cli *c) {
  const cli_options *options = &c->options;
  const char *const outputs[][2] = {{"--output", options->output},
                                    {"--junit", options->junit},
                                    {"--proof", options->proof},
                                    {"--certificate", options->certificate},
                                    {"--log", options->log}};
  /* The extra one is standard output, where a shell may have put a file. */
  identity taken[AB_COUNT(outputs) + 1];
  int count = 0;
  if (options->proof || options->certificate || options->log || c->judges ||
      (options->output && !strcmp(options->output, "-")) ||
      (options->junit && !strcmp(options->junit, "-")))
    taken[count++] = identity_of_stream(STDOUT_FILENO);
  for (int i = 0; i < AB_COUNT(outputs); i++) {
    const char *path = outputs[i][1];
    if (!path || !strcmp(path, "-"))
      continue;
    AB_TRY(cli_guard_output(c, outputs[i][0], path));
    taken[count] = identity_of_path(&c->pool, path);
    for (int earlier = 0; earlier < count; earlier++)
      if (same(taken[earlier], taken[count]))
        return AB_FAIL(&c->error, AB_BAD_INPUT,
                       "%s %s would replace another output; name another file", outputs[i][0],
                       path);
    count++;
  }
  return AB_OK;
}
