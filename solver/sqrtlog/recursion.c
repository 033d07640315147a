/* The repaired rules of the O(sqrt(log n)) recursion. */
#include "solver/sqrtlog/separator.h"
#include "solver/star_reduction.h"

/* k is fixed from the whole tree. */
static int largest_left_out(const ab_recursion *recursion, int size) {
  const int k = recursion->solution->trace.k;
  return size <= k ? size : size / k;
}

/* Every representative is listed, even one that Solve never queries; only then is what remains of
 * T* a set of paths. */
static ab_status list_separator(ab_recursion *recursion, const ab_separator *separator) {
  for (int i = 0; i < separator->contracted.n; i++)
    recursion->solution->order[recursion->listed++] =
        separator->vertex[separator->kept[separator->order[i]]];
  for (int i = 0; i < separator->contracted.n; i++) {
    int first = 0;
    int end = 0;
    ab_separator_chain(separator, separator->kept[i], &first, &end);
    AB_TRY(ab_recursion_list_path(recursion, separator, first, separator->kept[i]));
    AB_TRY(ab_recursion_list_path(recursion, separator, separator->kept[i] + 1, end));
  }
  return AB_OK;
}

ab_recursion_rules ab_repaired_recursion_rules(void) {
  return (ab_recursion_rules){largest_left_out, list_separator};
}

ab_status ab_solve_sqrtlog(const ab_problem *problem, ab_solution *solution) {
  AB_TRY(ab_recursion_run(problem, ab_repaired_recursion_rules(), solution));
  return ab_reduction_lift(problem, solution);
}
