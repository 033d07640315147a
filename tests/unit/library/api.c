#include "tests/unit/support.h"

#include "library/arbisect.h"

#include <string.h>

static const int parents[] = {3, 3, 0, -1, 1, 1};
static const int64_t weights[] = {4, 2, 7, 9, 1, 3};

TEST(a_caller_can_follow_a_strategy_in_its_own_numbers) {
  for (int model = 0; model < AB_MODEL_COUNT; model++) {
    arbisect_tree *tree = NULL;
    arbisect_strategy *strategy = NULL;
    arbisect_judgement judgement;
    CHECK(!arbisect_tree_create(6, parents, weights, ab_model_name((ab_model)model), &tree, NULL));
    CHECK(!arbisect_solve(tree, NULL, NULL, 0, &strategy, NULL));
    int64_t worst = 0;
    for (int target = 0; target < 6; target++) {
      int64_t spent = 0;
      arbisect_step step = arbisect_strategy_next(strategy, -1, 0);
      for (; !step.found; step = arbisect_strategy_next(strategy, step.vertex, target)) {
        CHECK(step.vertex >= 0);
        spent += weights[step.vertex];
      }
      CHECK(step.vertex == target && arbisect_tree_parent(tree, target) == parents[target]);
      worst = AB_MAX(worst, spent);
    }
    CHECK(worst == arbisect_strategy_cost(strategy) &&
          worst == arbisect_strategy_lower_bound(strategy));
    CHECK(arbisect_strategy_next(strategy, 6, 0).vertex == -1 && !arbisect_tree_name(tree, 6));
    CHECK(!arbisect_check(tree, arbisect_strategy_json(strategy), "exact", &judgement, NULL));
    CHECK(judgement.verdict == ARBISECT_PASS && judgement.optimum == worst);
    arbisect_strategy_free(strategy);
    arbisect_tree_free(tree);
  }
}

TEST(errors_come_back_as_statuses_with_messages) {
  static const char text[] = "a - 1.5\nb a 2\n";
  arbisect_tree *tree = NULL;
  arbisect_strategy *strategy = NULL;
  arbisect_judgement judgement;
  arbisect_error error;
  CHECK(arbisect_tree_create(2, (int[]){1, 0}, NULL, NULL, &tree, &error) == ARBISECT_BAD_INPUT &&
        !tree);
  CHECK_CONTAINS(error.message, "cycle");
  CHECK(arbisect_tree_create(2, (int[]){-1, 5}, NULL, NULL, &tree, &error) == ARBISECT_BAD_INPUT);
  CHECK(arbisect_tree_create(2, (int[]){-1, 0}, (int64_t[]){INT64_MAX, INT64_MAX}, NULL, &tree,
                             &error) == ARBISECT_BAD_INPUT);
  CHECK(arbisect_tree_read("/no/such/file", NULL, &tree, &error) == ARBISECT_IO_ERROR);
  CHECK(!arbisect_tree_parse(text, strlen(text), NULL, &tree, &error));
  CHECK(arbisect_tree_size(tree) == 2 && arbisect_tree_scale(tree) == 1);
  CHECK(arbisect_solve(tree, "unweighted", NULL, 0, &strategy, &error) == ARBISECT_BAD_INPUT &&
        !strategy);
  CHECK(arbisect_check(tree, "{", NULL, &judgement, &error) == ARBISECT_BAD_INPUT &&
        judgement.verdict != ARBISECT_PASS);
  CHECK(!arbisect_check(tree, "{\"sequences\": {\"a\": [\"b\"]}}", "exact", &judgement, &error));
  CHECK(judgement.verdict == ARBISECT_FAIL && judgement.cost == 20 && judgement.optimum == 15);
  CHECK_CONTAINS(judgement.reason, "bound: expected cost at most 1.5");
  arbisect_tree_free(tree);
}
