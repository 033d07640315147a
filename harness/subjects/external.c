#include "harness/subjects/external.h"

#include "core/formats/graph/pace.h"
#include "core/formats/strategy_file.h"
#include "core/formats/table/native.h"
#include "harness/subjects/process.h"

#include <string.h>

enum { CANNOT_EXECUTE = 126, NOT_FOUND = 127 };

static void describe_ending(ab_trial *trial, const ab_command *command, const ab_process *process) {
  ab_error *complaint = &trial->complaint;
  const char *colon = process->complaint[0] ? ": " : "";
  switch (process->end) {
  case AB_PROCESS_TIMED_OUT:
    trial->ending = AB_HANG;
    ab_error_set(complaint, "no answer after %.3g s", command->timeout);
    break;
  case AB_PROCESS_FLOODED:
    trial->ending = AB_FLOOD;
    ab_error_set(complaint, "more than %zu MiB of output", command->output_limit >> 20);
    break;
  case AB_PROCESS_INTERRUPTED:
    trial->ending = AB_NO_ANSWER;
    ab_error_set(complaint, "interrupted");
    break;
  default:
    trial->ending = AB_CRASH;
    ab_error_set(complaint, "%s %d%s%s",
                 process->end == AB_PROCESS_SIGNALLED ? "killed by signal" : "exit status",
                 process->code, colon, process->complaint);
  }
}

ab_status ab_external_run(ab_trial *trial, ab_error *error) {
  const ab_subject *subject = trial->subject;
  ab_text input = {.pool = trial->pool};
  ab_text output = {.pool = trial->pool};
  ab_instance seen = *trial->instance;
  if (!subject->speaks_pace)
    AB_TRY(ab_instance_for_solver(trial->pool, trial->instance, &seen));
  AB_TRY((subject->speaks_pace ? ab_write_pace_graph : ab_write_native)(&seen, &input));
  const ab_command command = {.command = subject->source,
                              .directory = subject->directory,
                              .input = &input,
                              .timeout = ab_subject_timeout(subject, trial->instance),
                              .output_limit = ((size_t)16 << 20) + 64 * input.length,
                              .interrupt = trial->interrupt};
  ab_process process;
  AB_TRY(ab_process_run(&command, &output, &process, error));
  if (process.end == AB_PROCESS_EXITED &&
      (process.code == CANNOT_EXECUTE || process.code == NOT_FOUND))
    return AB_FAIL(error, AB_BAD_INPUT, "cannot start the solver '%.200s': %s", subject->source,
                   process.complaint);
  if (process.end != AB_PROCESS_EXITED || process.code) {
    describe_ending(trial, &command, &process);
    return AB_OK;
  }
  const ab_status status =
      ab_read_strategy(trial->pool, "output", ab_text_string(&output), output.length, &seen,
                       &trial->result.strategy, &trial->complaint);
  if (status == AB_BAD_INPUT)
    trial->ending = AB_GARBAGE;
  return status == AB_BAD_INPUT ? AB_OK : status;
}
