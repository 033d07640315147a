#include "tests/unit/support.h"

#include "harness/process/process.h"

#include <stdlib.h>
#include <unistd.h>

static void misbehave(const void *context, void *result) {
  const int how = *(const int *)context;
  if (how == 1)
    abort();
  if (how == 2)
    pause();
  if (how == 3)
    _exit(0);
  *(int *)result = 42;
}

TEST(isolation_survives_a_crash_a_hang_and_an_exit) {
  static const struct {
    ab_process_end end;
    int code;
  } expected[] = {{AB_PROCESS_EXITED, 0},
                  {AB_PROCESS_SIGNALLED, SIGABRT},
                  {AB_PROCESS_TIMED_OUT, 0},
                  {AB_PROCESS_EXITED, -1}};
  for (int how = 0; how < AB_COUNT(expected); how++) {
    ab_process process;
    ab_error error;
    int result = 0;
    const ab_isolated_call call = {misbehave, &how, sizeof result, how == 2 ? 0.05 : 60, NULL};
    CHECK_OK(ab_process_isolate(&test_pool, &call, &result, &process, &error));
    CHECK(process.end == expected[how].end && process.code == expected[how].code &&
          result == (how ? 0 : 42));
  }
}
