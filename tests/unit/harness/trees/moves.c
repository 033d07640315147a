#include "harness/trees/moves.h"
#include "tests/unit/support.h"

TEST(every_move_changes_some_tree_and_keeps_to_the_limits) {
  for (int move = 0; move < AB_MOVE_COUNT; move++) {
    int changed = 0;
    for (int64_t number = 0; number < test_cases(200); number++) {
      ab_random random = {(uint64_t)number};
      const ab_tree old = test_random_tree(number, 12);
      const ab_tree donor = test_random_tree(number + 1, 60);
      ab_tree tree = test_random_tree(number, 12);
      const ab_mover m = {
          &test_pool, &random, &tree, 1, 30, &donor, &(ab_ints){(int[]){0, 99}, 2, 2},
          number % 2, 0};
      CHECK_OK(ab_moves[move].make(&m));
      CHECK(tree.n >= 1 && tree.n <= 30);
      for (int v = 0; v < tree.n; v++) {
        CHECK(tree.weight[v] >= 0 && tree.weight[v] <= AB_HEAVIEST_DRAWN);
        changed +=
            tree.n != old.n || tree.weight[v] != old.weight[v] || tree.parent[v] != old.parent[v];
      }
    }
    CHECK(changed);
  }
}
