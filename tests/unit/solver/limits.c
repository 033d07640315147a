#include "tests/unit/support.h"

TEST(a_stopped_algorithm_says_so_and_still_answers) {
  static const ab_subject_flags cases[] = {{.algo = "qptas", .eps = "0.01"},
                                           {.algo = "qptas-theorem"},
                                           {.algo = "sqrtlog"},
                                           {.algo = "path"},
                                           {.algo = "exact"}};
  const ab_instance instance = test_generated("path", "narrow", 300, AB_MODEL_VERTEX);
  const ab_cost optimum = test_proved_optimum(&instance);
  for (int i = 0; i < AB_COUNT(cases); i++) {
    const ab_result result = test_run(&instance, cases[i], (ab_budget){.work_limit = 1});
    CHECK(result.solution.stopped && result.strategy.lower_bound > 0 &&
          result.strategy.lower_bound <= optimum);
  }
}
