/* arbisect-target TARGET [FILE...]
 *
 * With files it replays them, naming each on standard output first. Without, and built by an AFL++
 * compiler, it serves afl-fuzz in persistent shared-memory mode. */
#include "core/file.h"
#include "fuzz/targets.h"
#include "harness/subjects/recipe.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

#ifdef __AFL_FUZZ_TESTCASE_LEN
#pragma GCC diagnostic ignored "-Wconversion" /* in the macros of AFL++ */
__AFL_FUZZ_INIT()
#endif

/* NOLINTNEXTLINE(bugprone-reserved-identifier): there only under AddressSanitizer */
size_t __sanitizer_get_current_allocated_bytes(void) __attribute__((weak));

static size_t bytes_in_use(void) {
  return __sanitizer_get_current_allocated_bytes ? __sanitizer_get_current_allocated_bytes() : 0;
}

static bool leaks(const ab_fuzz_target *target, const ab_subjects *subjects, const void *data,
                  size_t size) {
  const size_t before = bytes_in_use();
  ab_pool pool = {0};
  /* A block of exactly the input's size, so that reading past it is caught. */
  const ab_fuzz_run run = {.pool = &pool,
                           .data = AB_COPY(&pool, uint8_t, data, (int64_t)size),
                           .size = size,
                           .subjects = subjects,
                           .format = target->format};
  target->run(&run);
  ab_pool_release(&pool);
  return bytes_in_use() > before;
}

/* libc fills caches on first use, so only memory lost on every run is a leak. */
static void run_input(const ab_fuzz_target *target, const ab_subjects *subjects, const void *data,
                      size_t size) {
  for (int runs = 1; leaks(target, subjects, data, size); runs++)
    if (runs == 4)
      ab_fuzz_abort("memory is leaked");
}

static ab_status replay(const ab_fuzz_target *target, const ab_subjects *subjects, const char *path,
                        ab_error *error) {
  ab_pool pool = {0};
  ab_text input = {.pool = &pool};
  const ab_status status = ab_file_read(path, &input, error);
  printf("%s\n", path);
  fflush(stdout);
  if (status == AB_OK)
    run_input(target, subjects, input.bytes, input.length);
  return ab_pool_finish(&pool, status);
}

static ab_status serve(const ab_fuzz_target *target, const ab_subjects *subjects, ab_error *error) {
#ifdef __AFL_FUZZ_TESTCASE_LEN
  (void)error;
  /* The fork server has a session of its own, and a child that it has stopped would never end. */
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  __AFL_INIT();
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const unsigned char *buffer = __AFL_FUZZ_TESTCASE_BUF;
  while (__AFL_LOOP(20000))
    run_input(target, subjects, buffer, __AFL_FUZZ_TESTCASE_LEN);
  return AB_OK;
#else
  return replay(target, subjects, "-", error);
#endif
}

static ab_status load_subjects(ab_pool *pool, ab_subjects *subjects, ab_error *error) {
  const char *recipe = getenv(AB_FUZZ_SUBJECT_VARIABLE);
  return ab_recipe_read_all(pool, recipe ? recipe : "{}", subjects, error);
}

int main(int count, char **arguments) {
  const ab_fuzz_target *target = count > 1 ? ab_fuzz_target_find(arguments[1]) : NULL;
  if (!target) {
    fputs("usage: arbisect-target TARGET [FILE...]\ntargets:", stderr);
    for (int i = 0; ab_fuzz_target_at(i); i++)
      fprintf(stderr, " %s", ab_fuzz_target_at(i)->name);
    fputc('\n', stderr);
    return 2;
  }
  ab_pool pool = {0};
  ab_subjects subjects;
  ab_error error = {""};
  ab_status status = load_subjects(&pool, &subjects, &error);
  if (status == AB_OK && count == 2)
    status = serve(target, &subjects, &error);
  for (int i = 2; i < count && status == AB_OK; i++)
    status = replay(target, &subjects, arguments[i], &error);
  if (status != AB_OK)
    fprintf(stderr, "arbisect-target: %s\n", ab_error_text(status, &error));
  return ab_pool_finish(&pool, status) == AB_OK ? 0 : 2;
}
