/* The runs of the DP: their schedules, their refusals, and the bound that rests on them. */
#include "harness/judge/checks/all.h"
#include "harness/judge/checks/schedule_search.h"
#include "solver/qptas/profile_dp.h"

ab_verdict ab_check_schedule(ab_trial *trial) {
  const ab_trace *trace = ab_trial_trace(trial);
  ab_verdict verdict = AB_SKIP;
  for (int i = 0; i < trace->runs.count; i++) {
    const ab_dp_run *run = &trace->runs.at[i];
    const char *fault = NULL;
    int v = 0;
    if (!run->start)
      continue;
    if (ab_schedule_fault(run, &fault, &v) != AB_OK)
      return AB_ERROR;
    verdict = AB_PASS;
    if (!fault)
      continue;
    ab_trial_expected(trial, "a schedule that meets every constraint of the DP");
    return ab_trial_observed(trial, "with L = %lld and a = %lld, a job of %lld slots at %lld: %s",
                             (long long)run->boxes, (long long)run->box, (long long)run->slots[v],
                             (long long)run->start[v], fault);
  }
  return verdict;
}

/* The ladder soon has a good strategy, and then asks only what is rightly refused. So the DP is
 * also asked for a schedule that just fits, with whole fronts or with merged ones. */
static ab_verdict ask_for_the_optimum(const ab_trial *trial) {
  enum { LARGEST_WHOLE = 20, LARGEST_ASKED = 1000 };
  const ab_tree *tree = trial->tree;
  if (tree->n > LARGEST_ASKED || ab_trial_trace(trial)->c ||
      ab_truth_optimum(&trial->truth) == AB_UNKNOWN)
    return AB_SKIP;
  ab_random random = ab_trial_random(trial);
  const int width = (tree->n > LARGEST_WHOLE) + ab_random_below(&random, 4);
  const ab_profile_problem problem = {.tree = tree,
                                      .slots = tree->weight,
                                      .horizon = trial->truth.upper,
                                      .cap = 0,
                                      .urgency = 4,
                                      .width = width};
  int64_t start[LARGEST_ASKED];
  bool feasible = false;
  const ab_status status =
      ab_profile_dp(&problem, &(ab_budget){.work_limit = AB_WORK_SECOND / 10}, &feasible, start);
  if (status != AB_OK || feasible)
    return status == AB_NO_MEMORY ? AB_ERROR : feasible ? AB_PASS : AB_SKIP;
  ab_trial_expected(trial, "a schedule as long as the optimum, %s",
                    ab_trial_cost(trial, trial->truth.upper).text);
  return ab_trial_observed(trial, "the profile DP finds none, with fronts merged to %d (0: whole)",
                           width);
}

ab_verdict ab_check_infeasible(ab_trial *trial) {
  const ab_trace *trace = ab_trial_trace(trial);
  ab_verdict verdict = ask_for_the_optimum(trial);
  for (int i = 0; i < trace->runs.count && verdict <= AB_PASS; i++) {
    const ab_dp_run *run = &trace->runs.at[i];
    bool found = false;
    if (run->start)
      continue;
    ab_status status = run->every_start ? ab_search_all_starts(run, &found) : AB_LIMIT;
    if (status == AB_LIMIT)
      status = ab_search_back_to_back(run, &found);
    if (status == AB_NO_MEMORY)
      return AB_ERROR;
    if (status == AB_LIMIT)
      continue;
    verdict = AB_PASS;
    if (!found)
      continue;
    ab_trial_expected(trial, "no schedule where the DP says that there is none");
    return ab_trial_observed(trial, "a search finds one with L = %lld and a = %lld",
                             (long long)run->boxes, (long long)run->box);
  }
  return verdict;
}

/* Jobs that cost less than B together fit in the horizon, if each is the most slots that stay under
 * its weight on a scale that takes B - 1 to one slot past the horizon. With no more slots than
 * units, the finest grid is exact. */
static bool rounds_down(const ab_dp_run *run) {
  const ab_wide horizon = (ab_wide)run->boxes * run->box;
  for (int v = 0; v < run->tree.n; v++) {
    const ab_wide scaled = run->tree.weight[v] * (horizon + 1);
    const ab_wide taken = (ab_wide)run->slots[v] * (run->bound - 1);
    if ((run->slots[v] && taken >= scaled) || taken + run->bound - 1 < scaled)
      return false;
  }
  return !run->heavy && horizon < run->bound;
}

ab_verdict ab_check_certificate(ab_trial *trial) {
  const ab_trace *trace = ab_trial_trace(trial);
  const ab_cost claimed = trial->response.result.solution.lower_bound;
  ab_cost earned = ab_heaviest_star(trial->tree);
  /* The whole construction has a bound of its own, which `infeasible_box` judges. */
  if (trace->c)
    return AB_SKIP;
  for (int i = 0; i < trace->runs.count; i++)
    if (!trace->runs.at[i].start && rounds_down(&trace->runs.at[i]))
      earned = AB_MAX(earned, trace->runs.at[i].bound);
  const ab_ratio ratio = ab_one_plus(ab_subject_parameters(trial->subject).eps);
  if (claimed > earned) {
    ab_trial_expected(trial, "a bound of at most %s, from M and the infeasible round-down runs",
                      ab_trial_cost(trial, earned).text);
    return ab_trial_observed(trial, "a lower bound of %s", ab_trial_cost(trial, claimed).text);
  }
  if (trial->response.result.solution.stopped || ab_within_ratio(trial->cost, ratio, claimed))
    return AB_PASS;
  ab_trial_expected(trial, "a cost within 1 + eps of its own lower bound, %s",
                    ab_trial_cost(trial, claimed).text);
  return ab_trial_observed(trial, "cost %s", ab_trial_cost(trial, trial->cost).text);
}
