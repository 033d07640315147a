#include "fuzz/toolchain.h"

#include "core/file.h"
#include "core/version.h"
#include "fuzz/fork_server.h"
#include "harness/process/process.h"
#include "harness/subjects/files.h"
#include "harness/subjects/host.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PACKAGES                                                                                   \
  "on Debian: apt install afl++ clang libclang-rt-dev llvm cmake make pkg-config libxxhash-dev "   \
  "libjansson-dev libexpat1-dev libmpfr-dev"

/* A build tree's cache names its source. An installed program has a copy under share/. */
static void locate(ab_pool *pool, const char **source, const char **builds) {
  static const char key[] = "\nCMAKE_HOME_DIRECTORY:INTERNAL=";
  const char *own = ab_folder_of(pool, ab_own_path(pool));
  ab_text cache = {.pool = pool};
  ab_error ignored;
  const char *line =
      ab_file_read(ab_join_path(pool, own, "CMakeCache.txt"), &cache, &ignored) == AB_OK
          ? strstr(ab_text_string(&cache), key)
          : NULL;
  *source = line ? ab_pool_string(pool, line + strlen(key), strcspn(line + strlen(key), "\n"))
                 : ab_join_path(pool, ab_folder_of(pool, own), "share/arbisect/source");
  /* Each installation has its own, since CMake ties a build folder to one source. */
  *builds =
      line && !access(own, W_OK)
          ? own
          : ab_join_path(pool, ab_join_path(pool, ab_cache_folder(pool), ab_version), own + 1);
}

static ab_status build(ab_pool *pool, const char *source, const char *folder, bool sanitize,
                       const volatile sig_atomic_t *interrupt, ab_error *error) {
  static const char *const tools[] = {"afl-clang-fast", "cmake", "make", "pkg-config"};
  for (int i = 0; i < AB_COUNT(tools); i++)
    if (!ab_find_program(pool, tools[i]))
      return AB_FAIL(error, AB_IO_ERROR, "building the fuzz target needs %s; " PACKAGES, tools[i]);
  if (access(ab_join_path(pool, source, "CMakeLists.txt"), R_OK))
    return AB_FAIL(error, AB_IO_ERROR,
                   "the fuzz target is built from the source, which is not in %s", source);
  AB_TRY(ab_make_folders(folder, error));
  if (access(ab_join_path(pool, folder, "arbisect-target"), X_OK))
    fprintf(stderr, "Building the instrumented target in %s; this is done once.\n", folder);
  ab_text script = {.pool = pool};
  ab_text nothing = {.pool = pool};
  ab_text_add(&script, "cd ");
  ab_text_shell(&script, folder);
  ab_text_add(&script, " && export AFL_QUIET=1 && exec >build.log 2>&1 9>lock && flock 9 && "
                       "{ test -f Makefile || cmake -G 'Unix Makefiles' -B . -S ");
  ab_text_shell(&script, source);
  ab_text_printf(
      &script,
      " -DCMAKE_C_COMPILER=afl-clang-fast -DARBISECT_FUZZ_ONLY=ON -DARBISECT_SANITIZE=%s; } && "
      "cmake --build . -j %ld",
      sanitize ? "ON" : "OFF", sysconf(_SC_NPROCESSORS_ONLN));
  const ab_command command = {.command = ab_text_string(&script),
                              .directory = NULL,
                              .input = &nothing,
                              .timeout = 3600,
                              .output_limit = 1 << 20,
                              .attended = false,
                              .interrupt = interrupt};
  ab_process process;
  AB_TRY(ab_process_run(&command, &nothing, &process, error));
  if (process.end != AB_PROCESS_EXITED || process.code)
    return AB_FAIL(error, AB_IO_ERROR,
                   "building the fuzz target failed; see %s/build.log. It needs, " PACKAGES,
                   folder);
  return AB_OK;
}

/* AFL++'s own instrumentation makes comparisons, which would be logged with the solver's. */
#define LOGGING AB_AFL_COMPILING " AFL_LLVM_INSTRUMENT=LLVMNATIVE"

/* A comparison of doubles becomes several of integers, which are logged. Integers are left whole.
 */
#define SPLITTING LOGGING " AFL_LLVM_LAF_SPLIT_FLOATS=1 AFL_LLVM_LAF_SPLIT_COMPARES_BITW=64"

static ab_build afl_build(const char *driver, bool sanitize, bool logs_comparisons,
                          bool splits_floats) {
  const char *environment = driver ? AB_AFL_COMPILING " AFL_LLVM_CMPLOG=1" : AB_AFL_COMPILING;
  if (logs_comparisons)
    environment = splits_floats ? SPLITTING : LOGGING;
  return (ab_build){.driver = driver,
                    .c_compiler = "afl-clang-fast",
                    .cxx_compiler = "afl-clang-fast++",
                    .environment = environment,
                    .sanitize = sanitize,
                    .has_main = !driver,
                    .prefers_static = !driver && !sanitize,
                    .logs_comparisons = logs_comparisons};
}

static ab_status build_for_outside_solver(ab_pool *pool, const ab_subject *subject,
                                          bool splits_floats,
                                          const volatile sig_atomic_t *interrupt,
                                          ab_toolchain *toolchain, ab_error *error) {
  const bool linked = ab_subject_is(subject, AB_LINKABLE);
  const bool sanitize = ab_subject_is_sanitized(subject);
  const ab_sources sources = ab_subject_sources(pool, subject);
  const ab_sources none = {subject->name, subject->directory, NULL, {0}};
  ab_build build = afl_build("user_target.c", linked && sanitize,
                             linked && ab_subject_is(subject, AB_COMPILED), splits_floats);
  if (!toolchain->mutator)
    return AB_FAIL(error, AB_IO_ERROR,
                   "libarbisect-mutator.so is not where this program was installed");
  toolchain->for_outside_solver = true;
  toolchain->runs_apart = !linked;
  toolchain->is_served = ab_subject_is(subject, AB_PER_TREE) &&
                         !ab_subject_is(subject, AB_INTERACTIVE) &&
                         (ab_subject_is(subject, AB_COMPILED) ||
                          ab_can_be_served(pool, subject->source, subject->directory));
  toolchain->finds_leaks = linked && !subject->running.host.leak_check_trouble;
  toolchain->uses_cmplog = linked && !build.logs_comparisons;
  ab_program program;
  AB_TRY(ab_compile(pool, linked ? &sources : &none, &build, interrupt, &program, error));
  toolchain->target = program.path;
  for (int checked = 0; ab_subject_is_program(subject) && checked <= sanitize; checked++) {
    build = afl_build(NULL, checked, !checked, splits_floats);
    AB_TRY(ab_compile(pool, &sources, &build, interrupt, &program, error));
    if (checked)
      toolchain->sanitized = program.path;
    else
      toolchain->program = program.path;
  }
  return AB_OK;
}

ab_status ab_toolchain_prepare(ab_pool *pool, const ab_subject *subject,
                               ab_toolchain_options options, const volatile sig_atomic_t *interrupt,
                               ab_toolchain *toolchain, ab_error *error) {
  const char *source = NULL;
  const char *builds = NULL;
  locate(pool, &source, &builds);
  if (!source || pool->failed)
    return AB_NO_MEMORY;
  const char *own = ab_folder_of(pool, ab_own_path(pool));
  const char *mutators[] = {ab_join_path(pool, own, "libarbisect-mutator.so"),
                            ab_join_path(pool, own, AB_INSTALLED_MUTATOR)};
  *toolchain = (ab_toolchain){getenv("ARBISECT_FUZZ_TARGET"),
                              .corpus = ab_join_path(pool, source, "corpus")};
  for (int i = AB_COUNT(mutators) - 1; i >= 0; i--)
    toolchain->mutator = access(mutators[i], R_OK) ? toolchain->mutator : mutators[i];
  if (ab_subject_is(subject, AB_SOLVER))
    return build_for_outside_solver(pool, subject, options.splits_floats, interrupt, toolchain,
                                    error);
  if (toolchain->target && access(toolchain->target, X_OK))
    return AB_FAIL(error, AB_IO_ERROR, "ARBISECT_FUZZ_TARGET: cannot run %s", toolchain->target);
  if (toolchain->target)
    return AB_OK;
  const char *folder = ab_join_path(pool, builds, options.sanitize ? "afl" : "afl-plain");
  toolchain->target = ab_join_path(pool, folder, "arbisect-target");
  return build(pool, source, folder, options.sanitize, interrupt, error);
}
