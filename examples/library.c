#include <arbisect.h>
#include <stdio.h>

int main(void) {
  arbisect_tree *tree = NULL;
  arbisect_strategy *strategy = NULL;
  if (arbisect_tree_create(3, (int[]){-1, 0, 1}, (int64_t[]){2, 9, 3}, NULL, &tree, NULL) ||
      arbisect_solve(tree, NULL, NULL, 0, &strategy, NULL))
    return 1;
  printf("cost %lld\n", (long long)arbisect_strategy_cost(strategy));
  arbisect_strategy_free(strategy);
  arbisect_tree_free(tree);
}
