/* The star reduction and its lift. */
#include "harness/judge/checks/all.h"

#include <string.h>

ab_verdict ab_check_star_optimum(ab_trial *trial) {
  const ab_tree reduced = ab_trial_reduced(trial);
  const ab_truth *given = &trial->truth;
  if (!memcmp(reduced.weight, trial->tree->weight, (size_t)reduced.n * sizeof(ab_cost)))
    return AB_PASS;
  if (!trial->thorough || ab_truth_optimum(given) == AB_UNKNOWN)
    return AB_SKIP;
  ab_budget budget = {.work_limit = trial->oracle_work, .interrupt = trial->interrupt};
  ab_truth truth;
  if (ab_truth_find(&reduced, true, &budget, &truth) != AB_OK)
    return AB_ERROR;
  if (truth.lower <= given->lower && truth.upper >= given->lower)
    return truth.lower == truth.upper ? AB_PASS : AB_INCONCLUSIVE;
  ab_trial_expected(trial, "the reduced weights keep the optimum %s",
                    ab_trial_cost(trial, given->lower).text);
  return ab_trial_observed(trial, "their optimum is from %s to %s",
                           ab_trial_cost(trial, truth.lower).text,
                           ab_trial_cost(trial, truth.upper).text);
}

ab_verdict ab_check_star_range(ab_trial *trial) {
  const ab_tree reduced = ab_trial_reduced(trial);
  const ab_cost heaviest = ab_tree_max_weight(&reduced);
  const ab_wide most = (ab_wide)heaviest * ab_floor_log2(reduced.n);
  const ab_truth *truth = &trial->truth;
  if (heaviest <= truth->upper && most >= truth->lower)
    return heaviest <= truth->lower && most >= truth->upper ? AB_PASS : AB_INCONCLUSIVE;
  ab_trial_expected(trial, "M <= OPT <= M floor(log2 n), with OPT from %s to %s",
                    ab_trial_cost(trial, truth->lower).text,
                    ab_trial_cost(trial, truth->upper).text);
  return ab_trial_observed(trial, "M = %s", ab_trial_cost(trial, heaviest).text);
}

/* What each target pays. `order` lists parents before children. */
static void sum_costs(const ab_tree *tree, const ab_replay *replay, const int *order,
                      ab_cost *cost) {
  for (int i = 0; i < tree->n; i++) {
    const int v = order[i];
    cost[v] =
        (i ? cost[replay->previous[v]] : 0) + (replay->source[v] == AB_NONE ? 0 : tree->weight[v]);
  }
}

ab_verdict ab_check_lift(ab_trial *trial) {
  const ab_tree reduced = ab_trial_reduced(trial);
  const int n = reduced.n;
  const int *unlifted = trial->response.result.solution.trace.unlifted;
  int *numbers = AB_NEW(trial->pool, int, n);
  ab_cost *before = AB_NEW(trial->pool, ab_cost, 2 * (int64_t)n);
  ab_cost cost = 0;
  ab_replay replay;
  if (!numbers || !before || ab_order_evaluate(&reduced, unlifted, numbers, &cost) != AB_OK ||
      ab_replay_search_tree(trial->pool, &reduced, numbers, &replay) != AB_OK || replay.fault ||
      ab_search_tree_to_order(n, trial->worst->previous, numbers) != AB_OK)
    return AB_ERROR;
  ab_cost *after = before + n;
  sum_costs(&reduced, &replay, unlifted, before);
  sum_costs(trial->tree, trial->worst, numbers, after);
  for (int v = 0; v < n; v++)
    if (after[v] > before[v]) {
      ab_trial_show_run(trial, trial->worst, v, ab_replay_last_query(trial->worst, v));
      ab_trial_expected(trial, "target %.40s costs at most %s, as before the lift",
                        trial->instance->name[v], ab_trial_cost(trial, before[v]).text);
      return ab_trial_observed(trial, "it costs %s", ab_trial_cost(trial, after[v]).text);
    }
  return AB_PASS;
}
