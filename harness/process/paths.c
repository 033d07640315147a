#include "harness/process/paths.h"

#include <errno.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/hash.h"

const char *ab_find_program(ab_pool *pool, const char *name) {
  for (const char *at = getenv("PATH"); at && *at; at += *at == ':') {
    const char *folder = ab_pool_string(pool, at, strcspn(at, ":"));
    at += strcspn(at, ":");
    const char *path = ab_join_path(pool, folder && folder[0] ? folder : ".", name);
    if (!access(path, X_OK))
      return path;
  }
  return NULL;
}

const char *ab_own_path(ab_pool *pool) {
  char path[PATH_MAX];
  const ssize_t length = readlink("/proc/self/exe", path, sizeof path);
  const char *copy = length > 0 ? ab_pool_string(pool, path, (size_t)length) : NULL;
  return copy ? copy : "./arbisect";
}

ab_status ab_list_files(ab_pool *pool, const char *folder, const char *pattern, ab_paths *paths) {
  ab_text full = {.pool = pool};
  for (; *folder; folder++)
    ab_text_printf(&full, strchr("*?[\\", *folder) ? "\\%c" : "%c", *folder);
  ab_text_printf(&full, "/%s", pattern);
  glob_t found = {0};
  if (!glob(ab_text_string(&full), GLOB_MARK, NULL, &found))
    for (size_t i = 0; i < found.gl_pathc; i++) {
      const size_t length = strlen(found.gl_pathv[i]);
      const bool is_folder = found.gl_pathv[i][length - 1] == '/';
      const char *path = ab_pool_string(pool, found.gl_pathv[i], length - is_folder);
      if (path && is_folder == (pattern[strlen(pattern) - 1] == '/'))
        (void)AB_PUSH(pool, *paths, path);
    }
  globfree(&found);
  return ab_text_status(&full);
}

ab_status ab_make_folders(const char *path, ab_error *error) {
  char partial[PATH_MAX];
  for (size_t end = 1; end <= strlen(path); end++) {
    if (path[end] && path[end] != '/')
      continue;
    snprintf(partial, sizeof partial, "%.*s", (int)end, path);
    if (mkdir(partial, 0777) && errno != EEXIST)
      return AB_FAIL(error, AB_IO_ERROR, "%s: cannot create: %s", partial, strerror(errno));
  }
  return AB_OK;
}

const char *ab_cache_folder(ab_pool *pool) {
  const char *home = getenv("HOME");
  const char *caches = getenv("XDG_CACHE_HOME");
  char here[PATH_MAX];
  if (!caches || !caches[0])
    caches = ab_join_path(pool, home ? home : ".", ".cache");
  return ab_join_path(pool, ab_path_from(pool, getcwd(here, sizeof here), caches), "arbisect");
}

uint64_t ab_hash_file(uint64_t hash, const char *path) {
  char chunk[1 << 16];
  struct stat about;
  FILE *file = !stat(path, &about) && S_ISREG(about.st_mode) ? fopen(path, "rbe") : NULL;
  for (size_t got = 0; file && (got = fread(chunk, 1, sizeof chunk, file));)
    hash = ab_hash_bytes(hash, chunk, got);
  if (file)
    fclose(file);
  return hash;
}

/* Only quotes are understood. Nothing is expanded, let alone run. */
static const char *read_word(const char *at, ab_text *word) {
  for (char quote = '\0'; *at && (quote || !strchr(" \t\n;&|<>()", *at)); at++)
    if (quote ? *at == quote : *at == '\'' || *at == '"')
      quote = (char)(quote ? '\0' : *at);
    else
      ab_text_char(word, *(at += *at == '\\' && quote != '\'' && at[1]));
  return at + (*at != '\0');
}

void ab_files_of_command(ab_pool *pool, const char *command, const char *directory,
                         ab_strings *files) {
  for (bool is_output = false; *command;) {
    ab_text word = {.pool = pool};
    struct stat about;
    const bool skipped = is_output;
    command = read_word(command, &word);
    is_output = command[-1] == '>' || (is_output && !word.length);
    const char *path = ab_path_from(pool, directory, ab_text_string(&word));
    if (!skipped && !stat(path, &about) && S_ISREG(about.st_mode))
      (void)AB_PUSH(pool, *files, path);
  }
}
