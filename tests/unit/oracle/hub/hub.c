#include "tests/unit/support.h"

#include "oracle/hub/hub.h"

static ab_instance with_edges(ab_tree tree) {
  ab_instance instance;
  tree.weight[0] = 0;
  CHECK_OK(ab_instance_create(&test_pool, &tree, NULL, AB_MODEL_EDGE, 0, &instance));
  return instance;
}

/* From the order that scans, with its proof checked and its strategy measured. */
static ab_exact solve_at(const ab_tree *tree, int hub, ab_budget budget) {
  ab_exact found = {.order = TEST_NEW(int, tree->n)};
  ab_cost shown = 0;
  ab_error error;
  for (int v = 0; v < tree->n; v++)
    found.order[v] = v;
  found.cost = test_order_cost(tree, found.order);
  CHECK_OK(ab_hub_solve(&test_pool, tree, hub, (ab_ratio){1, 1}, &budget, &found));
  CHECK_OK(ab_proof_check(tree, &found.proof, "", &shown, &error));
  CHECK_EQUAL(shown, found.lower_bound);
  CHECK_EQUAL(test_order_cost(tree, found.order), found.cost);
  return found;
}

TEST(at_any_hub_it_agrees_with_the_reference_and_the_checker_takes_no_more) {
  for (int64_t number = 0; number < test_cases(3000); number++) {
    const ab_instance instance = with_edges(test_random_tree(number, 10));
    ab_exact found = solve_at(&instance.tree, 2 * (int)(number % instance.user.n), (ab_budget){0});
    ab_cost shown = 0;
    ab_error error;
    CHECK_EQUAL(found.cost, test_optimum(&instance.tree));
    CHECK_EQUAL(found.lower_bound, found.cost);
    found.proof.bound++;
    CHECK(!found.cost ||
          ab_proof_check(&instance.tree, &found.proof, "", &shown, &error) == AB_BAD_INPUT);
    ab_pool_release(&test_pool);
  }
}

/* With light weights, schedules differ by a single unit, and the checker must not prune those. */
TEST(on_larger_trees_with_light_weights_the_checker_takes_no_more) {
  ab_random random = {1};
  for (int64_t number = 0; number < test_cases(3000); number++) {
    const ab_tree tree = test_random_tree(number, 24);
    for (int v = 0; v < tree.n; v++)
      tree.weight[v] = 1 + ab_random_below(&random, 3 + (int)(number % 5));
    const ab_instance instance = with_edges(tree);
    ab_exact found = solve_at(&instance.tree, 2 * (int)(number % tree.n), (ab_budget){0});
    ab_cost shown = 0;
    ab_error error;
    found.proof.bound = found.cost + 1;
    CHECK(!found.cost ||
          ab_proof_check(&instance.tree, &found.proof, "", &shown, &error) == AB_BAD_INPUT);
    ab_pool_release(&test_pool);
  }
}

TEST(on_larger_trees_it_agrees_with_the_lemmas) {
  for (int64_t number = 0; number < test_cases(3000) / 10; number++) {
    const ab_instance instance = with_edges(test_random_tree(number, 36));
    const ab_exact found = solve_at(&instance.tree, ab_find_hub(&instance.tree, 0), (ab_budget){0});
    const ab_exact other =
        test_exact(&instance.tree, (ab_budget){.work_limit = AB_WORK_SECOND / 50});
    CHECK(found.lower_bound == found.cost && other.lower_bound <= found.cost &&
          found.cost <= other.cost);
    ab_pool_release(&test_pool);
  }
}

TEST(a_wide_spider_closes_and_any_limit_leaves_true_bounds) {
  const ab_instance instance = test_generated("spider", "narrow", 400, AB_MODEL_EDGE);
  const int hub = ab_find_hub(&instance.tree, 15);
  const ab_exact whole = solve_at(&instance.tree, hub, (ab_budget){.work_limit = AB_WORK_SECOND});
  CHECK_EQUAL(whole.lower_bound, whole.cost);
  for (int shift = 0; shift < 26; shift += 2) {
    const ab_budget limits[] = {{.work_limit = 1 << shift}, {.memory_limit = (size_t)1 << shift}};
    for (int i = 0; i < AB_COUNT(limits); i++) {
      const ab_exact found = solve_at(&instance.tree, hub, limits[i]);
      CHECK(found.lower_bound <= whole.cost && whole.cost <= found.cost);
    }
  }
  CHECK_EQUAL(ab_find_hub(&instance.tree, 25), AB_NONE);
  const ab_instance plain = test_generated("spider", "narrow", 401, AB_MODEL_VERTEX);
  CHECK_EQUAL(ab_find_hub(&plain.tree, 0), AB_NONE);
}

static bool bins_cost_their_optimum(const ab_cost *numbers, int count, int bins) {
  ab_tree tree;
  ab_cost optimum = 0;
  CHECK_OK(ab_bins_hub(&test_pool, numbers, count, bins, &tree, &optimum));
  const ab_instance instance = with_edges(tree);
  const ab_exact found = solve_at(&instance.tree, 0, (ab_budget){0});
  CHECK(found.lower_bound == found.cost && found.cost >= optimum);
  return found.cost == optimum;
}

TEST(a_hub_of_bins_has_its_optimum_exactly_if_the_numbers_can_be_split) {
  ab_random random = {2};
  ab_cost numbers[12];
  for (int round = 0; round < 20; round++) {
    const int bins = 2 + round % 2;
    ab_draw_bins(&random, round % 2 ? 9 : 12, bins, 50, numbers);
    CHECK(bins_cost_their_optimum(numbers, round % 2 ? 9 : 12, bins));
  }
  CHECK(!bins_cost_their_optimum((ab_cost[]){2, 4, 4, 6, 6}, 5, 2));
  CHECK(!bins_cost_their_optimum((ab_cost[]){4, 4, 4, 4, 4, 6, 6, 6, 7}, 9, 3));
}

static const char *fault_of(const char *weights, const char *steps) {
  const ab_instance instance = test_instance("-,0,1,0,3", weights, AB_MODEL_EDGE);
  ab_text text = {.pool = &test_pool};
  ab_error *error = TEST_NEW(ab_error, 1);
  av_proof proof;
  ab_cost shown = 0;
  ab_text_printf(&text, "arbisect-proof 3\nmodel edge\n%s", steps);
  if (ab_proof_read(&test_pool, &instance, "p", text.bytes, text.length, &proof, error) == AB_OK)
    ab_proof_check(&instance.tree, &proof, "p", &shown, error);
  return error->message;
}

#define LEGS "hub\nvertex 1 v0\nvertex 2 v0--v1\nvertex 3 v0--v3\n"

TEST(a_proof_for_a_hub_is_rejected_for_each_fault) {
  static const char *const cases[][2] = {
      {LEGS "proves 4\n", "can be searched for less"},
      {LEGS "price 9 above 1000\nproves 4\n", "can be searched for less"},
      {LEGS "price 1 above 2\nprice 1 above 1\nproves 3\n", "out of order"},
      {LEGS "price 0 above 2\nproves 3\n", "p:7: expected an amount"},
      {LEGS "vertex 4 v0--v1\nproves 3\n", "repeats"},
      {LEGS "vertex 4 v2\nproves 3\n", "not beside the hub"},
      {LEGS "proves 0\n", "out of range"},
      {"hub\nvertex 1 v0--v1\nvertex 2 v0\nproves 1\n", "not one of the edge model"},
      {"hub\nvertex 1 v0\nproves 1\n", "can be searched for less"},
      {"spine\n", "p:3: expected 'hub'"}};
  CHECK_TEXT(fault_of("0,1,1,1,1", LEGS "price 5 above 1\nproves 3\n"), "");
  for (int i = 0; i < AB_COUNT(cases); i++)
    CHECK_CONTAINS(fault_of("0,1,1,1,1", cases[i][0]), cases[i][1]);
}
