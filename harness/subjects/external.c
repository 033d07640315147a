#include "harness/subjects/external.h"

#include "core/formats/graph/pace.h"
#include "core/formats/strategy_file.h"
#include "core/formats/table/native.h"
#include "harness/subjects/process.h"

#include <string.h>

enum { CANNOT_EXECUTE = 126, NOT_FOUND = 127 };

static void describe_ending(ab_response *response, const ab_command *command,
                            const ab_process *process) {
  ab_error *complaint = &response->complaint;
  const char *colon = process->complaint[0] ? ": " : "";
  switch (process->end) {
  case AB_PROCESS_TIMED_OUT:
    response->ending = AB_HANG;
    ab_error_set(complaint, "no answer after %.3g s", command->timeout);
    break;
  case AB_PROCESS_FLOODED:
    response->ending = AB_FLOOD;
    ab_error_set(complaint, "more than %zu MiB of output", command->output_limit >> 20);
    break;
  case AB_PROCESS_INTERRUPTED:
    response->ending = AB_NO_ANSWER;
    ab_error_set(complaint, "interrupted");
    break;
  default:
    response->ending = AB_CRASH;
    ab_error_set(complaint, "%s %d%s%s",
                 process->end == AB_PROCESS_SIGNALLED ? "killed by signal" : "exit status",
                 process->code, colon, process->complaint);
  }
}

ab_status ab_external_run(ab_pool *pool, const ab_subject *subject, const ab_instance *instance,
                          const volatile sig_atomic_t *interrupt, ab_response *response,
                          ab_error *error) {
  ab_text input = {.pool = pool};
  ab_text output = {.pool = pool};
  ab_instance seen = *instance;
  if (!subject->speaks_pace)
    AB_TRY(ab_instance_for_solver(pool, instance, &seen));
  AB_TRY((subject->speaks_pace ? ab_write_pace_graph : ab_write_native)(&seen, &input));
  const ab_command command = {.command = subject->source,
                              .directory = subject->directory,
                              .input = &input,
                              .timeout = ab_subject_timeout(subject, instance),
                              .output_limit = ((size_t)16 << 20) + 64 * input.length,
                              .interrupt = interrupt};
  ab_process process;
  AB_TRY(ab_process_run(&command, &output, &process, error));
  if (process.end == AB_PROCESS_EXITED &&
      (process.code == CANNOT_EXECUTE || process.code == NOT_FOUND))
    return AB_FAIL(error, AB_BAD_INPUT, "cannot start the solver '%.200s': %s", subject->source,
                   process.complaint);
  if (process.end != AB_PROCESS_EXITED || process.code) {
    describe_ending(response, &command, &process);
    return AB_OK;
  }
  const ab_status status =
      ab_read_strategy(pool, "output", ab_text_string(&output), output.length, &seen,
                       &response->result.strategy, &response->complaint);
  if (status == AB_BAD_INPUT)
    response->ending = AB_GARBAGE;
  return status == AB_BAD_INPUT ? AB_OK : status;
}
