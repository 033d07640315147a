/* Preloaded into the program under test. Its clock is $CLOCK_SKEW seconds off, and it does not wait
 * for another second between two tries. Solvers do not inherit it. */
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

__attribute__((constructor)) static void spare_children(void) {
  unsetenv("LD_PRELOAD");
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's are reserved */
int clock_gettime(clockid_t clock, struct timespec *now) {
  static int (*real)(clockid_t, struct timespec *);
  if (!real) {
    void *found = dlsym(RTLD_NEXT, "clock_gettime");
    memcpy(&real, &found, sizeof real);
  }
  const int result = real(clock, now);
  const char *skew = clock == CLOCK_REALTIME ? getenv("CLOCK_SKEW") : NULL;
  now->tv_sec += skew ? strtol(skew, NULL, 10) : 0;
  return result;
}

int clock_nanosleep(clockid_t clock, int flags, const struct timespec *until,
                    struct timespec *left) {
  (void)clock;
  return flags & TIMER_ABSTIME ? 0 : nanosleep(until, left);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
