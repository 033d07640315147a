#include "call.h"

#include "arbisect_solver.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#pragma weak arbisect_user_solve

/* NOLINTBEGIN(bugprone-reserved-identifier): there only under AddressSanitizer */
size_t __sanitizer_get_current_allocated_bytes(void) __attribute__((weak));
int __lsan_do_recoverable_leak_check(void) __attribute__((weak));
/* NOLINTEND(bugprone-reserved-identifier) */

enum { SPARE_DESCRIPTOR = 60, UNSET = -2 };

/* Looking for leaks takes milliseconds, and a solver may well keep a cache that grows. */
enum { FRUITLESS_LEAK_CHECKS = 16 };

int ab_driver_input, ab_driver_output;

int64_t (*ab_driver_solve)(int, const int *, const int64_t *, int *);

/* Before the user's own constructors, which may print. */
__attribute__((constructor(101))) static void claim_standard_streams(void) {
  ab_driver_input = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, SPARE_DESCRIPTOR);
  ab_driver_output = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, SPARE_DESCRIPTOR);
  dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  dup2(STDERR_FILENO, STDOUT_FILENO);
  setvbuf(stdout, NULL, _IOLBF, 0);
}

void *ab_driver_open(const char *library) {
  /* AFL++'s compiler warns of any direct call, even one that comes early enough. */
  void *(*volatile open_library)(const char *, int) = dlopen;
  return open_library(library, RTLD_NOW);
}

void ab_driver_load(const char *library) {
  void *handle = library ? ab_driver_open(library) : NULL;
  void *symbol = handle ? dlsym(handle, "arbisect_user_solve") : NULL;
  memcpy(&ab_driver_solve, &symbol, sizeof symbol);
  if (!library)
    ab_driver_solve = arbisect_user_solve;
  if (ab_driver_solve)
    return;
  fprintf(stderr, "%s\n",
          library && !handle ? dlerror()
          : library          ? "it has no function arbisect_user_solve with C linkage"
                    : "it has no function arbisect_user_solve with C linkage; if it is a whole "
                      "program, give --solver-format native or pace");
  _exit(AB_DRIVER_CANNOT_START);
}

void *ab_driver_allocate(size_t size) {
  void *block = malloc(size);
  if (!block)
    abort();
  return block;
}

static size_t bytes_in_use(void) {
  return __sanitizer_get_current_allocated_bytes ? __sanitizer_get_current_allocated_bytes() : 0;
}

/* A pointer left in a dead frame would make a lost block look reachable. */
__attribute__((noinline, no_sanitize("address"))) static void wipe_stack(void) {
  volatile char area[1 << 14];
  for (size_t i = 0; i < sizeof area; i++)
    area[i] = 0;
}

void ab_driver_look_for_leaks(void) {
  static int fruitless;
  if (!__lsan_do_recoverable_leak_check || fruitless++ >= FRUITLESS_LEAK_CHECKS)
    return;
  wipe_stack();
  if (!__lsan_do_recoverable_leak_check())
    return;
  signal(SIGABRT, SIG_DFL); /* or the sanitizer would report this too */
  abort();
}

int64_t ab_driver_call(int n, const int *parents, const int64_t *weights, int *search_tree) {
  const size_t count = (size_t)n;
  int *own_parents =
      memcpy(ab_driver_allocate(count * sizeof *parents), parents, count * sizeof *parents);
  int64_t *own_weights =
      memcpy(ab_driver_allocate(count * sizeof *weights), weights, count * sizeof *weights);
  int *answer = ab_driver_allocate(count * sizeof *answer);
  for (size_t v = 0; v < count; v++)
    answer[v] = UNSET;
  const size_t before = bytes_in_use();
  const int64_t cost = ab_driver_solve(n, own_parents, own_weights, answer);
  if (bytes_in_use() > before)
    ab_driver_look_for_leaks();
  memcpy(search_tree, answer, count * sizeof *answer);
  free(own_parents);
  free(own_weights);
  free(answer);
  return cost;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names under --wrap=main */
int __real_main(int count, char **arguments, char **environment) __attribute__((weak));

/* The first call starts the process. Any other is the user's, of a main of their own. */
int __wrap_main(int count, char **arguments, char **environment) {
  static int calls;
  return calls++ ? __real_main(count, arguments, environment) : ab_driver_main(count, arguments);
}
/* NOLINTEND(bugprone-reserved-identifier) */
