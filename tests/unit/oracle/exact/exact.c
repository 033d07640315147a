#include "tests/unit/support.h"

#include "oracle/exact/exact.h"
#include "oracle/ranking.h"

TEST(the_oracle_agrees_with_the_reference_in_all_models) {
  for (int64_t number = 0; number < test_cases(10000); number++) {
    const ab_instance instance = test_random_instance(number, 13);
    const ab_exact exact = test_exact(&instance.tree, (ab_budget){0});
    CHECK_EQUAL(exact.cost, test_optimum(&instance.tree));
    CHECK_EQUAL(exact.lower_bound, exact.cost);
    ab_pool_release(&test_pool);
  }
}

TEST(the_ranking_agrees_with_the_oracle) {
  for (int number = 0; number < 300; number++) {
    const ab_tree tree = test_random_tree(number, 80);
    ab_cost optimum = 0;
    for (int v = 0; v < tree.n; v++)
      tree.weight[v] = 3;
    CHECK_OK(ab_equal_weight_optimum(&tree, &optimum));
    CHECK_EQUAL(optimum, test_exact(&tree, (ab_budget){0}).lower_bound);
  }
}

TEST(at_any_limit_the_bounds_hold_the_optimum) {
  ab_random random = {7};
  ab_tree tree;
  CHECK_OK(ab_generate(&test_pool, &random, ab_shape_find("binary"), ab_weighting_find("wide"), 500,
                       &tree));
  const ab_cost optimum = test_exact(&tree, (ab_budget){0}).cost;
  int open = 0;
  for (int shift = 0; shift < 24; shift += 2) {
    const ab_budget limits[] = {{.work_limit = 1 << shift}, {.memory_limit = (size_t)1 << shift}};
    for (int i = 0; i < AB_COUNT(limits); i++) {
      const ab_exact exact = test_exact(&tree, limits[i]);
      CHECK(exact.lower_bound >= ab_heaviest_star(&tree) && exact.lower_bound <= optimum &&
            optimum <= exact.cost);
      open += exact.lower_bound < exact.cost;
    }
  }
  CHECK(open >= 12);
}
