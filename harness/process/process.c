#include "harness/process/process.h"

#include "harness/process/supervisor.h"

#include <string.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <unistd.h>

/* The input is a file in memory, so a command that never reads it cannot block the writer. */
static int open_input(const ab_text *input) {
  const int file = memfd_create("input", MFD_CLOEXEC);
  for (size_t done = 0; file >= 0 && done < input->length;) {
    const ssize_t put = pwrite(file, input->bytes + done, input->length - done, (off_t)done);
    if (put <= 0) {
      close(file);
      return -1;
    }
    done += (size_t)put;
  }
  return file;
}

ab_status ab_process_run(const ab_command *command, ab_text *output, ab_process *process,
                         ab_error *error) {
  const int input = open_input(command->input);
  if (input < 0)
    return ab_system_error("pass on the input", error);
  ab_child child;
  const ab_status status = ab_child_spawn(command, input, &child, error);
  close(input);
  AB_TRY(status);
  ab_supervise(&child, command, output, process);
  return ab_text_status(output);
}

ab_status ab_process_isolate(ab_pool *pool, const ab_isolated_call *call, void *result,
                             ab_process *process, ab_error *error) {
  const size_t size = call->result_size;
  const ab_command limits = {
      .timeout = call->timeout, .output_limit = (size_t)16 << 20, .interrupt = call->interrupt};
  char *shared = mmap(NULL, size + 1, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (shared == MAP_FAILED)
    return ab_system_error("share memory", error);
  ab_child child;
  ab_text output = {.pool = pool};
  const ab_status status = ab_child_fork(&child, error);
  if (status == AB_OK && !child.id) {
    call->work(call->context, shared);
    shared[size] = 1;
    _exit(0);
  }
  if (status == AB_OK)
    ab_supervise(&child, &limits, &output, process);
  if (shared[size])
    memcpy(result, shared, size);
  else if (status == AB_OK && ab_process_succeeded(process))
    process->code = -1; /* it called exit(0) on its way */
  munmap(shared, size + 1);
  return status;
}

void ab_process_alarm(double seconds) {
  const time_t whole = (time_t)seconds;
  const struct itimerval timer = {
      .it_value = {whole, (suseconds_t)((seconds - (double)whole) * 1e6)}};
  setitimer(ITIMER_REAL, &timer, NULL);
}
