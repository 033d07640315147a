#include "tests/unit/support.h"

#include <string.h>

TEST(the_beam_is_close_to_optimal_and_beats_the_baselines) {
  for (int number = 0; number < 66; number++) {
    const ab_instance instance =
        test_generated(ab_shape_at(number % ab_shape_count())->name,
                       ab_weighting_at(number % 3)->name, 40 + number, AB_MODEL_VERTEX);
    const ab_cost cost =
        test_run(&instance, (ab_subject_flags){.algo = "beam"}, (ab_budget){0}).strategy.cost;
    CHECK(ab_within_ratio(cost, (ab_ratio){103, 100}, test_proved_optimum(&instance)));
    CHECK(cost <=
          test_run(&instance, (ab_subject_flags){.algo = "greedy"}, (ab_budget){0}).strategy.cost);
    CHECK(
        cost <=
        test_run(&instance, (ab_subject_flags){.algo = "centroid"}, (ab_budget){0}).strategy.cost);
  }
}

TEST(the_beam_fuses_the_long_chains_of_a_hub) {
  const ab_instance instance = test_generated("hubs", "wide", 2000, AB_MODEL_EDGE);
  const ab_result first =
      test_run(&instance, (ab_subject_flags){.algo = "beam", .effort = "1"}, (ab_budget){0});
  const ab_result again =
      test_run(&instance, (ab_subject_flags){.algo = "beam", .effort = "1"}, (ab_budget){0});
  CHECK(ab_within_ratio(first.strategy.cost, (ab_ratio){11, 10}, first.strategy.lower_bound));
  CHECK(!memcmp(first.solution.order, again.solution.order, (size_t)instance.tree.n * sizeof(int)));
}
