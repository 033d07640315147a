#include "tests/unit/support.h"

#include "oracle/exact/exact.h"
#include "solver/path/full_table.h"
#include "solver/qptas/box_dp.h"

#include <string.h>

static ab_result run(const ab_instance *instance, ab_subject_flags flags, ab_budget budget) {
  const ab_subject subject = test_subject(flags);
  ab_result result;
  ab_error error;
  CHECK_OK(ab_algorithm_run(&test_pool, instance,
                            (ab_request){subject.algorithm, subject.parameters, false}, &budget,
                            &result, &error));
  CHECK_EQUAL(test_order_cost(&instance->tree, result.solution.order), result.strategy.cost);
  return result;
}

static ab_instance generated(const char *shape, const char *weights, int n, ab_model model) {
  ab_random random = {(uint64_t)n};
  ab_tree tree;
  ab_instance instance;
  CHECK_OK(
      ab_generate(&test_pool, &random, ab_shape_find(shape), ab_weighting_find(weights), n, &tree));
  CHECK_OK(ab_instance_create(&test_pool, &tree, NULL, model, 0, &instance));
  return instance;
}

static ab_cost proved_optimum(const ab_instance *instance) {
  ab_budget budget = {0};
  ab_truth truth;
  CHECK_OK(ab_truth_find(&instance->tree, false, &budget, &truth));
  CHECK(!truth.fault[0] && truth.lower == truth.upper);
  return truth.lower;
}

TEST(qptas_certifies_what_it_is_asked) {
  static const char *const choices[] = {"1", "0.25", "0.1"};
  for (int number = 0; number < test_cases(400); number++) {
    const ab_instance instance = test_random_instance(number, 10);
    const ab_subject_flags flags = {.algo = "qptas", .eps = choices[number / 3 % 3]};
    const ab_result result = run(&instance, flags, (ab_budget){0});
    CHECK(!result.solution.stopped && result.strategy.lower_bound <= test_optimum(&instance.tree));
    CHECK(ab_within_ratio(result.strategy.cost, ab_one_plus(test_subject(flags).parameters.eps),
                          result.strategy.lower_bound));
  }
}

TEST(the_guaranteed_constants_are_the_least_that_work) {
  static const struct {
    const char *eps;
    int64_t c;
  } cases[] = {{"1", 5}, {"0.5", 9}, {"0.25", 17}, {"0.1", 41}};
  const ab_instance instance = test_instance("-,0,1,2", "3,1,4,1", AB_MODEL_VERTEX);
  for (int i = 0; i < AB_COUNT(cases); i++) {
    const ab_result result =
        run(&instance, (ab_subject_flags){.algo = "qptas-theorem", .eps = cases[i].eps},
            (ab_budget){0});
    CHECK_EQUAL(result.solution.trace.c, cases[i].c);
    CHECK_EQUAL(result.solution.trace.boxes, cases[i].c * (2 * (cases[i].c + 1) + 1));
    CHECK_EQUAL(result.strategy.cost, 2);
  }
}

TEST(a_stopped_algorithm_says_so_and_still_answers) {
  static const ab_subject_flags cases[] = {{.algo = "qptas", .eps = "0.01"},
                                           {.algo = "qptas-theorem"},
                                           {.algo = "sqrtlog"},
                                           {.algo = "path"},
                                           {.algo = "exact"}};
  const ab_instance instance = generated("path", "narrow", 300, AB_MODEL_VERTEX);
  const ab_cost optimum = proved_optimum(&instance);
  for (int i = 0; i < AB_COUNT(cases); i++) {
    const ab_result result = run(&instance, cases[i], (ab_budget){.work_limit = 1});
    CHECK(result.solution.stopped && result.strategy.lower_bound > 0 &&
          result.strategy.lower_bound <= optimum);
  }
}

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
        generated("path", ab_weighting_at(number % ab_weighting_count())->name, 1 + number,
                  (ab_model)(number % AB_MODEL_COUNT));
    for (int v = 0; v < instance.tree.n && number % 6 == 0; v++)
      instance.tree.weight[v] = 1 + (v - number / 2) * (v - number / 2);
    CHECK_EQUAL(run(&instance, (ab_subject_flags){.algo = "path"}, (ab_budget){0}).strategy.cost,
                proved_optimum(&instance));
  }
}

TEST(sqrtlog_keeps_its_bound_on_large_trees_with_known_optima) {
  static const char *const cases[][2] = {
      {"uniform", "equal"}, {"binary", "equal"}, {"path", "equal"}, {"path", "wide"}};
  for (int i = 0; i < AB_COUNT(cases); i++) {
    const ab_instance instance = generated(cases[i][0], cases[i][1], 20000, AB_MODEL_VERTEX);
    const ab_cost optimum = proved_optimum(&instance);
    const ab_result result = run(&instance, (ab_subject_flags){.algo = "sqrtlog"}, (ab_budget){0});
    CHECK_EQUAL(result.solution.trace.k, 16);
    CHECK(!result.solution.stopped && result.solution.trace.levels <= 3);
    CHECK(result.strategy.cost >= optimum &&
          result.strategy.cost <= 11 * optimum + 6 * result.solution.trace.heaviest);
    const char *special = i < 3 ? "unweighted" : "path";
    CHECK_EQUAL(run(&instance, (ab_subject_flags){.algo = special}, (ab_budget){0}).strategy.cost,
                optimum);
  }
}

TEST(a_chain_is_represented_by_its_lightest_vertex) {
  enum { LIGHTEST = 90 };
  const ab_instance instance = generated("path", "equal", 200, AB_MODEL_VERTEX);
  for (int v = 0; v < instance.tree.n; v++)
    instance.tree.weight[v] = v == LIGHTEST ? 1 : 100;
  const ab_result result = run(&instance, (ab_subject_flags){.algo = "sqrtlog"}, (ab_budget){0});
  CHECK_EQUAL(result.solution.order[0], LIGHTEST);
}

TEST(the_beam_is_close_to_optimal_and_beats_the_baselines) {
  for (int number = 0; number < 66; number++) {
    const ab_instance instance =
        generated(ab_shape_at(number % ab_shape_count())->name, ab_weighting_at(number % 3)->name,
                  40 + number, AB_MODEL_VERTEX);
    const ab_cost cost =
        run(&instance, (ab_subject_flags){.algo = "beam"}, (ab_budget){0}).strategy.cost;
    CHECK(ab_within_ratio(cost, (ab_ratio){103, 100}, proved_optimum(&instance)));
    CHECK(cost <=
          run(&instance, (ab_subject_flags){.algo = "greedy"}, (ab_budget){0}).strategy.cost);
    CHECK(cost <=
          run(&instance, (ab_subject_flags){.algo = "centroid"}, (ab_budget){0}).strategy.cost);
  }
}

TEST(the_beam_fuses_the_long_chains_of_a_hub) {
  const ab_instance instance = generated("hubs", "wide", 2000, AB_MODEL_EDGE);
  const ab_result first =
      run(&instance, (ab_subject_flags){.algo = "beam", .effort = "1"}, (ab_budget){0});
  const ab_result again =
      run(&instance, (ab_subject_flags){.algo = "beam", .effort = "1"}, (ab_budget){0});
  CHECK(ab_within_ratio(first.strategy.cost, (ab_ratio){11, 10}, first.strategy.lower_bound));
  CHECK(!memcmp(first.solution.order, again.solution.order, (size_t)instance.tree.n * sizeof(int)));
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
