#include "tests/unit/support.h"

#include "solver/mean/rotation.h"

static ab_wide total_of(const ab_instance *instance, const int *order) {
  int *search_tree = TEST_NEW(int, instance->tree.n);
  ab_cost cost = 0;
  ab_wide total = 0;
  CHECK_OK(ab_order_evaluate(&instance->tree, order, search_tree, &cost));
  CHECK_OK(ab_instance_total(instance, search_tree, NULL, &total));
  return total;
}

TEST(a_move_is_foretold_exactly) {
  ab_random random = {1};
  for (int64_t number = 0; number < test_cases(2000); number++) {
    const ab_instance instance = test_random_instance(number, 14);
    const ab_tree *tree = &instance.tree;
    int *order = test_random_order(&random, tree->n);
    const int v = order[ab_random_below(&random, tree->n)];
    const ab_wide before = total_of(&instance, order);
    ab_rotation r;
    double change = 0;
    if (v == order[0])
      continue;
    CHECK_OK(ab_rotation_begin(&test_pool, tree, order, ab_instance_vertex(&instance, 1), &r));
    const ab_cost cost = ab_rotation_try(&r, v, order[0], &change);
    ab_rotation_lift(&r, v, order[0]);
    const ab_wide after = ab_rotation_list(&r, order);
    CHECK(order[0] == v && cost == test_order_cost(tree, order) && r.first_total == before);
    CHECK(after == total_of(&instance, order) && (ab_wide)change == after - before);
    ab_pool_release(&test_pool);
  }
}

TEST(neither_the_worst_case_nor_the_mean_rises_and_nothing_avoided_is_queried) {
  ab_random random = {2};
  for (int64_t number = 0; number < test_cases(1500); number++) {
    const ab_instance instance = test_random_instance(number, 60);
    const ab_tree *tree = &instance.tree;
    int *order = test_random_order(&random, tree->n);
    int *search_tree = TEST_NEW(int, tree->n);
    ab_cost cost = 0;
    CHECK_OK(instance.blocked ? ab_order_avoid(tree, instance.blocked, order) : AB_OK);
    const ab_cost worst = test_order_cost(tree, order);
    const ab_wide total = total_of(&instance, order);
    CHECK_OK(ab_lower_mean(tree, instance.blocked, ab_instance_vertex(&instance, 1), order));
    CHECK_OK(ab_order_evaluate(tree, order, search_tree, &cost));
    CHECK(cost <= worst && total_of(&instance, order) <= total);
    for (int v = 0; v < tree->n && instance.blocked; v++)
      CHECK(search_tree[v] == AB_NONE || !instance.blocked[search_tree[v]]);
    ab_pool_release(&test_pool);
  }
}
