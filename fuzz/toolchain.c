#include "fuzz/toolchain.h"

#include "core/file.h"
#include "core/version.h"
#include "fuzz/targets.h"
#include "harness/subjects/death.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PACKAGES                                                                                   \
  "on Debian: apt install afl++ clang libclang-rt-dev cmake make pkg-config libxxhash-dev "        \
  "libjansson-dev libexpat1-dev"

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
  const ab_command command = {
      ab_text_string(&script), NULL, &nothing, 3600, 1 << 20, false, interrupt};
  ab_process process;
  AB_TRY(ab_process_run(&command, &nothing, &process, error));
  if (process.end != AB_PROCESS_EXITED || process.code)
    return AB_FAIL(error, AB_IO_ERROR,
                   "building the fuzz target failed; see %s/build.log. It needs, " PACKAGES,
                   folder);
  return AB_OK;
}

ab_status ab_toolchain_prepare(ab_pool *pool, bool sanitize, const volatile sig_atomic_t *interrupt,
                               ab_toolchain *toolchain, ab_error *error) {
  const char *source = NULL;
  const char *builds = NULL;
  locate(pool, &source, &builds);
  if (!source || pool->failed)
    return AB_NO_MEMORY;
  const char *own = ab_folder_of(pool, ab_own_path(pool));
  const char *mutators[] = {ab_join_path(pool, own, "libarbisect-mutator.so"),
                            ab_join_path(pool, own, AB_INSTALLED_MUTATOR)};
  *toolchain =
      (ab_toolchain){getenv("ARBISECT_FUZZ_TARGET"), NULL, ab_join_path(pool, source, "corpus")};
  for (int i = AB_COUNT(mutators) - 1; i >= 0; i--)
    toolchain->mutator = access(mutators[i], R_OK) ? toolchain->mutator : mutators[i];
  if (toolchain->target && access(toolchain->target, X_OK))
    return AB_FAIL(error, AB_IO_ERROR, "ARBISECT_FUZZ_TARGET: cannot run %s", toolchain->target);
  if (toolchain->target)
    return AB_OK;
  const char *folder = ab_join_path(pool, builds, sanitize ? "afl" : "afl-plain");
  toolchain->target = ab_join_path(pool, folder, "arbisect-target");
  return build(pool, source, folder, sanitize, interrupt, error);
}

void ab_target_environment(const char *subject, bool symbolize, ab_text *out) {
  ab_text_printf(out,
                 "export ASAN_OPTIONS=abort_on_error=1:symbolize=%d:detect_leaks=0:"
                 "malloc_context_size=0:quarantine_size_mb=16 "
                 "UBSAN_OPTIONS=abort_on_error=1 " AB_FUZZ_SUBJECT_VARIABLE "=",
                 symbolize);
  ab_text_shell(out, subject);
  ab_text_add(out, "; ");
}

static void describe_ending(const ab_process *process, double timeout, ab_replay_ending *ending) {
  ab_response response = {0};
  ending->result = ab_process_succeeded(process)          ? AB_INPUT_PASSES
                   : process->end == AB_PROCESS_TIMED_OUT ? AB_INPUT_HANGS
                                                          : AB_INPUT_CRASHES;
  if (ending->result == AB_INPUT_PASSES)
    return;
  ab_describe_death(process, timeout, &response);
  ending->summary = response.complaint;
  ending->remains = response.remains;
}

static ab_status replay(ab_pool *scratch, const ab_replayer *replayer, const char *const *paths,
                        int count, int *passed, ab_replay_ending *ending, ab_error *error) {
  ab_text script = {.pool = scratch};
  ab_text output = {.pool = scratch};
  ab_target_environment(replayer->subject, true, &script);
  ab_text_add(&script, "exec ");
  ab_text_shell(&script, replayer->toolchain->target);
  ab_text_printf(&script, " %s", replayer->target);
  for (int i = 0; i < count; i++) {
    ab_text_char(&script, ' ');
    ab_text_shell(&script, paths[i]);
  }
  AB_TRY(ab_text_status(&script));
  const ab_command command = {
      script.bytes,       NULL, &output, replayer->timeout + count * 0.2, 1 << 24, false,
      replayer->interrupt};
  ab_process process;
  AB_TRY(ab_process_run(&command, &output, &process, error));
  if (process.end == AB_PROCESS_INTERRUPTED || process.end == AB_PROCESS_STARVED)
    return AB_FAIL(error, AB_LIMIT, "a replay was interrupted");
  describe_ending(&process, command.timeout, ending);
  int begun = 0;
  for (const char *at = ab_text_string(&output); begun < count && (at = strstr(at, paths[begun]));)
    at += strlen(paths[begun++]);
  *passed = begun - (ending->result != AB_INPUT_PASSES);
  /* If it began no input, the program itself does not work. */
  if (!begun || (process.end == AB_PROCESS_EXITED && process.code == 2))
    return AB_FAIL(error, AB_IO_ERROR, "the fuzz target does not run: %s", ending->summary.message);
  return AB_OK;
}

ab_status ab_replay_inputs(const ab_replayer *replayer, const char *const *paths, int count,
                           int *passed, ab_replay_ending *ending, ab_error *error) {
  enum { AT_ONCE = 25 };
  *passed = 0;
  *ending = (ab_replay_ending){AB_INPUT_PASSES, {""}, {"", ""}};
  while (*passed < count && ending->result == AB_INPUT_PASSES) {
    ab_pool scratch = {0};
    int more = 0;
    AB_TRY(
        ab_pool_finish(&scratch, replay(&scratch, replayer, paths + *passed,
                                        AB_MIN(count - *passed, AT_ONCE), &more, ending, error)));
    *passed += more;
  }
  return AB_OK;
}
