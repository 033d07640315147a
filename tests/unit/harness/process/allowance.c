#include "tests/unit/support.h"

#include <time.h>

TEST(an_allowance_runs_for_a_sleeping_solver_but_not_while_we_are_kept_waiting) {
  const ab_allowance by_the_clock = ab_allowance_start(true);
  ab_allowance allowance = ab_allowance_start(false);
  nanosleep(&(struct timespec){0, 200000000}, NULL);
  CHECK(ab_allowance_used(&by_the_clock) >= 0.2 && ab_allowance_used(&allowance) < 0.1);

  const ab_instance instance = test_instance("-", NULL, AB_MODEL_VERTEX);
  ab_subject subject = test_subject((ab_subject_flags){.solver = "sleep 9", .case_timeout = "0.2"});
  ab_response response;
  ab_error error;
  subject.running.allowance = &allowance;
  CHECK_OK(ab_subject_run(&test_pool, &subject, &instance, NULL, &response, &error));
  CHECK(ab_allowance_used(&allowance) >= 0.2);
}
