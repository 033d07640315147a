#include "harness/build/compile.h"

#include "core/hash.h"
#include "harness/build/object.h"
#include "harness/process/paths.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define SANITIZERS " -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer"

/* A position-independent program lands on ASan's own addresses now and then, where the kernel
 * randomises 32 bits of them. */
#define LINKING " -no-pie -rdynamic"

/* With fuzzer-no-link, `a && b` stays two branches, so the fuzzer sees that `a` has been met. -Wp
 * carries it past afl-clang-fast, which would drop it. UBSan's checks of pointers are comparisons
 * too, and would outnumber the solver's own. */
#define TRACING                                                                                    \
  " -O1 -Wp,-fsanitize=fuzzer-no-link,-fsanitize-coverage-trace-cmp "                              \
  "-fno-sanitize=pointer-overflow"

typedef enum { C, CXX } language;

typedef struct {
  ab_pool *pool;
  const ab_sources *sources;
  const ab_build *build;
  ab_build_context context;
  bool uses[2];     /* each language */
  ab_strings flags; /* the user's, as the shell expands them */
  uint64_t salt;
  ab_text objects; /* as shell words */
} compilation;

static ab_status language_of(const compilation *k, const char *file, language *found) {
  const char *dot = strrchr(file, '.');
  char ending[16];
  ab_format_line(ending, sizeof ending, " %s ", dot ? dot : "none");
  *found = strstr(" .cc .cpp .cxx .c++ .C ", ending) ? CXX : C;
  if (*found == C && strcmp(ending, " .c "))
    return AB_FAIL(k->context.error, AB_BAD_INPUT,
                   "--solver-source takes .c, .cc, .cpp and .cxx files, not '%s'; headers are "
                   "found by themselves",
                   file);
  if (access(ab_path_from(k->pool, k->sources->directory, file), R_OK))
    return AB_FAIL(k->context.error, AB_IO_ERROR, "%s: cannot open: %s", file, strerror(errno));
  return AB_OK;
}

static ab_status expand_flags(compilation *k) {
  ab_text script = {.pool = k->pool};
  ab_text words = {.pool = k->pool};
  if (!k->sources->flags)
    return AB_OK;
  ab_text_printf(&script, "set -- %s\nfor word; do printf '%%s\\0' \"$word\"; done",
                 k->sources->flags);
  AB_TRY(ab_build_context_run(&k->context, ab_text_string(&script), &words));
  for (size_t at = 0; at < words.length; at += strlen(words.bytes + at) + 1)
    if (!AB_PUSH(k->pool, k->flags, words.bytes + at))
      return AB_NO_MEMORY;
  return AB_OK;
}

/* What the preprocessor does not show: files as in -fprofile-use=FILE, and AFL++'s settings. */
static void gather_salt(compilation *k) {
  const char *directory = k->sources->directory;
  k->salt = ab_hash_text(0, directory && k->sources->files.count ? directory : "");
  for (int i = 0; i < k->flags.count; i++) {
    const char *flag = k->flags.at[i];
    const char *name = strchr(flag, '=') ? strchr(flag, '=') + 1 : flag + (flag[0] == '@');
    k->salt = ab_hash_file(k->salt, ab_path_from(k->pool, directory, name));
  }
  for (char **variable = environ; *variable; variable++)
    if (!strncmp(*variable, "AFL_", strlen("AFL_")))
      k->salt = ab_hash_file(ab_hash_text(k->salt, *variable), strrchr(*variable, '=') + 1);
}

/* Starts a command, and mixes the compiler's own file, which may be a wrapper, into `salt`. */
static ab_status name_compiler(const compilation *k, language used, ab_text *command,
                               uint64_t *salt) {
  const ab_build *build = k->build;
  const char *chosen = used == CXX ? build->cxx_compiler : build->c_compiler;
  const char *variable = getenv(used == CXX ? "CXX" : "CC");
  const char *compiler = chosen                    ? chosen
                         : variable && variable[0] ? variable
                         : used == CXX             ? "c++"
                                                   : "cc";
  const char *name = ab_pool_string(k->pool, compiler, strcspn(compiler, " "));
  const char *path = !name || strchr(name, '/') ? name : ab_find_program(k->pool, name);
  struct stat about;
  if (!path || stat(path, &about))
    return AB_FAIL(k->context.error, AB_IO_ERROR,
                   "%s needs the compiler %s; on Debian: apt install %s", k->sources->name,
                   compiler, chosen ? "afl++ clang libclang-rt-dev llvm g++" : "gcc g++ libc6-dev");
  *salt = ab_hash_bytes(*salt, &about.st_mtim, sizeof about.st_mtim);
  /* Older versions of addr2line cannot read clang's DWARF 5. */
  ab_text_printf(command, "%s %s -gdwarf-4 -O%d -Wno-unused-command-line-argument%s",
                 build->environment ? build->environment : "", compiler, build->sanitize ? 1 : 2,
                 build->sanitize ? SANITIZERS : "");
  return AB_OK;
}

static void add_word(const char *word, ab_text *command) {
  ab_text_char(command, ' ');
  ab_text_shell(command, word);
}

/* In a mix of C and C++, a standard is meant only for the files of its own language. */
static void add_flags(const compilation *k, language used, ab_text *command) {
  for (int i = 0; i < k->flags.count; i++) {
    const char *flag = k->flags.at[i];
    const bool is_standard = !strncmp(flag + (flag[0] && flag[1] == '-'), "-std=", strlen("-std="));
    if (!is_standard || !k->uses[C] || !k->uses[CXX] || (used == CXX) == !!strstr(flag, "++"))
      add_word(flag, command);
  }
}

static ab_status add_object(compilation *k, const ab_text *command, uint64_t salt) {
  const char *object = NULL;
  AB_TRY(ab_text_status(command));
  AB_TRY(ab_make_object(&k->context, command->bytes, salt, &object));
  add_word(object, &k->objects);
  return AB_OK;
}

static ab_status compile_source(compilation *k, const char *file) {
  ab_text command = {.pool = k->pool};
  uint64_t salt = k->salt;
  language used = C;
  AB_TRY(language_of(k, file, &used));
  AB_TRY(name_compiler(k, used, &command, &salt));
  ab_text_printf(&command, "%s%s -isystem", k->build->logs_comparisons ? TRACING : "",
                 k->build->has_main ? "" : " -include arbisect_prelude.h");
  add_word(k->context.cache.drivers, &command);
  /* ASan cannot see an index that is past a vector's size but within its capacity. */
  ab_text_add(&command, used == CXX && k->build->sanitize ? " -D_GLIBCXX_ASSERTIONS" : "");
  add_word(file[0] == '-' ? ab_join_path(k->pool, ".", file) : file, &command);
  add_flags(k, used, &command);
  return add_object(k, &command, salt);
}

static ab_status compile_driver(compilation *k, const char *file) {
  ab_text command = {.pool = k->pool};
  uint64_t salt = 0;
  AB_TRY(name_compiler(k, C, &command, &salt));
  ab_text_add(&command, " -D_GNU_SOURCE");
  add_word(ab_join_path(k->pool, k->context.cache.drivers, file), &command);
  /* The compiler notes its folder, and a driver should serve in all. */
  k->context.directory = k->build->c_compiler || !getenv("CC") ? "/" : k->sources->directory;
  const ab_status status = add_object(k, &command, salt);
  k->context.directory = k->sources->directory;
  return status;
}

static void add_hooks(const ab_build *build, ab_text *command) {
  ab_text_add(command, " -Wl,--wrap=__sanitizer_cov_trace_switch");
  for (int bytes = 1; bytes <= 8; bytes *= 2)
    ab_text_printf(command,
                   ",--wrap=__sanitizer_cov_trace_cmp%d,--wrap=__sanitizer_cov_trace_const_cmp%d",
                   bytes, bytes);
  /* clang would add a sanitizer's runtime for the sake of its default hooks. */
  ab_text_add(command, build->sanitize ? "" : " -fno-sanitize-link-runtime");
}

static ab_status link_program(const compilation *k, ab_program *program) {
  const ab_cache *cache = &k->context.cache;
  const language used = k->uses[CXX] ? CXX : C;
  const bool is_ours = !k->sources->files.count && !k->flags.count;
  ab_text command = {.pool = k->pool};
  ab_text output = {.pool = k->pool};
  uint64_t salt = 0;
  AB_TRY(name_compiler(k, used, &command, &salt));
  /* --wrap starts the driver, and leaves a main of the user's as it is. */
  ab_text_printf(&command, LINKING "%s%s", k->build->has_main ? "" : " -Wl,--wrap=main",
                 ab_text_string(&k->objects));
  if (k->build->logs_comparisons)
    add_hooks(k->build, &command);
  add_flags(k, used, &command);
  ab_text_add(&command, " -lm -ldl -pthread >&2 -o");
  program->hash = ab_hash_text(salt, ab_text_string(&command));
  program->path = ab_cache_path(cache, program->hash, "");
  if (is_ours && ab_cache_holds(program->path))
    return AB_OK;
  add_word(cache->scratch, &command);
  ab_text script = {.pool = k->pool};
  if (k->build->prefers_static)
    ab_text_printf(&script, "{ %s -static; } 2>/dev/null || ", ab_text_string(&command));
  ab_text_add(&script, ab_text_string(&command));
  AB_TRY(ab_build_context_run(&k->context, ab_text_string(&script), &output));
  if (!is_ours) {
    program->hash = ab_hash_file(0, cache->scratch);
    program->path = ab_cache_path(cache, program->hash, "");
  }
  return ab_cache_keep(cache, program->path, k->context.error);
}

static ab_status build_program(compilation *k, ab_program *program) {
  const ab_strings *files = &k->sources->files;
  for (int i = 0; i < files->count; i++) {
    language used = C;
    AB_TRY(language_of(k, files->at[i], &used));
    k->uses[used] = true;
  }
  AB_TRY(ab_cache_open(k->pool, &k->context.cache, k->context.error));
  AB_TRY(expand_flags(k));
  gather_salt(k);
  for (int i = 0; i < files->count; i++)
    AB_TRY(compile_source(k, files->at[i]));
  AB_TRY(k->build->has_main ? AB_OK : compile_driver(k, "call.c"));
  AB_TRY(k->build->driver ? compile_driver(k, k->build->driver) : AB_OK);
  AB_TRY(k->build->logs_comparisons ? compile_driver(k, "comparisons.c") : AB_OK);
  return link_program(k, program);
}

ab_status ab_compile(ab_pool *pool, const ab_sources *sources, const ab_build *build,
                     const volatile sig_atomic_t *interrupt, ab_program *program, ab_error *error) {
  compilation k = {pool,
                   sources,
                   build,
                   {.name = sources->name, sources->directory, interrupt, error},
                   .objects.pool = pool};
  const ab_status status = build_program(&k, program);
  ab_cache_close(&k.context.cache);
  return status;
}
