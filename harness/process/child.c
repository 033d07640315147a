#include "harness/process/child.h"

#include "harness/process/watch.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { KEPT_ERRORS = 1 << 20, CHUNK = 1 << 16 };

/* Well above the descriptors that shell scripts name. */
enum { LIFELINE_DESCRIPTOR = 50 };

enum {
  OUTPUT_READ,
  OUTPUT_WRITE,
  ERRORS_READ,
  ERRORS_WRITE,
  LIFE_READ,
  LIFE_WRITE,
  FOLDER,
  FILE_COUNT
};

ab_status ab_system_error(const char *action, ab_error *error) {
  return AB_FAIL(error, AB_IO_ERROR, "cannot %s: %s", action, strerror(errno));
}

static void close_file(int *file) {
  if (*file >= 0)
    close(*file);
  *file = -1;
}

/* Only the foreground group may read the terminal. */
static bool needs_our_group(const ab_command *command) {

  int terminal = command->attended ? open("/dev/tty", O_RDONLY | O_CLOEXEC) : -1;
  const bool present = terminal >= 0;
  close_file(&terminal);
  return present;
}

/* The parent-death signal reaches only the shell, not what that forks. But the kernel can signal a
 * whole group when a pipe loses its last writer, and that writer is the harness. */
static void tie_lifeline(int file) {
  setpgid(0, 0);
  const int inherited = fcntl(file, F_DUPFD, LIFELINE_DESCRIPTOR);
  fcntl(inherited, F_SETOWN, -getpid());
  fcntl(inherited, F_SETSIG, SIGKILL);
  fcntl(inherited, F_SETFL, O_ASYNC);
}

static void become_child(const ab_command *command, pid_t parent, const int files[FILE_COUNT]) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
  if (files[LIFE_READ] >= 0)
    tie_lifeline(files[LIFE_READ]);
  if (getppid() != parent || (files[FOLDER] >= 0 && fchdir(files[FOLDER])) ||
      dup2(files[OUTPUT_WRITE], 1) != 1 ||
      (!command->attended && dup2(files[ERRORS_WRITE], 2) != 2))
    _exit(127);
}

static int take(int *file) {
  const int taken = *file;
  *file = -1;
  return taken;
}

static bool open_pipes(bool with_lifeline, int files[FILE_COUNT]) {
  return !pipe2(files + OUTPUT_READ, O_CLOEXEC) && !pipe2(files + ERRORS_READ, O_CLOEXEC) &&
         (!with_lifeline || !pipe2(files + LIFE_READ, O_CLOEXEC));
}

static ab_status adopt(pid_t id, int files[FILE_COUNT], ab_child *child, ab_error *error) {
  const ab_status status = id < 0 ? ab_system_error("start a process", error) : AB_OK;
  *child = (ab_child){id, -1, -1, -1};
  if (id > 0)
    *child = (ab_child){id, take(&files[OUTPUT_READ]), take(&files[ERRORS_READ]),
                        take(&files[LIFE_WRITE])};
  for (int i = 0; i < FILE_COUNT; i++)
    close_file(&files[i]);
  return status;
}

static _Noreturn void become_command(const ab_command *command, char **environment, int input,
                                     pid_t parent, const int files[FILE_COUNT]) {
  become_child(command, parent, files);
  signal(SIGPIPE, SIG_DFL);
  signal(SIGXFSZ, SIG_DFL);
  const bool has_input =
      (command->attended && isatty(STDIN_FILENO)) || dup2(input, STDIN_FILENO) == STDIN_FILENO;
  if (has_input && (!command->shared.size ||
                    !fcntl(dup2(command->shared.file, command->shared.descriptor), F_SETFD, 0)))
    execle("/bin/sh", "sh", "-c", command->command, (char *)NULL, environment);
  _exit(127);
}

/* AFL++ has some two hundred variables. Many would quietly cost speed or coverage, and afl-fuzz
 * sets others, with which an instrumented solver would write to the fuzzer's own memory. */
bool ab_is_withheld_variable(const char *entry) {
  static const char safe[] =
      " AFL_CC AFL_CXX AFL_PATH AFL_LLVM_ALLOWLIST AFL_LLVM_DENYLIST AFL_QUIET"
      " AFL_NO_COLOR AFL_NO_UI AFL_NO_AFFINITY AFL_SKIP_CPUFREQ"
      " AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES AFL_FORKSRV_INIT_TMOUT"
      " AFL_TESTCACHE_SIZE ";
  const size_t length = strcspn(entry, "=");
  if (strncmp(entry, "AFL_", strlen("AFL_")))
    return !strncmp(entry, "__AFL_", strlen("__AFL_"));
  for (const char *at = safe; (at = memmem(at, strlen(at), entry, length)); at++)
    if (at[length] == ' ')
      return false;
  return true;
}

/* Rust prints no stack for a panic unless it is asked to. */
char **ab_child_environment(ab_pool *pool) {
  int count = 0;
  while (environ[count])
    count++;
  char **kept = AB_NEW(pool, char *, count + 2);
  int used = 0;
  for (int i = 0; kept && i < count; i++)
    if (!ab_is_withheld_variable(environ[i]))
      kept[used++] = environ[i];
  if (kept && !getenv("RUST_BACKTRACE"))
    kept[used] = "RUST_BACKTRACE=1";
  return kept;
}

/* Copying a worker's page tables would take longer than most solvers do. Until it has called exec,
 * the child makes only system calls. */
static pid_t start_command(const ab_command *command, char **environment, int input,
                           const int files[FILE_COUNT]) {
  const pid_t parent = getpid();
  const pid_t id = vfork(); /* NOLINT(clang-analyzer-security.insecureAPI.vfork) */
  if (id == 0)
    /* NOLINTNEXTLINE(clang-analyzer-unix.Vfork) */
    become_command(command, environment, input, parent, files);
  return id;
}

ab_status ab_child_spawn(const ab_command *command, int input, ab_child *child, ab_error *error) {
  int files[FILE_COUNT] = {-1, -1, -1, -1, -1, -1, -1};
  if (command->directory &&
      (files[FOLDER] = open(command->directory, O_PATH | O_DIRECTORY | O_CLOEXEC)) < 0)
    return AB_FAIL(error, AB_BAD_INPUT, "cannot enter the folder %s: %s", command->directory,
                   strerror(errno));
  ab_pool scratch = {0};
  char **environment = ab_child_environment(&scratch);
  const bool ready = environment && open_pipes(!needs_our_group(command), files);
  return ab_pool_finish(
      &scratch,
      adopt(ready ? start_command(command, environment, input, files) : -1, files, child, error));
}

ab_status ab_child_fork(ab_child *child, ab_error *error) {
  int files[FILE_COUNT] = {-1, -1, -1, -1, -1, -1, -1};
  const pid_t parent = getpid();
  const pid_t id = open_pipes(false, files) ? fork() : -1;
  if (id == 0)
    become_child(&(ab_command){0}, parent, files);
  return adopt(id, files, child, error);
}

static void keep_errors(ab_text *errors, const char *bytes, size_t length) {
  if (errors->length > 2 * KEPT_ERRORS) {
    memmove(errors->bytes, errors->bytes + errors->length - KEPT_ERRORS, KEPT_ERRORS);
    errors->length = KEPT_ERRORS;
  }
  const size_t start = errors->length;
  ab_text_bytes(errors, bytes, length);
  for (size_t at = start; at < errors->length; at++)
    if (!errors->bytes[at])
      errors->bytes[at] = ' ';
}

bool ab_child_listen(ab_child *child, int writable, int wait_ms, ab_text *output,
                     ab_process *process) {
  struct pollfd pipes[] = {
      {child->output, POLLIN, 0}, {child->errors, POLLIN, 0}, {writable, POLLOUT, 0}};
  if (poll(pipes, AB_COUNT(pipes), wait_ms) <= 0)
    return false;
  for (int i = 0; i < 2; i++) {
    char chunk[CHUNK];
    const ssize_t got = pipes[i].revents ? read(pipes[i].fd, chunk, sizeof chunk) : -1;
    if (got == 0)
      close_file(i ? &child->errors : &child->output);
    else if (got > 0 && i == 0)
      ab_text_bytes(output, chunk, (size_t)got);
    else if (got > 0)
      keep_errors(&process->errors, chunk, (size_t)got);
  }
  return true;
}

bool ab_child_has_ended(const ab_child *child) {
  siginfo_t info = {0};
  return !waitid(P_PID, (id_t)child->id, &info, WEXITED | WNOHANG | WNOWAIT) && info.si_pid;
}

/* A child's peak starts out as that of the process it was made from, so only more is news. */
static void note_usage(const struct rusage *usage, ab_process *process) {
  struct rusage own = {0};
  getrusage(RUSAGE_SELF, &own);
  const double cpu = (double)(usage->ru_utime.tv_sec + usage->ru_stime.tv_sec) +
                     (double)(usage->ru_utime.tv_usec + usage->ru_stime.tv_usec) / 1e6;
  process->cpu_seconds = AB_MAX(process->cpu_seconds, cpu);
  if (usage->ru_maxrss > own.ru_maxrss + own.ru_maxrss / 8)
    process->peak_kb = AB_MAX(process->peak_kb, usage->ru_maxrss);
}

void ab_child_end(ab_child *child, ab_text *output, ab_process *process) {
  if (process->end != AB_PROCESS_EXITED)
    ab_signal_tree(child->id, SIGKILL);
  if (child->lifeline >= 0)
    kill(-child->id, SIGKILL);
  int status = 0;
  struct rusage usage = {0};
  while (wait4(child->id, &status, 0, &usage) < 0 && errno == EINTR) {
  }
  note_usage(&usage, process);
  if (process->end == AB_PROCESS_EXITED) {
    const int code = WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status);
    /* The shell reports the signal that killed its child as 128 plus its number. */
    const bool relayed = WIFEXITED(status) && code > 128 && code <= 128 + SIGSYS;
    process->end = WIFEXITED(status) && !relayed ? AB_PROCESS_EXITED : AB_PROCESS_SIGNALLED;
    process->code = relayed ? code - 128 : code;
  }
  /* A pipe holds at most 16 chunks; more can only come from a writer that left the group. */
  for (int round = 0; round < 20 && ab_child_listen(child, -1, 0, output, process); round++) {
  }
  close_file(&child->output);
  close_file(&child->errors);
  close_file(&child->lifeline);
  child->id = 0;
}
