#include "harness/judge/checks/schedule_search.h"
#include "tests/unit/support.h"

#include "harness/trees/generate.h"

/* Counts through every assignment of starts. */
static bool some_schedule_passes(ab_dp_run run) {
  int64_t start[] = {AB_UNQUERIED, AB_UNQUERIED, AB_UNQUERIED, AB_UNQUERIED, AB_UNQUERIED};
  run.start = start;
  for (int carry = 0; carry < run.tree.n;) {
    const char *fault = NULL;
    int vertex = 0;
    CHECK_OK(ab_schedule_fault(&run, &fault, &vertex));
    if (!fault)
      return true;
    for (carry = 0; carry < run.tree.n && ++start[carry] + run.slots[carry] > run.boxes * run.box;
         carry++)
      start[carry] = AB_UNQUERIED;
  }
  return false;
}

TEST(the_searches_agree_with_the_constraints) {
  ab_random random = ab_random_stream(12, 0);
  int feasible = 0;
  enum { CASES = 400 };
  for (int i = 0; i < CASES; i++) {
    int64_t slots[5];
    bool heavy[5];
    ab_dp_run run = {.slots = slots,
                     .heavy = heavy,
                     .boxes = 1 + ab_random_below(&random, 3),
                     .box = 1 + ab_random_below(&random, 3)};
    CHECK_OK(ab_generate(&test_pool, &random, ab_shape_find("uniform"), ab_weighting_find("wide"),
                         2 + i % 4, &run.tree));
    for (int v = 0; v < run.tree.n; v++) {
      heavy[v] = ab_random_one_in(&random, 4);
      slots[v] = ab_random_range(&random, heavy[v], heavy[v] ? 3 : 6) * (heavy[v] ? run.box : 1);
    }
    bool any = false;
    bool back_to_back = false;
    CHECK_OK(ab_search_all_starts(&run, &any));
    CHECK_OK(ab_search_back_to_back(&run, &back_to_back));
    CHECK_EQUAL(any, some_schedule_passes(run));
    /* With one slot to a box, every schedule is a strategy. */
    CHECK(run.box == 1 ? any == back_to_back : any >= back_to_back);
    feasible += any;
  }
  CHECK(feasible > CASES / 5 && feasible < CASES * 4 / 5);
}
