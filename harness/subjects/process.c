#include "harness/subjects/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { INPUT, OUTPUT_READ, OUTPUT_WRITE, ERRORS_READ, ERRORS_WRITE, FILE_COUNT };

static ab_status system_error(const char *action, ab_error *error) {
  return AB_FAIL(error, AB_IO_ERROR, "cannot %s: %s", action, strerror(errno));
}

/* A child must not outlive the harness, nor litter the disk when it crashes. */
static void become_child(void) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
}

static void note_end(int status, ab_process *process) {
  process->end = WIFEXITED(status) ? AB_PROCESS_EXITED : AB_PROCESS_SIGNALLED;
  process->code = WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status);
}

static int reap(pid_t child) {
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return status;
}

/* The input is a file in memory, so a command that never reads it cannot block the writer. */
static bool open_files(const ab_text *input, int files[FILE_COUNT]) {
  files[INPUT] = memfd_create("input", MFD_CLOEXEC);
  if (files[INPUT] < 0 || pipe2(files + OUTPUT_READ, O_CLOEXEC) ||
      pipe2(files + ERRORS_READ, O_CLOEXEC))
    return false;
  for (size_t done = 0; done < input->length;) {
    const ssize_t put =
        pwrite(files[INPUT], input->bytes + done, input->length - done, (off_t)done);
    if (put <= 0)
      return false;
    done += (size_t)put;
  }
  return true;
}

static _Noreturn void become_command(const ab_command *command, const int files[FILE_COUNT]) {
  setpgid(0, 0);
  become_child();
  signal(SIGPIPE, SIG_DFL);
  signal(SIGXFSZ, SIG_DFL);
  if (command->directory)
    (void)!chdir(command->directory);
  if (dup2(files[INPUT], 0) == 0 && dup2(files[OUTPUT_WRITE], 1) == 1 &&
      (command->shares_errors || dup2(files[ERRORS_WRITE], 2) == 2))
    execl("/bin/sh", "sh", "-c", command->command, (char *)NULL);
  _exit(127);
}

static void keep_tail(ab_process *process, const char *bytes, size_t length) {
  char *tail = process->complaint;
  const size_t room = sizeof process->complaint - 1;
  const size_t taken = AB_MIN(length, room);
  const size_t had = strlen(tail);
  const size_t kept = AB_MIN(had, room - taken);
  memmove(tail, tail + had - kept, kept);
  for (size_t i = 0; i < taken; i++)
    tail[kept + i] = (char)AB_MAX((unsigned char)bytes[length - taken + i], ' ');
  tail[kept + taken] = '\0';
}

/* Reads what is ready. False if there was nothing. */
static bool drain(struct pollfd pipes[2], int wait_ms, ab_text *output, ab_process *process) {
  if (poll(pipes, 2, wait_ms) <= 0)
    return false;
  for (int i = 0; i < 2; i++) {
    char chunk[1 << 16];
    const ssize_t got = pipes[i].revents ? read(pipes[i].fd, chunk, sizeof chunk) : -1;
    if (got == 0)
      pipes[i].fd = -1;
    else if (got > 0 && i == 0)
      ab_text_bytes(output, chunk, (size_t)got);
    else if (got > 0)
      keep_tail(process, chunk, (size_t)got);
  }
  return true;
}

/* The child is left unreaped, so its number cannot pass to another process before the kill. */
static bool has_ended(pid_t child) {
  siginfo_t info = {0};
  return !waitid(P_PID, (id_t)child, &info, WEXITED | WNOHANG | WNOWAIT) && info.si_pid;
}

static void supervise(const ab_command *command, pid_t child, const int files[FILE_COUNT],
                      ab_text *output, ab_process *process) {
  struct pollfd pipes[2] = {{files[OUTPUT_READ], POLLIN, 0}, {files[ERRORS_READ], POLLIN, 0}};
  const double deadline = ab_now() + command->timeout;
  long pause_ns = 20000;
  while (process->end == AB_PROCESS_EXITED && !has_ended(child)) {
    if (pipes[0].fd < 0 && pipes[1].fd < 0) {
      nanosleep(&(struct timespec){0, pause_ns}, NULL);
      pause_ns = AB_MIN(2 * pause_ns, 10000000);
    } else {
      drain(pipes, 10, output, process);
    }
    process->end = output->length > command->output_limit      ? AB_PROCESS_FLOODED
                   : command->interrupt && *command->interrupt ? AB_PROCESS_INTERRUPTED
                   : ab_now() > deadline                       ? AB_PROCESS_TIMED_OUT
                                                               : AB_PROCESS_EXITED;
  }
  kill(-child, SIGKILL);
  const int status = reap(child);
  if (process->end != AB_PROCESS_EXITED)
    return;
  note_end(status, process);
  /* A pipe holds at most 16 chunks; more can only come from a writer that left the group. */
  for (int round = 0; round < 20 && drain(pipes, 0, output, process); round++) {
  }
}

ab_status ab_process_run(const ab_command *command, ab_text *output, ab_process *process,
                         ab_error *error) {
  int files[FILE_COUNT] = {-1, -1, -1, -1, -1};
  *process = (ab_process){0};
  const pid_t child = open_files(command->input, files) ? fork() : -1;
  if (child == 0)
    become_command(command, files);
  const ab_status status = child < 0 ? system_error("start a process", error) : AB_OK;
  for (int i = 0; i < FILE_COUNT; i++)
    if (files[i] >= 0 && (child < 0 || (i != OUTPUT_READ && i != ERRORS_READ)))
      close(files[i]);
  AB_TRY(status);
  setpgid(child, child);
  supervise(command, child, files, output, process);
  close(files[OUTPUT_READ]);
  close(files[ERRORS_READ]);
  return ab_text_status(output);
}

void ab_process_alarm(double seconds) {
  const time_t whole = (time_t)seconds;
  const struct itimerval timer = {
      .it_value = {whole, (suseconds_t)((seconds - (double)whole) * 1e6)}};
  setitimer(ITIMER_REAL, &timer, NULL);
}

ab_status ab_process_isolate(void (*work)(const void *context, void *result), const void *context,
                             void *result, size_t size, double timeout, ab_process *process,
                             ab_error *error) {
  char *shared = mmap(NULL, size + 1, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (shared == MAP_FAILED)
    return system_error("share memory", error);
  *process = (ab_process){0};
  const pid_t child = fork();
  if (child == 0) {
    become_child();
    signal(SIGALRM, SIG_DFL);
    ab_process_alarm(timeout);
    work(context, shared);
    shared[size] = 1;
    _exit(0);
  }
  const ab_status status = child < 0 ? system_error("start a process", error) : AB_OK;
  if (child > 0)
    note_end(reap(child), process);
  if (shared[size])
    memcpy(result, shared, size);
  else if (process->end == AB_PROCESS_SIGNALLED && process->code == SIGALRM)
    process->end = AB_PROCESS_TIMED_OUT;
  else if (!process->code)
    process->code = -1; /* it called exit(0) on its way */
  munmap(shared, size + 1);
  return status;
}
