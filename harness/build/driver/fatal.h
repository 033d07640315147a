/* Prints a stack when a signal ends the solver. Each program includes this once. */
#ifndef AB_HARNESS_BUILD_DRIVER_FATAL_H
#define AB_HARNESS_BUILD_DRIVER_FATAL_H

#include <dlfcn.h>
#include <elf.h>
#include <execinfo.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* NOLINTNEXTLINE(bugprone-reserved-identifier): there only under AddressSanitizer */
void __asan_init(void) __attribute__((weak));

enum { MOST_FRAMES = 200, HANDLER_FRAMES = 2, SPARE_STACK = 1 << 17, PAST_THE_LIMIT = 1 << 24 };

static const struct {
  int number;
  const char *name;
} fatal[] = {{SIGABRT, "SIGABRT"}, {SIGSEGV, "SIGSEGV"}, {SIGBUS, "SIGBUS"},
             {SIGFPE, "SIGFPE"},   {SIGILL, "SIGILL"},   {SIGTRAP, "SIGTRAP"}};

static Dl_info solver; /* the program or library that holds the user's code */
static uintptr_t stack_start, stack_room;

/* The frames in the user's code go to addr2line, which comes with the compiler. */
static void print_stack(const char *error, void *const *frames, int count) {
  static char addresses[MOST_FRAMES][20];
  static const char script[] =
      "echo \"==ERROR: arbisect: $0\"; addr2line -Cfpie \"$@\" 2>/dev/null |"
      " sed 's/^\\( (inlined by) \\)*/    # in /'";
  static const char *words[MOST_FRAMES + 6] = {"sh", "-c", script};
  const int is_moved = ((const Elf64_Ehdr *)solver.dli_fbase)->e_type == ET_DYN;
  int used = 3;
  words[used++] = error;
  words[used++] = solver.dli_fname;
  for (int i = HANDLER_FRAMES; i < count; i++) {
    Dl_info owner;
    if (!dladdr(frames[i], &owner) || owner.dli_fbase != solver.dli_fbase)
      continue;
    /* A return address may be past the end of the function that made the call. */
    const uintptr_t address = (uintptr_t)frames[i] - (i > HANDLER_FRAMES);
    snprintf(addresses[i], sizeof addresses[i], "%zx",
             (size_t)(address - (is_moved ? (uintptr_t)owner.dli_fbase : 0)));
    words[used++] = addresses[i];
  }
  /* fork would wait for locks that the dying code may hold. */
  const pid_t child = vfork(); /* NOLINT(clang-analyzer-security.insecureAPI.vfork) */
  if (!child) {
    execv("/bin/sh", (char *const *)words);
    _exit(127);
  }
  waitpid(child, NULL, 0);
}

static void report_and_die(int number, siginfo_t *info, void *context) {
  static void *frames[MOST_FRAMES];
  const char *error = "stack-overflow";
  const int overflows = number == SIGSEGV && stack_start - (uintptr_t)info->si_addr < stack_room;
  (void)context;
  for (size_t i = 0; i < sizeof fatal / sizeof *fatal && !overflows; i++)
    error = fatal[i].number == number ? fatal[i].name : error;
  print_stack(error, frames, backtrace(frames, MOST_FRAMES));
  raise(number);
}

/* Without a sanitizer, nothing else would say where the solver died. `address` is any in the
 * file that holds its code. */
static void catch_fatal_signals(void *address) {
  static char spare[SPARE_STACK];
  const struct sigaction action = {.sa_sigaction = report_and_die,
                                   .sa_flags = (int)(SA_SIGINFO | SA_ONSTACK | SA_RESETHAND)};
  struct rlimit limit = {0};
  if (__asan_init || !dladdr(address, &solver))
    return;
  getrlimit(RLIMIT_STACK, &limit);
  stack_start = (uintptr_t)__builtin_frame_address(0);
  stack_room = limit.rlim_cur == RLIM_INFINITY ? 0 : limit.rlim_cur + PAST_THE_LIMIT;
  backtrace(&address, 1); /* its first call loads a library */
  sigaltstack(&(stack_t){.ss_sp = spare, .ss_size = sizeof spare}, NULL);
  for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++) {
    struct sigaction before;
    if (!sigaction(fatal[i].number, NULL, &before) && before.sa_handler == SIG_DFL)
      sigaction(fatal[i].number, &action, NULL);
  }
}

#endif
