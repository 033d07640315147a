/* target solver [FILE...]: replays the files, naming each first, or else serves afl-fuzz. */
#include "call.h"
#include "user_harness.h"

#include <dlfcn.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

enum { LARGEST_INPUT = 1 << 17, RUNS_IN_ONE_PROCESS = 100000, FOREIGN_BRANCHES = 1 << 14 };

/* NOLINTBEGIN(bugprone-reserved-identifier): AFL++'s runtime has them */
void __sanitizer_cov_trace_pc_guard_init(uint32_t *start, uint32_t *stop);
void __sanitizer_cov_trace_pc_guard(uint32_t *guard);
/* NOLINTEND(bugprone-reserved-identifier) */

static uint32_t features[AB_FEATURE_COUNT + FOREIGN_BRANCHES];
static int solving;

__attribute__((constructor(101))) static void add_features_to_map(void) {
  __sanitizer_cov_trace_pc_guard_init(features,
                                      features + AB_FEATURE_COUNT +
                                          (getenv(AB_FUZZ_APART_VARIABLE) ? FOREIGN_BRANCHES : 0));
}

static void reach(int feature) {
  __sanitizer_cov_trace_pc_guard(&features[feature]);
}

static void absorb(uint8_t *map, size_t size) {
  for (size_t at = 0; at < size; at += sizeof(uint64_t)) {
    uint64_t any = 0;
    memcpy(&any, map + at, sizeof any);
    for (size_t i = at; any && i < at + sizeof any; i++)
      for (; map[i]; map[i]--)
        reach(AB_FEATURE_COUNT + (int)(i % FOREIGN_BRANCHES));
  }
}

/* afl-fuzz would take it for a normal end. */
static void refuse_exit(void) {
  if (solving)
    abort();
}

static int64_t solve(int n, const int *parents, const int64_t *weights, int *search_tree) {
  solving = 1;
  const int64_t cost = ab_driver_call(n, parents, weights, search_tree);
  solving = 0;
  return cost;
}

static int replay(const ab_user_harness *harness, const char *path) {
  static uint8_t bytes[LARGEST_INPUT];
  FILE *file = fopen(path, "rb");
  if (!file) {
    perror(path);
    return 2;
  }
  const size_t size = fread(bytes, 1, sizeof bytes, file);
  fclose(file);
  dprintf(ab_driver_output, "%s\n", path);
  harness->judge(bytes, size);
  return 0;
}

#ifdef __AFL_FUZZ_TESTCASE_LEN
__AFL_FUZZ_INIT()

static void serve(const ab_user_harness *harness) {
  /* The fork server has a session of its own, and a child that it has stopped would never end. */
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  __AFL_INIT();
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const unsigned char *buffer = __AFL_FUZZ_TESTCASE_BUF;
  while (__AFL_LOOP(RUNS_IN_ONE_PROCESS))
    harness->judge(buffer, __AFL_FUZZ_TESTCASE_LEN);
}
#else
static void serve(const ab_user_harness *harness) {
  replay(harness, "/dev/null");
}
#endif

int ab_driver_main(int count, char **arguments) {
  static const ab_user_program program = {ab_driver_load, solve, reach, absorb};
  const char *path = getenv(AB_FUZZ_HARNESS_VARIABLE);
  void *library = path ? ab_driver_open(path) : NULL;
  const ab_user_harness *harness = library ? dlsym(library, "arbisect_user_harness") : NULL;
  if (!harness) {
    fprintf(stderr, "cannot load $" AB_FUZZ_HARNESS_VARIABLE ": %s\n",
            path ? dlerror() : "not set");
    return 2;
  }
  harness->start(&program);
  atexit(refuse_exit);
  int status = 0;
  for (int i = 2; i < count && !status; i++)
    status = replay(harness, arguments[i]);
  if (count <= 2)
    serve(harness);
  return status;
}
