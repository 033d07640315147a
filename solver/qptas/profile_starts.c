/* A job is pushed up by each ancestor that sees it, so its time is known only once it is hidden. */
#include "solver/qptas/profile_dp.h"

static void settle(const ab_profile_problem *problem, ab_keyed job, int64_t *start) {
  start[job.item] = problem->horizon - job.key - problem->slots[job.item];
}

ab_status ab_heights_to_starts(const ab_profile_problem *problem, int64_t *start) {
  const ab_tree *tree = problem->tree;
  ab_pool scratch = {0};
  ab_keyed *jobs = AB_NEW(&scratch, ab_keyed, tree->n); /* a stack of the visible ones, by height */
  int *visible = AB_NEW(&scratch, int, tree->n);
  if (scratch.failed)
    return ab_pool_finish(&scratch, AB_NO_MEMORY);
  int count = 0;
  for (int v = tree->n - 1; v >= 0; v--) {
    const bool queried = start[v] != AB_UNQUERIED;
    const int64_t height = !queried ? 0 : problem->slots[v] ? start[v] : problem->horizon;
    int first = count;
    AB_EACH_CHILD (tree, v, child)
      first -= visible[child];
    ab_sort_keyed(jobs + first, count - first);
    int kept = first;
    int64_t end = queried ? height + problem->slots[v] : 0;
    for (int i = first; i < count; i++) {
      if (jobs[i].key < height) {
        settle(problem, jobs[i], start);
        continue;
      }
      jobs[kept] = (ab_keyed){AB_MAX(jobs[i].key, end), jobs[i].item};
      end = jobs[kept].key + problem->slots[jobs[kept].item];
      kept++;
    }
    if (queried && problem->slots[v])
      jobs[kept++] = (ab_keyed){height, v};
    else if (queried)
      start[v] = 0;
    count = kept;
    visible[v] = count - first;
  }
  for (int i = 0; i < count; i++)
    settle(problem, jobs[i], start);
  return ab_pool_finish(&scratch, AB_OK);
}
