#include "tests/unit/support.h"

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

typedef struct {
  const ab_tree *tree;
  const ab_sequences *sequences;
  int target, count;
  int plain[MOST];
} plain_run;

static unsigned subtree_bits(const ab_tree *tree, int v) {
  return ((1U << tree->size[v]) - 1) << v;
}

/* The definition once more, on bit sets, with no memory between runs. */
/* NOLINTNEXTLINE(misc-no-recursion): the trees here have a few vertices. */
static bool all_runs_hold(const plain_run *run, unsigned candidates, int matched, bool may_jump) {
  const ab_tree *tree = run->tree;
  const int top = __builtin_ctz(candidates);
  for (int landing = run->target; may_jump && landing > top; landing = tree->parent[landing])
    if (!all_runs_hold(run, candidates & subtree_bits(tree, landing), matched, false))
      return false;
  if (!(candidates & (candidates - 1)))
    return true;
  int at = run->sequences->first[top];
  while (at < run->sequences->first[top + 1] && !(candidates >> run->sequences->entries[at] & 1))
    at++;
  if (at == run->sequences->first[top + 1])
    return false;
  const int query = run->sequences->entries[at];
  while (matched < run->count && run->plain[matched] != query)
    matched++;
  if (matched == run->count || query == run->target)
    return matched < run->count;
  const bool down = ab_tree_within(tree, query, run->target);
  return all_runs_hold(run,
                       candidates &
                           (down ? subtree_bits(tree, ab_tree_toward(tree, query, run->target))
                                 : ~subtree_bits(tree, query)),
                       matched + 1, down);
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
    bool stable = true;
    for (plain_run run = {&tree, &strategy.sequences, .target = 0}; run.target < tree.n;
         run.target++) {
      run.count = ab_walk_play(&walk, &strategy, run.target, run.plain);
      stable &= all_runs_hold(&run, subtree_bits(&tree, 0), 0, true);
    }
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
