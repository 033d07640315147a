#include "tests/unit/support.h"

#include "core/hash.h"
#include "harness/trees/edit.h"
#include "oracle/replay/stability.h"
#include "oracle/replay/walk.h"

#include <string.h>

static uint64_t hash_of(const ab_tree *tree, bool rooted) {
  uint64_t hash = 0;
  CHECK_OK((rooted ? ab_hash_rooted : ab_hash_unrooted)(tree, &hash));
  return hash;
}

TEST(hashes_ignore_numbering_and_only_the_rooted_one_sees_the_root) {
  ab_random random = {1};
  for (int number = 0; number < 1000; number++) {
    const ab_tree tree = test_random_tree(number, 20);
    ab_tree other = tree;
    CHECK_OK(ab_edit_shuffle(&test_pool, &random, &other));
    CHECK(hash_of(&other, true) == hash_of(&tree, true));
    CHECK_OK(ab_edit_reroot(&test_pool, AB_MODEL_VERTEX, ab_random_below(&random, tree.n), &other));
    CHECK(hash_of(&other, false) == hash_of(&tree, false));
    other.weight[ab_random_below(&random, tree.n)]++;
    CHECK(hash_of(&other, false) != hash_of(&tree, false));
  }
  const ab_tree end = test_tree("-,0,1", NULL);
  const ab_tree middle = test_tree("-,0,0", NULL);
  CHECK(hash_of(&end, true) != hash_of(&middle, true));
}

TEST(stored_hashes_never_change) {
  const ab_instance instance = test_instance("-,0,1,1", "2,7,1,8", AB_MODEL_VERTEX);
  uint64_t hash = 0;
  CHECK_OK(ab_instance_hash(&instance, true, &hash));
  CHECK_EQUAL(hash, 8693887632132767663);
  CHECK_OK(ab_instance_hash(&instance, false, &hash));
  CHECK_EQUAL(hash, -8043881843467316351);
}

TEST(the_models_give_their_known_optima) {
  static const struct {
    const char *parents, *weights;
    ab_cost optimum[AB_MODEL_COUNT];
  } cases[] = {{"-", "7", {0, 0, 7}},
               {"-,0", "3,5", {3, 5, 8}},
               {"-,0,0,0", NULL, {1, 3, 2}},
               {"-,0,1,2,3,4,5", NULL, {2, 3, 3}},
               {"-,0,0", "100,1,2", {3, 3, 102}}};
  for (int i = 0; i < AB_COUNT(cases); i++)
    for (int model = 0; model < AB_MODEL_COUNT; model++) {
      const ab_instance instance =
          test_instance(cases[i].parents, cases[i].weights, (ab_model)model);
      CHECK_EQUAL(test_optimum(&instance.tree), cases[i].optimum[model]);
    }
}

TEST(added_vertices_get_names_of_their_own) {
  const ab_tree tree = test_tree("-,0,0", NULL);
  const char *names[] = {"a", "b", "a--b"};
  ab_instance instance;
  CHECK_OK(ab_instance_create(&test_pool, &tree, names, AB_MODEL_EDGE, 0, &instance));
  CHECK_TEXT(instance.name[1], "a--b'");
  CHECK_TEXT(instance.name[3], "a--a--b");
  CHECK_TEXT(instance.name[4], "a--b");
}

TEST(every_form_of_an_order_asks_the_same) {
  ab_random random = {2};
  for (int number = 0; number < 2000; number++) {
    const ab_tree tree = test_random_tree(number, 16);
    const size_t size = (size_t)tree.n * sizeof(int);
    int *order = test_random_order(&random, tree.n);
    int *direct = TEST_NEW(int, tree.n);
    int *converted = TEST_NEW(int, tree.n);
    ab_sequences sequences;
    ab_cost cost = 0;
    bool passes = false;
    CHECK_OK(ab_order_evaluate(&tree, order, direct, &cost));
    CHECK_EQUAL(cost, test_order_cost(&tree, order));
    CHECK_OK(ab_order_to_sequences(&test_pool, &tree, order, &sequences));
    CHECK(ab_prefix_test(&tree, &sequences, &passes) == AB_OK && passes);
    CHECK_OK(ab_sequences_to_search_tree(&tree, &sequences, converted));
    CHECK(!memcmp(direct, converted, size));
    CHECK_OK(ab_search_tree_to_order(tree.n, direct, order));
    CHECK_OK(ab_order_evaluate(&tree, order, converted, &cost));
    CHECK(!memcmp(direct, converted, size));
  }
}

TEST(a_stuck_assignment_has_no_search_tree) {
  const ab_tree tree = test_tree("-,0,1", NULL);
  const ab_sequences sequences = test_sequences(3, "0;;");
  int search_tree[3];
  CHECK_EQUAL(ab_sequences_to_search_tree(&tree, &sequences, search_tree), AB_BAD_INPUT);
}

TEST(blocked_vertices_are_avoided_at_no_cost) {
  ab_random random = {3};
  for (int number = 0; number < 1000; number++) {
    const ab_instance instance = test_random_instance(number, 12);
    int *order = test_random_order(&random, instance.tree.n);
    const ab_cost before = test_order_cost(&instance.tree, order);
    ab_strategy strategy;
    CHECK_OK(ab_instance_strategy(&test_pool, &instance, order, &strategy));
    CHECK(strategy.cost <= before);
    for (int v = 0; v < instance.tree.n && instance.blocked; v++)
      CHECK(strategy.search_tree[v] == AB_NONE || !instance.blocked[strategy.search_tree[v]]);
  }
}
