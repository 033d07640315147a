#include "solver/qptas/profile_dp.h"
#include "tests/unit/support.h"

#include "harness/judge/checks/schedule_search.h"

static bool finds_schedule(const ab_tree *tree, int64_t horizon, int cap) {
  const ab_profile_problem problem = {tree, tree->weight, horizon, cap, 4, 0};
  int64_t *start = TEST_NEW(int64_t, tree->n);
  bool feasible = false;
  const char *fault = NULL;
  int vertex = 0;
  CHECK_OK(ab_profile_dp(&problem, &(ab_budget){0}, &feasible, start));
  if (feasible)
    CHECK_OK(ab_schedule_fault(
        &(ab_dp_run){*tree, tree->weight, .boxes = horizon, .box = 1, .start = start}, &fault,
        &vertex));
  CHECK(!fault);
  return feasible;
}

TEST(the_profile_dp_is_exact_and_its_schedules_meet_the_papers_constraints) {
  for (int number = 0; number < test_cases(2000); number++) {
    const ab_tree tree = test_random_tree(number, 13);
    for (int v = 0; v < tree.n && number % 2; v++)
      tree.weight[v] %= 7;
    const ab_cost optimum = test_optimum(&tree);
    CHECK(finds_schedule(&tree, optimum, 0));
    CHECK(!optimum || !finds_schedule(&tree, optimum - 1, 0));
    CHECK(finds_schedule(&tree, 4 * optimum, 2));
    ab_pool_release(&test_pool);
  }
}

TEST(qptas_certifies_a_tenth_on_a_thousand_vertices_within_a_fixed_work) {
  static const char *const shapes[] = {"uniform", "binary", "spider"};
  for (int i = 0; i < AB_COUNT(shapes); i++) {
    const ab_instance instance = test_generated(shapes[i], "narrow", 1000, AB_MODEL_VERTEX);
    CHECK(!test_run(&instance, (ab_subject_flags){.algo = "qptas", .eps = "0.1"},
                    (ab_budget){.work_limit = AB_WORK_SECOND})
               .solution.stopped);
  }
}

TEST(a_run_with_cut_fronts_comes_close_to_the_optimum) {
  const ab_instance instance = test_generated("recursive", "wide", 1000, AB_MODEL_VERTEX);
  const ab_cost optimum = test_proved_optimum(&instance);
  const ab_problem problem = {&test_pool, &instance.tree, .budget = &(ab_budget){0}};
  int *order = NULL;
  CHECK_OK(ab_solve_near(&problem, optimum + optimum / 20, &order));
  CHECK(order && test_order_cost(&instance.tree, order) <= optimum + optimum / 30);
  CHECK_OK(ab_solve_near(&problem, optimum / 2, &order));
  CHECK(!order);
}
