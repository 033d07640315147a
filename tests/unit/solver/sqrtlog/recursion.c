#include "tests/unit/support.h"

TEST(sqrtlog_keeps_its_bound_on_large_trees_with_known_optima) {
  static const char *const cases[][2] = {
      {"uniform", "equal"}, {"binary", "equal"}, {"path", "equal"}, {"path", "wide"}};
  for (int i = 0; i < AB_COUNT(cases); i++) {
    const ab_instance instance = test_generated(cases[i][0], cases[i][1], 20000, AB_MODEL_VERTEX);
    const ab_cost optimum = test_proved_optimum(&instance);
    const ab_result result =
        test_run(&instance, (ab_subject_flags){.algo = "sqrtlog"}, (ab_budget){0});
    CHECK_EQUAL(result.solution.trace.k, 16);
    CHECK(!result.solution.stopped && result.solution.trace.levels <= 3);
    CHECK(result.strategy.cost >= optimum &&
          result.strategy.cost <= 11 * optimum + 6 * result.solution.trace.heaviest);
    const char *special = i < 3 ? "unweighted" : "path";
    CHECK_EQUAL(
        test_run(&instance, (ab_subject_flags){.algo = special}, (ab_budget){0}).strategy.cost,
        optimum);
  }
}

TEST(a_chain_is_represented_by_its_lightest_vertex) {
  enum { LIGHTEST = 90 };
  const ab_instance instance = test_generated("path", "equal", 200, AB_MODEL_VERTEX);
  for (int v = 0; v < instance.tree.n; v++)
    instance.tree.weight[v] = v == LIGHTEST ? 1 : 100;
  const ab_result result =
      test_run(&instance, (ab_subject_flags){.algo = "sqrtlog"}, (ab_budget){0});
  CHECK_EQUAL(result.solution.order[0], LIGHTEST);
}
