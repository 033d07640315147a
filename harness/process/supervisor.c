#include "harness/process/supervisor.h"

#include "harness/process/watch.h"

#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { TICK_MS = 10, LOOKS_FOR_A_DEADLOCK = 4 };

typedef struct {
  ab_child *child;
  const ab_command *command;
  ab_text *output;
  ab_process *process;
  ab_watch watch;
  long pause_ns;
} supervision;

static supervision begin(ab_child *child, const ab_command *command, bool running, ab_text *output,
                         ab_process *process) {
  *process = (ab_process){.errors.pool = output->pool};
  return (supervision){.child = child,
                       .command = command,
                       .output = output,
                       .process = process,
                       .watch = ab_watch_start(child->id, running),
                       .pause_ns = 20000};
}

static bool outgrew(const ab_command *command, int64_t peak_kb) {
  return command->memory_limit_kb && peak_kb > command->memory_limit_kb;
}

static bool within_limits(supervision *v) {
  const ab_command *command = v->command;
  const double allowed =
      v->process->is_starting ? command->startup : command->anytime + command->timeout;
  if (v->output->length > command->output_limit)
    v->process->end = AB_PROCESS_FLOODED;
  else if (outgrew(command, v->watch.peak_kb))
    v->process->end = AB_PROCESS_OUTGREW;
  else if (command->interrupt && *command->interrupt)
    v->process->end = AB_PROCESS_INTERRUPTED;
  else if (ab_watch_overran(&v->watch, allowed) &&
           (v->process->terminated || command->anytime <= 0))
    v->process->end = AB_PROCESS_TIMED_OUT;
  else if (ab_watch_starved(&v->watch, allowed))
    v->process->end = AB_PROCESS_STARVED;
  else
    v->process->end = AB_PROCESS_EXITED;
  return v->process->end == AB_PROCESS_EXITED;
}

static bool wait_a_tick(supervision *v, int writable) {
  bool heard = false;
  if (v->child->output < 0 && v->child->errors < 0) {
    nanosleep(&(struct timespec){0, v->pause_ns}, NULL);
    v->pause_ns = AB_MIN(2 * v->pause_ns, TICK_MS * 1000000L);
  } else {
    heard = ab_child_listen(v->child, writable, TICK_MS, v->output, v->process);
  }
  ab_watch_tick(&v->watch);
  return heard;
}

static void finish(supervision *v) {
  ab_process *process = v->process;
  process->cpu_seconds = v->watch.cpu;
  process->seconds_asleep += v->watch.asleep;
  process->peak_kb = v->watch.peak_kb;
  ab_child_end(v->child, v->output, process);
  if (process->end <= AB_PROCESS_SIGNALLED && outgrew(v->command, process->peak_kb))
    process->end = AB_PROCESS_OUTGREW;
}

void ab_supervise(ab_child *child, const ab_command *command, ab_text *output,
                  ab_process *process) {
  supervision v = begin(child, command, false, output, process);
  /* SIGTERM may end a wrapper while the solver under it is still answering. */
  while ((!ab_child_has_ended(child) || (process->terminated && child->output >= 0)) &&
         within_limits(&v)) {
    const bool silent = !output->length;
    wait_a_tick(&v, -1);
    /* A quick solver is never seen by a tick, but it may still be there when it has just answered.
     */
    if (silent && output->length)
      ab_watch_look(&v.watch);
    if (command->anytime > 0 && !process->terminated &&
        ab_watch_overran(&v.watch, command->anytime))
      process->terminated = !kill(-child->id, SIGTERM);
  }
  finish(&v);
}

static bool has_line(const ab_text *output, size_t from) {
  const char *text = ab_text_string(output);
  const size_t start = AB_MAX(from, strspn(text, " \t\r\n"));
  return memchr(text + start, '\n', output->length - start);
}

static bool has_unread(int pipe) {
  int unread = 0;
  return !ioctl(pipe, FIONREAD, &unread) && unread;
}

/* Loading a runtime and importing are over once the child has taken something from its pipe. */
static void notice_start(supervision *v, int pipe, size_t written) {
  int unread = 0;
  if (!v->process->is_starting || (!ioctl(pipe, FIONREAD, &unread) && (size_t)unread >= written))
    return;
  const int64_t peak_kb = v->watch.peak_kb;
  v->process->is_starting = false;
  v->process->startup_cpu = v->watch.cpu;
  v->process->seconds_asleep = v->watch.asleep;
  v->watch = ab_watch_start(v->child->id, true);
  v->watch.peak_kb = peak_kb;
}

void ab_supervise_reply(ab_child *child, int pipe, bool is_new, const ab_command *command,
                        size_t reply_size, ab_text *output, ab_process *process) {
  const ab_text *input = command->input;
  supervision v = begin(child, command, !is_new, output, process);
  process->is_starting = is_new;
  size_t written = 0;
  for (bool over = false; !over && within_limits(&v);) {
    const ssize_t put =
        written < input->length ? write(pipe, input->bytes + written, input->length - written) : 0;
    const size_t had = output->length;
    written += (size_t)AB_MAX(put, 0);
    const bool heard = wait_a_tick(&v, written < input->length ? pipe : -1);
    notice_start(&v, pipe, written);
    if (reply_size ? output->length >= reply_size : has_line(output, had)) {
      process->peak_kb = v.watch.peak_kb;
      process->seconds_asleep += v.watch.asleep;
      return;
    }
    over = !heard && ab_child_has_ended(child);
    if (command->awaits_reply && !heard && written == input->length &&
        v.watch.looks_reading >= LOOKS_FOR_A_DEADLOCK && !has_unread(child->output)) {
      process->end = AB_PROCESS_TIMED_OUT;
      over = process->is_deadlocked = true;
    }
  }
  process->has_open_line = !reply_size && ab_trimmed_length(ab_text_string(output), output->length);
  finish(&v);
}
