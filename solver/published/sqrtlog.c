/* The recursion as printed. */
#include "solver/sqrtlog/separator.h"
#include "solver/star_reduction.h"

#include <math.h>

/* Each call takes n from its own subtree. */
static int largest_left_out(const ab_recursion *recursion, int size) {
  (void)recursion;
  return size <= 2 ? size : (int)(size / exp2(sqrt(log2(size))));
}

/* Only the queries that Solve makes are copied. The chains come next, as if the target had to be in
 * one, and the remaining vertices last. */
static ab_status list_in_stages(ab_pool *scratch, ab_recursion *recursion,
                                const ab_separator *separator) {
  const ab_tree *contracted = &separator->contracted;
  int *order = recursion->solution->order;
  bool *earlier = AB_NEW(scratch, bool, contracted->n);
  bool *queried = AB_NEW(scratch, bool, contracted->n);
  if (!earlier || !queried)
    return AB_NO_MEMORY;
  for (int i = 0; i < contracted->n; i++) {
    const int v = separator->order[i];
    AB_EACH_NEIGHBOUR (contracted, v, u)
      queried[v] |= !earlier[u];
    earlier[v] = true;
    if (queried[v])
      order[recursion->listed++] = separator->vertex[separator->kept[v]];
  }
  for (int in_chain = 1; in_chain >= 0; in_chain--)
    for (int v = 0; v < contracted->n; v++) {
      const int kept = separator->kept[v];
      int first = 0;
      int end = 0;
      ab_separator_chain(separator, kept, &first, &end);
      if ((end - first > 1) != in_chain)
        continue;
      AB_TRY(ab_recursion_list_path(recursion, separator, first, queried[v] ? kept : end));
      if (queried[v])
        AB_TRY(ab_recursion_list_path(recursion, separator, kept + 1, end));
    }
  return AB_OK;
}

static ab_status list_separator(ab_recursion *recursion, const ab_separator *separator) {
  ab_pool scratch = {0};
  return ab_pool_finish(&scratch, list_in_stages(&scratch, recursion, separator));
}

ab_status ab_solve_published_sqrtlog(const ab_problem *problem, ab_solution *solution) {
  const unsigned literal = problem->parameters.literal;
  ab_recursion_rules rules = ab_repaired_recursion_rules();
  if (literal & AB_LITERAL_RESIZE)
    rules.largest_left_out = largest_left_out;
  if (literal & AB_LITERAL_CHAINS)
    rules.list_separator = list_separator;
  AB_TRY(ab_recursion_run(problem, rules, solution));
  return literal & AB_LITERAL_NO_LIFT ? AB_OK : ab_reduction_lift(problem, solution);
}
