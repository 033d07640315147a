/* How good a heuristic's answer is, where a worse one would still be right. */
#include "tests/unit/support.h"

static ab_wide total_of(const ab_instance *instance, const char *algorithm) {
  const ab_result result =
      test_run(instance, (ab_subject_flags){.algo = algorithm}, (ab_budget){0});
  int *search_tree = TEST_NEW(int, instance->tree.n);
  ab_cost cost = 0;
  ab_wide total = 0;
  CHECK_OK(ab_order_evaluate(&instance->tree, result.solution.order, search_tree, &cost));
  CHECK_OK(ab_instance_total(instance, search_tree, NULL, &total));
  return total;
}

TEST(auto_spends_its_slack_on_the_easy_targets) {
  const ab_instance instance = test_generated("recursive", "log", 1000, AB_MODEL_VERTEX);
  CHECK(4 * total_of(&instance, "auto") < 3 * total_of(&instance, "beam"));
}
