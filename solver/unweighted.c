/* Optimal vertex ranking in linear time. Each subtree reports the ranks still visible from above as
 * the bits of a word, and a vertex takes the least rank that hides every clash among its children.
 */
#include "solver/star_reduction.h"

enum { RANKS = 32 };

ab_status ab_solve_unweighted(const ab_problem *problem, ab_solution *solution) {
  ab_tree tree;
  AB_TRY(ab_reduction_begin(problem, solution, &tree));
  ab_pool scratch = {0};
  uint32_t *visible = AB_NEW(&scratch, uint32_t, tree.n);
  if (!visible)
    return AB_NO_MEMORY;
  int place[RANKS] = {0};
  for (int v = tree.n - 1; v >= 0; v--) {
    uint32_t seen = 0;
    uint32_t clashes = 0;
    AB_EACH_CHILD (&tree, v, child) {
      clashes |= seen & visible[child];
      seen |= visible[child];
    }
    if (clashes)
      seen |= (1U << ab_floor_log2(clashes)) - 1;
    visible[v] = seen + 1;
    place[__builtin_ctz(visible[v])]++;
  }
  for (int rank = RANKS - 2; rank >= 0; rank--)
    place[rank] += place[rank + 1];
  for (int v = tree.n - 1; v >= 0; v--)
    solution->order[--place[__builtin_ctz(visible[v])]] = v;
  solution->lower_bound = ab_floor_log2(visible[0]) * solution->trace.heaviest;
  ab_pool_release(&scratch);
  return ab_reduction_lift(problem, solution);
}
