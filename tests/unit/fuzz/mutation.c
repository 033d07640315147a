#include "tests/unit/support.h"

#include "fuzz/mutation.h"
#include "fuzz/pacing.h"

#include <stdlib.h>

TEST(mutation_keeps_to_its_limits_and_steers_a_sum_onto_its_mark) {
  ab_random random = {3};
  int hits = 0;
  for (int round = 0; round < 3000; round++) {
    ab_tree tree = test_random_tree(round, 30);
    const ab_tree donor = test_random_tree(round + 1, 30);
    ab_operands pair = {0, 123456789012};
    for (int v = 0; v < tree.n; v++)
      pair.left += tree.weight[v];
    const ab_mutation_guide guide = {1, 30, &donor, .goal = &pair};
    CHECK_OK(ab_mutate_guided(&test_pool, &random, &guide, &tree));
    ab_cost sum = 0;
    for (int v = 0; v < tree.n; v++) {
      CHECK(tree.weight[v] >= 0 && tree.weight[v] <= AB_HEAVIEST_DRAWN);
      sum += tree.weight[v];
    }
    CHECK(tree.n <= 30);
    hits += sum == pair.right;
  }
  CHECK(hits > 50); /* about one round in 35 is a single step of that kind */
}

TEST(mutation_halves_a_series_and_steers_a_remainder_of_an_unknown_vertex) {
  enum { MODULUS = 1000003, MARK = 77 };
  ab_random random = {5};
  int halved = 0;
  int all_shifted = 0;
  for (int round = 0; round < 20000; round++) {
    ab_tree tree = test_tree("-,0,1,2,3", "8000000,9000000,9100000,9200000,9300000");
    const ab_tree donor = test_tree("-", "1");
    const ab_operands pair = {9200000 % MODULUS, MARK};
    const ab_mutation_guide guide = {1, 30, &donor, &(ab_comparison){.count = 1, .pairs = {pair}},
                                     .comparison_count = 1};
    CHECK_OK(ab_mutate_guided(&test_pool, &random, &guide, &tree));
    const ab_cost *w = tree.weight;
    halved += tree.n == 5 && w[1] == 4000000 && w[2] == 2000000 && w[3] == 1000000;
    all_shifted += tree.n == 5 && w[3] % MODULUS == MARK && w[4] - w[3] == 100000;
  }
  CHECK(halved > 0);
  CHECK(all_shifted > 100);
}

TEST(mutation_lengthens_a_comb_by_its_links) {
  ab_random random = {7};
  int combs = 0;
  for (int round = 0; round < 3000; round++) {
    ab_tree tree = test_tree("-,0,0,2,2", "5,9,5,9,5");
    const ab_tree donor = tree;
    CHECK_OK(
        ab_mutate_guided(&test_pool, &random, &(ab_mutation_guide){1, 60, .donor = &donor}, &tree));
    int links = 0;
    for (int v = 0; v < tree.n; v++)
      links += tree.weight[v] == 5 && tree.size[v] == tree.n - 2 * links;
    combs += links > 8 && tree.n == 2 * links - 1;
  }
  CHECK(combs > 0);
}

TEST(slow_trees_get_half_of_the_time) {
  const ab_tree trees[] = {test_tree("-,0,1,2", NULL), test_tree("-,0,0,0,0,0,0,0,0,0,0,0", NULL)};
  const double seconds[] = {1e-4, 1e-2};
  double spent[2] = {0};
  ab_pacing pacing = {0};
  for (int turn = 0; turn < 100000; turn++)
    if (ab_pacing_admit(&pacing, &trees[turn % 2], 1 + spent[0] + spent[1], false)) {
      spent[turn % 2] += seconds[turn % 2];
      ab_pacing_note(&pacing, 1 + spent[0] + spent[1]);
    }
  CHECK(spent[1] > 0.9 * spent[0] && spent[1] < 1.1 * spent[0]);
}

TEST(a_solver_that_is_slow_on_each_vertex_is_not_kept_on_one_vertex) {
  const ab_tree trees[] = {test_tree("-", NULL), test_tree("-,0,1,2,3,4", NULL)};
  int runs[2] = {0};
  double now = 1;
  ab_pacing pacing = {0};
  for (int turn = 0; turn < 100000; turn++)
    if (ab_pacing_admit(&pacing, &trees[turn % 2], now, false)) {
      runs[turn % 2]++;
      ab_pacing_note(&pacing, now += 0.003 * trees[turn % 2].n);
    }
  CHECK(runs[1] > 40000 && runs[0] * 100 < runs[1]);
  CHECK(ab_pacing_admit(&pacing, &trees[0], now, true));
}

TEST(large_trees_can_be_limited_to_a_third_of_the_runs) {
  const ab_tree trees[] = {test_tree("-,0,1,2,3", NULL),
                           test_tree("-,0,1,2,3,4,5,6,7,8,9,10,11,12,13,14", NULL)};
  ab_pacing pacing = {.limits_large = true};
  for (int turn = 0; turn < 4000; turn++)
    if (ab_pacing_admit(&pacing, &trees[turn % 4 > 0], 1, false))
      ab_pacing_note(&pacing, 1);
  CHECK(pacing.all_runs - pacing.large_runs == 1000 && llabs(pacing.large_runs - 500) < 3);
}

TEST(large_trees_wait_for_some_small_ones_if_there_are_any) {
  const ab_tree small = test_tree("-,0,1,2,3", NULL);
  const ab_tree large = test_tree("-,0,1,2,3,4,5,6,7,8,9,10,11,12,13,14", NULL);
  ab_pacing pacing = {.least_n = 1};
  for (; pacing.all_runs < 100 && !ab_pacing_admit(&pacing, &large, 1, false);
       ab_pacing_note(&pacing, 1))
    CHECK(ab_pacing_admit(&pacing, &small, 1, false));
  CHECK_EQUAL(pacing.all_runs, 32);
  CHECK(ab_pacing_admit(&(ab_pacing){.least_n = large.n}, &large, 1, false));
}
