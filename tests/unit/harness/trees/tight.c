#include "harness/trees/tight.h"
#include "tests/unit/support.h"

static ab_cost cost_on(const ab_tree *tree, const char *algorithm) {
  ab_instance instance;
  CHECK_OK(ab_instance_create(&test_pool, tree, NULL, AB_MODEL_VERTEX, 0, &instance));
  return test_run(&instance, (ab_subject_flags){.algo = algorithm}, (ab_budget){0}).strategy.cost;
}

TEST(the_traps_have_their_optimum_and_cost_sqrtlog_more_on_each_level) {
  static const int cases[][2] = {{3, 1}, {64, 5}, {512, 9}, {4000, 9}, {100000, 13}};
  for (int i = 0; i < AB_COUNT(cases); i++) {
    const int n = cases[i][0];
    ab_tree tree;
    ab_cost optimum = 0;
    CHECK_OK(ab_nested_traps(&test_pool, n, ab_recursion_k(n), 1000, &tree, &optimum));
    CHECK_EQUAL(test_exact(&tree, (ab_budget){0}).lower_bound, optimum);
    CHECK_EQUAL(cost_on(&tree, "sqrtlog") / 1000, cases[i][1]);
  }
}

TEST(the_evolved_trees_cost_the_construction_a_sixth_more_than_the_optimum) {
  for (int n = AB_SMALLEST_EVOLVED; n <= AB_LARGEST_EVOLVED; n++) {
    ab_tree tree;
    CHECK_OK(ab_evolved_tree(&test_pool, n, 7, &tree));
    CHECK(6 * cost_on(&tree, "qptas-theorem") > 7 * cost_on(&tree, "exact"));
  }
}
