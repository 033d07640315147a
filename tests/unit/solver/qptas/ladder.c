#include "tests/unit/support.h"

TEST(qptas_certifies_what_it_is_asked) {
  static const char *const choices[] = {"1", "0.25", "0.1"};
  for (int number = 0; number < test_cases(400); number++) {
    const ab_instance instance = test_random_instance(number, 10);
    const ab_subject_flags flags = {.algo = "qptas", .eps = choices[number / 3 % 3]};
    const ab_result result = test_run(&instance, flags, (ab_budget){0});
    CHECK(!result.solution.stopped && result.strategy.lower_bound <= test_optimum(&instance.tree));
    CHECK(ab_within_ratio(result.strategy.cost, ab_one_plus(test_subject(flags).parameters.eps),
                          result.strategy.lower_bound));
  }
}

TEST(the_round_down_bound_rises_to_the_optimum_and_no_further) {
  for (int number = 0; number < 200; number++) {
    const ab_tree tree = test_random_tree(number, 7);
    for (int v = 0; v < tree.n; v++)
      tree.weight[v] %= 50;
    const ab_cost optimum = test_optimum(&tree);
    ab_budget budget = {0};
    ab_cost bound = 0;
    CHECK_OK(ab_round_down_bound(&tree, optimum + number % 3, &budget, &bound));
    CHECK_EQUAL(bound, optimum);
  }
}
