#include "tests/unit/support.h"

#include "harness/selftest/corruption.h"
#include "oracle/replay/stability.h"
#include "oracle/replay/walk.h"

enum { MOST = 6 };

static ab_sequences random_sequences(ab_random *random, const ab_tree *tree) {
  ab_sequences sequences = {TEST_NEW(int, tree->n + 1), TEST_NEW(int, tree->n *(tree->n + 1))};
  for (int v = 0, count = 0; v < tree->n; v++) {
    for (int left = ab_random_below(random, tree->size[v] + 2); left > 0; left--)
      sequences.entries[count++] = ab_random_one_in(random, 9)
                                       ? ab_random_below(random, tree->n)
                                       : v + ab_random_below(random, tree->size[v]);
    sequences.first[v + 1] = count;
  }
  return sequences;
}

static void check_against_walks(const ab_tree *tree, const ab_strategy *strategy,
                                const ab_replay *replay) {
  ab_walk walk;
  CHECK(ab_walk_create(&test_pool, tree, &walk));
  bool valid = true;
  for (int target = 0; target < tree->n; target++) {
    int queries[MOST];
    int count = ab_walk_play(&walk, strategy, target, queries);
    valid &= count >= 0;
    for (int q = replay->fault ? AB_NONE : ab_replay_last_query(replay, target); q != AB_NONE;
         q = replay->previous[q])
      CHECK(count > 0 && queries[--count] == q);
    CHECK(replay->fault || count == 0);
  }
  CHECK_EQUAL(!replay->fault, valid);
}

TEST(playing_targets_together_is_playing_them_alone) {
  ab_random random = {9};
  int valid[2] = {0, 0};
  for (int number = 0; number < test_cases(20000); number++) {
    const ab_tree tree = test_random_tree(number, MOST);
    ab_strategy strategy = {.sequences = random_sequences(&random, &tree)};
    ab_replay replay;
    ab_cost cost = 0;
    CHECK_OK(ab_replay_sequences(&test_pool, &tree, &strategy.sequences, &replay));
    check_against_walks(&tree, &strategy, &replay);
    valid[0] += !replay.fault;
    strategy.search_tree = TEST_NEW(int, tree.n);
    CHECK_OK(
        ab_order_evaluate(&tree, test_random_order(&random, tree.n), strategy.search_tree, &cost));
    strategy.search_tree[ab_random_below(&random, tree.n)] =
        ab_random_below(&random, tree.n + 2) - 2;
    CHECK_OK(ab_replay_search_tree(&test_pool, &tree, strategy.search_tree, &replay));
    check_against_walks(&tree, &strategy, &replay);
    valid[1] += !replay.fault;
    ab_pool_release(&test_pool);
  }
  CHECK(AB_MIN(valid[0], valid[1]) > test_cases(20000) / 10 &&
        AB_MAX(valid[0], valid[1]) < test_cases(20000));
}

TEST(a_scan_of_a_long_path_is_replayed_without_quadratic_work) {
  enum { N = 300000 };
  ab_random random = {0};
  ab_tree tree;
  ab_replay replay;
  CHECK_OK(ab_generate(&test_pool, &random, ab_shape_find("path"), ab_weighting_find("equal"), N,
                       &tree));
  CHECK_OK(ab_replay_search_tree(&test_pool, &tree, tree.parent, &replay));
  CHECK(!replay.fault && replay.cost == N - 1);
}

TEST(stability_follows_its_definition_and_the_prefix_test_is_sufficient) {
  ab_random random = {10};
  int counts[3] = {0, 0, 0};
  for (int number = 0; number < test_cases(30000); number++) {
    const ab_tree tree = test_random_tree(number, MOST);
    const ab_strategy strategy = {.sequences = random_sequences(&random, &tree)};
    ab_replay replay;
    ab_walk walk;
    CHECK_OK(ab_replay_sequences(&test_pool, &tree, &strategy.sequences, &replay));
    if (replay.fault || !ab_walk_create(&test_pool, &tree, &walk))
      continue;
    const bool stable = ab_first_unstable_target(&walk, &strategy.sequences) == AB_NONE;
    ab_budget budget = {0};
    ab_stability found;
    bool passes = false;
    CHECK_OK(ab_stability_by_definition(&tree, &strategy.sequences, &budget, &found));
    CHECK_OK(ab_prefix_test(&tree, &strategy.sequences, &passes));
    CHECK(found.stable == stable && (stable || !passes));
    counts[stable + passes]++;
    ab_pool_release(&test_pool);
  }
  CHECK(counts[0] > 100 && counts[1] > 100 && counts[2] > 100);
}

TEST(an_unstable_assignment_comes_with_its_target_and_jump) {
  const ab_tree tree = test_tree("-,0,1,2", NULL);
  const ab_sequences sequences = test_sequences(4, "0;2;3;");
  ab_budget budget = {0};
  ab_stability found;
  CHECK_OK(ab_stability_by_definition(&tree, &sequences, &budget, &found));
  CHECK(!found.stable && found.target == 2 && found.jump_to == 2 && found.stray_query == 3);
  budget.work_limit = 1;
  CHECK_EQUAL(ab_stability_by_definition(&tree, &sequences, &(ab_budget){.work_limit = 1}, &found),
              AB_LIMIT);
}
