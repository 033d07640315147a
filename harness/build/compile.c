/* A program is found in two steps. The command and the sources name a list of the headers that they
 * included last time; that list's contents then name the program. */
#include "harness/build/compile.h"

#include "core/file.h"
#include "harness/build/drivers.h"
#include "harness/process/paths.h"
#include "harness/process/process.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>
#include <utime.h>
#include <xxhash.h>

enum { COMPILE_SECONDS = 3600, UNUSED_SECONDS = 30 * 86400 };

#define SANITIZERS " -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer"

typedef struct {
  ab_pool *pool;
  const ab_sources *sources;
  const ab_build *build;
  ab_error *error;
  const char *cache;
  ab_text script; /* it expects the drivers in "$t", and leaves its results there */
  uint64_t key;
} compilation;

static uint64_t mix(uint64_t hash, const char *bytes, size_t length) {
  return XXH3_64bits_withSeed(bytes, length, hash);
}

static ab_status mix_files(const compilation *k, const ab_strings *paths, uint64_t *hash) {
  for (int i = 0; i < paths->count; i++) {
    ab_text bytes = {.pool = k->pool};
    AB_TRY(
        ab_file_read(ab_path_from(k->pool, k->sources->directory, paths->at[i]), &bytes, k->error));
    *hash = mix(*hash, ab_text_string(&bytes), bytes.length);
    ab_pool_free(k->pool, bytes.bytes);
  }
  return AB_OK;
}

static const char *compiler_for(const compilation *k, bool cxx) {
  const char *chosen = cxx ? k->build->cxx_compiler : k->build->c_compiler;
  const char *variable = getenv(cxx ? "CXX" : "CC");
  return chosen ? chosen : variable && variable[0] ? variable : cxx ? "c++" : "cc";
}

static ab_status begin_command(compilation *k, bool cxx) {
  const char *compiler = compiler_for(k, cxx);
  const char *name = ab_pool_string(k->pool, compiler, strcspn(compiler, " "));
  const char *path = !name || strchr(name, '/') ? name : ab_find_program(k->pool, name);
  struct stat about;
  if (!path || stat(path, &about))
    return AB_FAIL(k->error, AB_IO_ERROR, "%s needs the compiler %s; on Debian: apt install %s",
                   k->sources->name, compiler,
                   k->build->c_compiler ? "afl++ clang libclang-rt-dev g++" : "gcc g++ libc6-dev");
  k->key = mix(k->key, (const char *)&about.st_mtime, sizeof about.st_mtime);
  ab_text_printf(&k->script, "%s %s -g -O%d -Wno-unused-command-line-argument%s",
                 k->build->environment ? k->build->environment : "", compiler,
                 k->build->sanitize ? 1 : 2, k->build->sanitize ? SANITIZERS : "");
  return AB_OK;
}

static ab_status language_of(const compilation *k, const char *file, bool *cxx) {
  const char *dot = strrchr(file, '.');
  char ending[16];
  ab_format_line(ending, sizeof ending, " %s ", dot ? dot : "none");
  *cxx = strstr(" .cc .cpp .cxx .c++ .C ", ending);
  if (!*cxx && strcmp(ending, " .c "))
    return AB_FAIL(k->error, AB_BAD_INPUT,
                   "--solver-source takes .c, .cc, .cpp and .cxx files, not '%s'; headers are "
                   "found by themselves",
                   file);
  return AB_OK;
}

static ab_status write_script(compilation *k) {
  const char *flags = k->sources->flags ? k->sources->flags : "";
  ab_text *script = &k->script;
  bool any_cxx = false;
  for (int i = 0; i < k->sources->files.count; i++) {
    bool cxx = false;
    AB_TRY(language_of(k, k->sources->files.at[i], &cxx));
    any_cxx |= cxx;
    AB_TRY(begin_command(k, cxx));
    /* The header gives the function C linkage, and a main of the user's own steps aside. */
    ab_text_printf(script,
                   " %s -isystem \"$t\" -include arbisect_solver.h -Dmain=arbisect_user_main"
                   " -MMD -MT deps -MF \"$t/%d.d\" -o \"$t/%d.o\" -c %s",
                   k->build->solver_flags ? k->build->solver_flags : "", i, i,
                   k->sources->files.at[i][0] == '-' ? "./" : "");
    ab_text_shell(script, k->sources->files.at[i]);
    ab_text_printf(script, " %s\n", flags);
  }
  const char *const drivers[] = {"call.c", k->build->driver};
  for (int i = 0; i < AB_COUNT(drivers); i++) {
    AB_TRY(begin_command(k, false));
    ab_text_printf(script, " -D_GNU_SOURCE -c \"$t/%s\" -o \"$t/driver%d.o\"\n", drivers[i], i);
  }
  AB_TRY(begin_command(k, any_cxx));
  ab_text_printf(script, " -rdynamic \"$t\"/*.o -o \"$t/program\" %s -lm -ldl -pthread\n", flags);
  ab_text_add(script,
              k->sources->files.count ? "cat \"$t\"/*.d >\"$t/headers\"\n" : ": >\"$t/headers\"\n");
  return ab_text_status(script);
}

static ab_status compute_key(compilation *k) {
  ab_strings named = {0};
  k->key = mix(k->key, k->script.bytes, k->script.length);
  if (k->sources->files.count && k->sources->directory)
    k->key = mix(k->key, k->sources->directory, strlen(k->sources->directory));
  for (const ab_driver_file *file = ab_driver_files; file->name; file++)
    k->key = mix(k->key, file->text, strlen(file->text));
  if (k->sources->flags)
    ab_files_of_command(k->pool, k->sources->flags, k->sources->directory, &named);
  AB_TRY(mix_files(k, &named, &k->key));
  return mix_files(k, &k->sources->files, &k->key);
}

static const char *cached(const compilation *k, const char *kind, uint64_t key) {
  ab_text path = {.pool = k->pool};
  ab_text_printf(&path, "%s/%s-%016llx", k->cache, kind, (unsigned long long)key);
  return ab_text_string(&path);
}

/* The list is in the form that make reads, whose words a shell would split alike. */
static ab_status locate_program(const compilation *k, const char **program) {
  ab_text list = {.pool = k->pool};
  ab_strings headers = {0};
  uint64_t key = k->key;
  AB_TRY(ab_file_read(cached(k, "headers", k->key), &list, k->error));
  ab_files_of_command(k->pool, ab_text_string(&list), k->sources->directory, &headers);
  AB_TRY(mix_files(k, &headers, &key));
  *program = cached(k, "program", key);
  return AB_OK;
}

static void drop_unused(const compilation *k) {
  ab_paths entries = {0};
  struct stat about;
  ab_list_files(k->pool, k->cache, "*-????????????????", &entries);
  for (int i = 0; i < entries.count; i++)
    if (!stat(entries.at[i], &about) && about.st_mtime < time(NULL) - UNUSED_SECONDS)
      unlink(entries.at[i]);
}

static ab_status move_into_cache(const compilation *k, const char *folder, const char *name,
                                 const char *target) {
  if (rename(ab_join_path(k->pool, folder, name), target))
    return AB_FAIL(k->error, AB_IO_ERROR, "%s: cannot write: %s", target, strerror(errno));
  return AB_OK;
}

static ab_status build_in(const compilation *k, const char *folder,
                          const volatile sig_atomic_t *interrupt, const char **program) {
  ab_text text = {.pool = k->pool};
  for (const ab_driver_file *file = ab_driver_files; file->name; file++) {
    ab_text_add(&text, file->text);
    AB_TRY(ab_file_write(ab_join_path(k->pool, folder, file->name), &text, k->error));
    ab_text_clear(&text);
  }
  ab_text script = {.pool = k->pool};
  ab_text_add(&script, "set -e; exec >&2; t=");
  ab_text_shell(&script, folder);
  ab_text_printf(&script, "\n%s", k->script.bytes);
  AB_TRY(ab_text_status(&script));
  const ab_command command = {script.bytes, k->sources->directory, &text, COMPILE_SECONDS, 1 << 20,
                              true,         .interrupt = interrupt};
  ab_process process;
  AB_TRY(ab_process_run(&command, &text, &process, k->error));
  if (process.end == AB_PROCESS_INTERRUPTED)
    return AB_FAIL(k->error, AB_LIMIT, "interrupted while compiling");
  if (!ab_process_succeeded(&process))
    return AB_FAIL(k->error, AB_BAD_INPUT, "%s does not compile; the compiler's messages are above",
                   k->sources->name);
  AB_TRY(move_into_cache(k, folder, "headers", cached(k, "headers", k->key)));
  AB_TRY(locate_program(k, program));
  return move_into_cache(k, folder, "program", *program);
}

static ab_status build_afresh(const compilation *k, const volatile sig_atomic_t *interrupt,
                              const char **program) {
  ab_text folder = {.pool = k->pool};
  ab_paths litter = {0};
  ab_text_printf(&folder, "%s/build.XXXXXX", k->cache);
  AB_TRY(ab_text_status(&folder));
  if (ab_make_folders(k->cache, k->error) != AB_OK || !mkdtemp(folder.bytes))
    return AB_FAIL(k->error, AB_IO_ERROR,
                   "%s: cannot write: %s; $XDG_CACHE_HOME names another cache", k->cache,
                   strerror(errno));
  drop_unused(k);
  const ab_status status = build_in(k, folder.bytes, interrupt, program);
  ab_list_files(k->pool, folder.bytes, "*", &litter);
  for (int i = 0; i < litter.count; i++)
    unlink(litter.at[i]);
  rmdir(folder.bytes);
  return status;
}

ab_status ab_compile(ab_pool *pool, const ab_sources *sources, const ab_build *build,
                     const volatile sig_atomic_t *interrupt, const char **program,
                     ab_error *error) {
  compilation k = {pool, sources, build, error, .script.pool = pool};
  k.cache = ab_join_path(pool, ab_cache_folder(pool), "solvers");
  AB_TRY(write_script(&k));
  AB_TRY(compute_key(&k));
  if (locate_program(&k, program) != AB_OK || access(*program, X_OK))
    return build_afresh(&k, interrupt, program);
  utime(*program, NULL);
  utime(cached(&k, "headers", k.key), NULL);
  return AB_OK;
}
