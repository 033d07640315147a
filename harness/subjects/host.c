#include "harness/subjects/host.h"

#include "harness/build/cache.h"
#include "harness/process/death.h"
#include "harness/process/paths.h"
#include "harness/subjects/files.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum { TRIAL_SECONDS = 60 };

/* The user's own options come last, and so win. An abort gets a stack, which is all that tells one
 * uncaught exception from another. */
#define SANITIZER_OPTIONS                                                                          \
  "export ASAN_OPTIONS=leak_check_at_exit=0:quarantine_size_mb=16:malloc_context_size=10:"         \
  "handle_abort=1:handle_sigill=1:allow_addr2line=1:${ASAN_OPTIONS-} "                             \
  "UBSAN_OPTIONS=print_stacktrace=1:allow_addr2line=1:${UBSAN_OPTIONS-}; "

static void write_command(const ab_host *host, const char *program, ab_text *command) {
  ab_text_add(command, SANITIZER_OPTIONS);
  if (host->leak_check_trouble)
    ab_text_add(command, "export LSAN_OPTIONS=${LSAN_OPTIONS-}:detect_leaks=0; ");
  ab_text_add(command, "exec ");
  ab_text_shell(command, program);
}

/* `trouble` is NULL if the program runs. */
static ab_status try_program(ab_pool *pool, const ab_host *host, const char *program,
                             const volatile sig_atomic_t *interrupt, const char **trouble,
                             ab_error *error) {
  ab_text script = {.pool = pool};
  ab_text output = {.pool = pool};
  ab_process process;
  write_command(host, program, &script);
  ab_text_add(&script, " --try");
  AB_TRY(ab_text_status(&script));
  const ab_command command = {script.bytes, .input = &output, .timeout = TRIAL_SECONDS,
                              .output_limit = 1 << 20, .interrupt = interrupt};
  AB_TRY(ab_process_run(&command, &output, &process, error));
  if (process.end == AB_PROCESS_INTERRUPTED)
    return AB_FAIL(error, AB_LIMIT, "interrupted while trying the sanitizers");
  *trouble = NULL;
  if (ab_process_succeeded(&process))
    return AB_OK;
  ab_death death;
  ab_describe_death(&process, &command, &death);
  *trouble = ab_pool_string(pool, death.complaint.message, strlen(death.complaint.message));
  return *trouble ? AB_OK : AB_NO_MEMORY;
}

/* They cannot run under `ulimit -v` or after a preloaded library, nor find leaks under a tracer. */
static ab_status try_sanitizers(ab_pool *pool, const ab_subject *subject, const ab_build *build,
                                const volatile sig_atomic_t *interrupt, ab_host *host,
                                ab_error *error) {
  const ab_sources none = {subject->name, subject->directory, NULL, {0}};
  const char *trouble = "the compiler cannot build with them; its messages are above";
  ab_program program;
  const ab_status built = ab_compile(pool, &none, build, interrupt, &program, error);
  if (built != AB_BAD_INPUT) {
    AB_TRY(built);
    AB_TRY(try_program(pool, host, program.path, interrupt, &host->leak_check_trouble, error));
    if (!host->leak_check_trouble)
      return AB_OK;
    AB_TRY(try_program(pool, host, program.path, interrupt, &trouble, error));
  }
  if (!trouble)
    return AB_OK;
  return AB_FAIL(error, AB_IO_ERROR,
                 "the sanitizers do not work here, even without your code (%.600s); %s", trouble,
                 ab_subject_is(subject, AB_SHARED_OBJECT) ? "build the library without them"
                                                          : "--no-sanitizers does without them");
}

static ab_status prepare_python(ab_pool *pool, ab_subject *subject, ab_error *error) {
  const ab_python_name name = ab_python_function(pool, subject);
  ab_text command = {.pool = pool};
  ab_cache cache;
  if (access(ab_path_from(pool, subject->directory, name.file), R_OK))
    return AB_FAIL(error, AB_IO_ERROR, "%s: cannot open: %s", name.file, strerror(errno));
  const ab_status opened = ab_cache_open(pool, &cache, error);
  ab_cache_close(&cache);
  AB_TRY(opened);
  const char *const words[] = {ab_python_interpreter(), "-B",
                               ab_join_path(pool, cache.drivers, subject->form->driver), name.file,
                               name.function};
  ab_text_add(&command, "exec");
  for (int i = 0; i < AB_COUNT(words); i++) {
    ab_text_char(&command, ' ');
    ab_text_shell(&command, words[i]);
  }
  subject->running.host.command = command.bytes;
  return ab_text_status(&command);
}

ab_status ab_subject_prepare(ab_pool *pool, ab_subject *subject,
                             const volatile sig_atomic_t *interrupt, ab_error *error) {
  if (subject->running.host.command || subject->running.function || !subject->form->driver)
    return AB_OK;
  if (ab_subject_is(subject, AB_PYTHON))
    return prepare_python(pool, subject, error);
  ab_build build = {"host.c", .sanitize = ab_subject_is_sanitized(subject)};
  const ab_sources sources = ab_subject_sources(pool, subject);
  ab_text command = {.pool = pool};
  ab_host host = {0};
  ab_program program;
  /* Only AFL++'s own runtime has all that its instrumentation may call. */
  if (ab_library_needs(subject, "__afl_area_ptr")) {
    build.c_compiler = "afl-clang-fast";
    build.environment = AB_AFL_COMPILING;
    ab_text_add(&command, AB_DEFER_FORK_SERVER);
  }
  if (build.sanitize)
    AB_TRY(try_sanitizers(pool, subject, &build, interrupt, &host, error));
  /* What a whole program does not free is no fault, since it ends after one tree. */
  if (ab_subject_is(subject, AB_PER_TREE))
    host.leak_check_trouble = NULL;
  build.driver = subject->form->driver;
  build.has_main = ab_subject_is(subject, AB_PER_TREE);
  AB_TRY(ab_compile(pool, &sources, &build, interrupt, &program, error));
  write_command(&host, program.path, &command);
  if (ab_subject_is(subject, AB_SHARED_OBJECT)) {
    /* Without a slash, the loader would search the system's folders instead. */
    ab_text_add(&command, strchr(subject->source, '/') ? " " : " ./");
    ab_text_shell(&command, subject->source);
  }
  subject->running.host = (ab_host){command.bytes, program.hash, host.leak_check_trouble};
  return ab_text_status(&command);
}
