#include "tests/unit/support.h"

TEST(the_optimum_is_found_just_when_it_is_below_the_goal) {
  for (int64_t number = 0; number < test_cases(300); number++) {
    const ab_tree tree = test_random_tree(number, 12);
    const ab_cost optimum = test_optimum(&tree);
    for (ab_cost below = AB_MAX(optimum, 1); below <= optimum + 1; below++) {
      ab_exact exact;
      CHECK_OK(ab_exact_solve(&test_pool, &tree, (ab_exact_goal){.below = below}, &(ab_budget){0},
                              &exact));
      CHECK_EQUAL(exact.lower_bound, optimum);
      CHECK_EQUAL(exact.cost, below > optimum ? optimum : test_order_cost(&tree, exact.order));
    }
  }
}
