#include "harness/subjects/external.h"

#include "core/formats/graph/pace.h"
#include "core/formats/strategy_file.h"
#include "core/formats/table/native.h"
#include "harness/subjects/death.h"

#include <string.h>

enum { CANNOT_EXECUTE = 126, NOT_FOUND = 127 };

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
      (process.code == CANNOT_EXECUTE || process.code == NOT_FOUND)) {
    ab_error cause;
    ab_telling_line(ab_text_string(&process.errors), &cause);
    return AB_FAIL(error, AB_BAD_INPUT, "cannot start the solver '%.200s': %s", subject->source,
                   cause.message);
  }
  if (!ab_process_succeeded(&process)) {
    ab_describe_death(&process, command.timeout, response);
    return AB_OK;
  }
  const ab_status status =
      ab_read_strategy(pool, "output", ab_text_string(&output), output.length, &seen,
                       &response->result.strategy, &response->complaint);
  if (status == AB_BAD_INPUT)
    response->ending = AB_GARBAGE;
  return status == AB_BAD_INPUT ? AB_OK : status;
}
