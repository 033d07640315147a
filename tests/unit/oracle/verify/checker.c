#include "tests/unit/support.h"

#include "oracle/verify/verify.h"

static void take_blocks(av_checker *c, void *count) {
  for (int i = 0; i < *(int *)count; i++)
    (void)AV_NEW(c, int64_t, 500);
}

TEST(the_limit_on_memory_is_on_all_blocks_together) {
  av_checker c = {.byte_limit = 10000};
  CHECK_EQUAL(av_run(&c, take_blocks, &(int){2}), AV_TRUE);
  CHECK_EQUAL(av_run(&c, take_blocks, &(int){3}), AV_OVER_LIMIT);
}

static const char *fault_of(const ab_tree *tree, const av_proof *proof) {
  ab_error *error = TEST_NEW(ab_error, 1);
  ab_cost bound = 0;
  return ab_proof_check(tree, proof, "p", &bound, error) == AB_OK ? "none" : error->message;
}

/* The oracle hands its proofs over in memory, so no reader has seen these numbers. */
TEST(numbers_out_of_range_are_refused_without_a_reader) {
  const ab_tree tree = test_instance("-,0", "1,1", AB_MODEL_VERTEX).tree;
  int numbers[] = {0, 1};
  av_lemma lemma = {.bound = 1, .end_count = 2};
  const av_proof lemmas = {.rule = AV_BY_LEMMAS,
                           .bound = 1,
                           .lemmas = {.at = &lemma, .count = 1},
                           .numbers = {.at = numbers, .count = 2}};
  const av_proof spine = {
      .rule = AV_BY_SPINE, .bound = 1, .unit = 1, .horizon = 9, .numbers = lemmas.numbers};
  CHECK_CONTAINS(fault_of(&tree, &lemmas), "none");
  CHECK_CONTAINS(fault_of(&tree, &spine), "none");
  for (numbers[1] = -1; numbers[1] <= tree.n; numbers[1] += tree.n + 1) {
    CHECK_CONTAINS(fault_of(&tree, &lemmas), "an end is not a vertex");
    CHECK_CONTAINS(fault_of(&tree, &spine), "out of range");
  }
  numbers[1] = 1;
  const av_cost bounds[] = {-1, AV_COST_LIMIT};
  for (int i = 0; i < AB_COUNT(bounds); i++) {
    lemma.bound = bounds[i];
    CHECK_CONTAINS(fault_of(&tree, &lemmas), "malformed");
  }
}
