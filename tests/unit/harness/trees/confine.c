#include "tests/unit/support.h"

#include "harness/trees/confine.h"

TEST(a_confined_tree_is_within_its_scope_and_as_large_as_it_was) {
  ab_random random = {1};
  for (int round = 0; round < 2000; round++) {
    ab_tree tree = test_random_tree(round, 30);
    const int n = tree.n;
    ab_scope scope = {.min_weight = ab_random_below(&random, 4),
                      .max_degree = 2 + ab_random_below(&random, 3)};
    scope.max_weight = round % 3 ? scope.min_weight + ab_random_below(&random, 1000) : 0;
    CHECK_OK(ab_confine(&test_pool, &scope, &tree));
    CHECK(tree.n == n && !ab_scope_objection(&scope, &tree, AB_MODEL_VERTEX));
    const ab_cost *weights = tree.weight;
    CHECK_OK(ab_confine(&test_pool, &scope, &tree));
    CHECK(tree.weight == weights);
  }
}

TEST(each_limit_of_a_scope_objects) {
  const ab_tree star = test_tree("-,0,0,0", "0,2,3,4");
  const ab_scope scopes[] = {{.min_weight = 3}, {.max_weight = 3}, {.max_degree = 2}};
  for (int i = 0; i < AB_COUNT(scopes); i++)
    CHECK(ab_scope_objection(&scopes[i], &star, AB_MODEL_EDGE));
  CHECK(!ab_scope_objection(&(ab_scope){.min_weight = 2}, &star, AB_MODEL_EDGE));
}
