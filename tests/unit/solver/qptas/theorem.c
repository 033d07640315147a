#include "tests/unit/support.h"

TEST(the_guaranteed_constants_are_the_least_that_work) {
  static const struct {
    const char *eps;
    int64_t c;
  } cases[] = {{"1", 5}, {"0.5", 9}, {"0.25", 17}, {"0.1", 41}};
  const ab_instance instance = test_instance("-,0,1,2", "3,1,4,1", AB_MODEL_VERTEX);
  for (int i = 0; i < AB_COUNT(cases); i++) {
    const ab_result result =
        test_run(&instance, (ab_subject_flags){.algo = "qptas-theorem", .eps = cases[i].eps},
                 (ab_budget){0});
    CHECK_EQUAL(result.solution.trace.c, cases[i].c);
    CHECK_EQUAL(result.solution.trace.boxes, cases[i].c * (2 * (cases[i].c + 1) + 1));
    CHECK_EQUAL(result.strategy.cost, 2);
  }
}
