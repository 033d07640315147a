#include "tests/unit/support.h"

TEST(qptas_certifies_what_it_is_asked) {
  static const char *const choices[] = {"1", "0.1", "0.000001"};
  for (int number = 0; number < test_cases(400); number++) {
    const ab_instance instance = test_random_instance(number, 10);
    const ab_subject_flags flags = {.algo = "qptas", .eps = choices[number / 3 % 3]};
    const ab_result result = test_run(&instance, flags, (ab_budget){0});
    CHECK(!result.solution.stopped && result.strategy.lower_bound <= test_optimum(&instance.tree));
    CHECK(ab_within_ratio(result.strategy.cost, ab_one_plus(test_subject(flags).parameters.eps),
                          result.strategy.lower_bound));
  }
}
