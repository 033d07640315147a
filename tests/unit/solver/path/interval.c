#include "tests/unit/support.h"

#include "solver/path/full_table.h"

TEST(the_row_method_and_the_full_table_agree) {
  for (int number = 0; number < 300; number++) {
    const ab_tree tree = test_random_tree(number, 120);
    ab_cost *alone = TEST_NEW(ab_cost, tree.n);
    for (int v = 0; v < tree.n; v++)
      alone[v] = number % 2 ? tree.weight[v] / (1 + v % 3) : 0;
    const ab_row row = {tree.weight, alone, tree.n};
    ab_budget budget = {0};
    const ab_cost *table = NULL;
    ab_cost by_rows = 0;
    ab_cost by_table = 0;
    CHECK_OK(ab_interval_order(row, &budget, TEST_NEW(int, tree.n), &by_rows));
    CHECK_OK(ab_full_table_create(&test_pool, row, &budget, &table, &by_table));
    CHECK_EQUAL(by_rows, by_table);
  }
}

TEST(path_is_exact_in_every_model_and_on_a_valley) {
  for (int number = 0; number < 60; number++) {
    const ab_instance instance =
        test_generated("path", ab_weighting_at(number % ab_weighting_count())->name, 1 + number,
                       (ab_model)(number % AB_MODEL_COUNT));
    for (int v = 0; v < instance.tree.n && number % 6 == 0; v++)
      instance.tree.weight[v] = 1 + (v - number / 2) * (v - number / 2);
    CHECK_EQUAL(
        test_run(&instance, (ab_subject_flags){.algo = "path"}, (ab_budget){0}).strategy.cost,
        test_proved_optimum(&instance));
  }
}
