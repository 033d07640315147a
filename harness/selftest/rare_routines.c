/* Routines that an algorithm needs only on rare or large trees, run here directly on small ones. */
#include "harness/judge/checks/all.h"
#include "solver/path/full_table.h"

enum { TABLED_SIZE = 150, NEAR_SIZE = 60 };

/* The tree's weights serve as a row, whatever its shape. */
ab_verdict ab_check_full_table(ab_trial *trial) {
  if (!ab_is_selftest_of(trial, "path", TABLED_SIZE))
    return AB_SKIP;
  ab_random random = ab_trial_random(trial);
  const ab_tree *tree = trial->tree;
  const bool with_leaves = ab_random_one_in(&random, 2);
  ab_cost alone[TABLED_SIZE];
  int order[TABLED_SIZE];
  for (int v = 0; v < tree->n; v++)
    alone[v] = with_leaves ? tree->weight[v] / (1 + ab_random_below(&random, 3)) : 0;
  const ab_row row = {tree->weight, alone, tree->n};
  const ab_cost *table = NULL;
  ab_cost by_rows = 0;
  ab_cost by_table = 0;
  if (ab_interval_order(row, &(ab_budget){0}, order, &by_rows) != AB_OK ||
      ab_full_table_create(trial->pool, row, &(ab_budget){0}, &table, &by_table) != AB_OK)
    return AB_ERROR;
  if (by_rows == by_table)
    return AB_PASS;
  ab_trial_expected(trial, "%lld units for the weights in a row, as the rows find",
                    (long long)by_rows);
  return ab_trial_observed(trial, "%lld from the full table", (long long)by_table);
}

/* Its weights are rounded up, so what it finds fits its horizon. No front of a few vertices is cut.
 */
ab_verdict ab_check_cut_fronts(ab_trial *trial) {
  enum { NEVER_CUT = 4 };
  const ab_cost asked = trial->cost - trial->cost / 8 * (trial->tree->n > NEVER_CUT);
  if (!ab_is_selftest_of(trial, "auto", NEAR_SIZE) || asked < 1)
    return AB_SKIP;
  const ab_problem problem = {trial->pool, trial->tree, .budget = &(ab_budget){0}};
  int *order = NULL;
  ab_cost cost = 0;
  if (ab_solve_near(&problem, asked, &order) != AB_OK ||
      (order && ab_replayed_cost(trial->tree, order, &cost) != AB_OK))
    return AB_ERROR;
  if (order ? cost <= asked + asked / 8 : trial->tree->n > NEVER_CUT)
    return order ? AB_PASS : AB_SKIP;
  ab_trial_expected(trial, "a strategy within an eighth of %s from a run with cut fronts",
                    ab_trial_cost(trial, asked).text);
  return ab_trial_observed(trial, "it finds %s", order ? ab_trial_cost(trial, cost).text : "none");
}
