#include "fuzz/probe.h"

#include "harness/process/process.h"
#include "harness/subjects/external.h"
#include "harness/subjects/function.h"

enum { PYTHON_REPORT_SIZE = 1 << 15 /* as in driver/watchers.py */, START_SECONDS = 5 };

ab_status ab_probe_run(ab_pool *pool, ab_probe *probe, const ab_subject *subject,
                       const ab_instance *instance, ab_comparisons *comparisons) {
  ab_text request = {.pool = pool};
  ab_text report = {.pool = pool};
  ab_process process;
  ab_error ignored;
  bool answered = true;
  if (ab_subject_is_function(subject))
    ab_function_request(ab_function_tree(subject, instance), &request);
  else
    AB_TRY(ab_external_input(subject, instance, &request));
  AB_TRY(ab_text_status(&request));
  const bool starts = subject->form == AB_FORM_PYTHON && !probe->session.child.id;
  const ab_command command = {probe->command, subject->directory, &request,
                              starts ? START_SECONDS : AB_PROBE_SECONDS, .output_limit = 1 << 20};
  AB_TRY(subject->form == AB_FORM_PYTHON
             ? ab_session_ask(&probe->session, &command, PYTHON_REPORT_SIZE, &report, &process,
                              &answered, &ignored)
             : ab_process_run(&command, &report, &process, &ignored));
  return answered ? ab_read_comparisons(pool, &report, comparisons) : AB_OK;
}
