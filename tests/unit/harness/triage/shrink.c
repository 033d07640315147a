#include "tests/unit/support.h"

#include "harness/triage/shrink.h"

TEST(shrinking_keeps_the_check_and_reaches_a_tiny_witness) {
  const ab_subject subject = test_subject((ab_subject_flags){.algo = "centroid", .claim = "exact"});
  const ab_shrink_goal goal = {&subject, ab_check_find("bound"), .max_trials = 5000};
  ab_outcome *outcome = TEST_NEW(ab_outcome, 1);
  int shrunk = 0;
  for (int number = 0; number < 60; number++) {
    ab_instance instance = test_random_instance(number, 30);
    ab_error error;
    CHECK_OK(ab_judge_afresh(&instance, &subject, &goal.options, outcome, &error));
    if (outcome->verdicts[goal.check] != AB_FAILED)
      continue;
    bool finished = false;
    CHECK_OK(ab_shrink(&test_pool, &(ab_shrink_goal){&subject, goal.check, .max_trials = 1},
                       &instance, outcome, &finished));
    CHECK(!finished);
    CHECK_OK(ab_shrink(&test_pool, &goal, &instance, outcome, &finished));
    CHECK(finished);
    CHECK_OK(ab_judge_afresh(&instance, &subject, &goal.options, outcome, &error));
    CHECK(outcome->verdicts[goal.check] == AB_FAILED && instance.user.n <= 4 &&
          ab_tree_max_weight(&instance.user) <= 3);
    shrunk++;
  }
  CHECK(shrunk > 15);
}
