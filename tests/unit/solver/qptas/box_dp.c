#include "tests/unit/support.h"

#include "solver/qptas/box_dp.h"

TEST(with_one_slot_to_a_box_the_dp_is_exact) {
  for (int number = 0; number < test_cases(600); number++) {
    const ab_tree tree = test_random_tree(number, 9);
    for (int v = 0; v < tree.n; v++)
      tree.weight[v] %= number % 2 ? 6 : 40;
    const ab_cost optimum = test_optimum(&tree);
    for (ab_cost horizon = AB_MAX(optimum - 1, 1); horizon <= optimum; horizon++) {
      const ab_box_problem problem = {
          &tree, tree.weight, NULL, {horizon, 1}, ab_repaired_box_rules(), 0};
      ab_budget budget = {0};
      int64_t start[9];
      int order[9];
      bool feasible = false;
      CHECK_OK(ab_box_decide(&problem, &budget, &feasible, start));
      CHECK_EQUAL(feasible, horizon == optimum);
      CHECK(!feasible || (ab_schedule_to_order(&problem, start, order) == AB_OK &&
                          test_order_cost(&tree, order) == optimum));
    }
  }
}

TEST(heavy_jobs_start_on_box_boundaries) {
  enum { BOX = 50 };
  int heavy_jobs = 0;
  for (int number = 0; number < 400; number++) {
    const ab_tree tree = test_random_tree(number, 7);
    ab_random random = {(uint64_t)number};
    bool heavy[7];
    for (int v = 0; v < tree.n; v++) {
      heavy[v] = ab_random_below(&random, 2);
      tree.weight[v] = heavy[v] ? BOX : ab_random_range(&random, 1, BOX - 1);
    }
    const ab_box_problem problem = {
        &tree, tree.weight, heavy, {2 + number % 2, BOX}, ab_repaired_box_rules(), 0};
    ab_budget budget = {0};
    int64_t start[7];
    bool feasible = false;
    CHECK_OK(ab_box_dp(&problem, &budget, &feasible, start));
    for (int v = 0; v < tree.n && feasible; v++)
      if (heavy[v] && start[v] != AB_UNQUERIED) {
        CHECK_EQUAL(start[v] % BOX, 0);
        heavy_jobs++;
      }
  }
  CHECK(heavy_jobs > 100);
}

TEST(load_vectors_behave_as_plain_arrays) {
  enum { MOST = 150 };
  ab_random random = {5};
  for (int round = 0; round < 3000; round++) {
    const ab_grid grid = {1 + ab_random_below(&random, round % 2 ? 8 : MOST),
                          1 + ab_random_below(&random, 30)};
    ab_change changes[3][2 * AB_JOB_CHANGES];
    ab_loads jobs[2];
    int64_t plain[2][MOST] = {{0}};
    for (int i = 0; i < 2; i++) {
      const int64_t start = ab_random_range(&random, 0, grid.boxes * grid.box - 1);
      const int64_t length = ab_random_range(&random, 0, grid.boxes * grid.box - start);
      jobs[i] = ab_loads_of_job(grid, start, length, changes[i]);
      for (int64_t slot = start; slot < start + length; slot++)
        plain[i][slot / grid.box]++;
    }
    bool within = true;
    bool fit = true;
    for (int box = 0; box < grid.boxes; box++) {
      within &= plain[0][box] <= plain[1][box];
      fit &= plain[0][box] + plain[1][box] <= grid.box;
    }
    CHECK_EQUAL(ab_loads_within(jobs[0], jobs[1]), within);
    CHECK_EQUAL(ab_loads_fit(jobs[0], jobs[1], grid.box), fit);
    CHECK_EQUAL(ab_loads_add(jobs[0], jobs[1], grid.box, changes[2]) >= 0, fit);
    CHECK(!within || !(ab_loads_sketch(grid, jobs[0]) & ~ab_loads_sketch(grid, jobs[1])));
  }
}
