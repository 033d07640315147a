/* What a researcher would write in the place of `refute`: loop N calls the solver and the library's
 * `exact` on N trees of 16 vertices, each one change away from the worst so far. */
#include <arbisect.h>
#include <stdlib.h>

enum { N = 16, HEAVIEST = 1000000 };

static uint64_t draw(uint64_t below) {
  static uint64_t state = 1;
  state = state * 6364136223846793005U + 1442695040888963407U;
  return (state >> 33) % below;
}

static double ratio_of(const int *parents, const int64_t *weights) {
  int search_tree[N];
  arbisect_tree *tree = NULL;
  arbisect_strategy *best = NULL;
  arbisect_error error;
  const int64_t cost = arbisect_user_solve(N, parents, weights, search_tree);
  if (arbisect_tree_create(N, parents, weights, NULL, &tree, &error) ||
      arbisect_solve(tree, "exact", NULL, 0, &best, &error))
    abort();
  const double ratio = (double)cost / (double)arbisect_strategy_cost(best);
  arbisect_strategy_free(best);
  arbisect_tree_free(tree);
  return ratio;
}

int main(int count, char **words) {
  int parents[N] = {-1};
  int64_t weights[N] = {HEAVIEST};
  double worst = 0;
  for (int v = 1; v < N; v++) {
    parents[v] = (int)draw((uint64_t)v);
    weights[v] = 1 + (int64_t)draw(HEAVIEST);
  }
  for (long left = count > 1 ? strtol(words[1], NULL, 10) : 0; left > 0; left--) {
    const int v = (int)draw(N);
    const int parent = parents[v];
    const int64_t weight = weights[v];
    if (v && draw(2))
      parents[v] = (int)draw((uint64_t)v);
    else
      weights[v] = 1 + (int64_t)draw(HEAVIEST);
    const double ratio = ratio_of(parents, weights);
    parents[v] = ratio < worst ? parent : parents[v];
    weights[v] = ratio < worst ? weight : weights[v];
    worst = ratio < worst ? worst : ratio;
  }
  return worst < 1;
}
