/* The oracle under limits that a suite seldom reaches, and on two threads. */
#include "harness/judge/checks/all.h"
#include "oracle/oracle.h"

enum { STARVED_SIZE = 200, FIRST_SHARED = 2000, LAST_SHARED = 10000 };

static ab_verdict run_within(const ab_trial *trial, ab_budget budget, ab_exact *exact) {
  const ab_exact_goal goal = {.start = trial->response.result.solution.order};
  ab_cost shown = AB_UNKNOWN;
  ab_cost replayed = 0;
  ab_error ignored;
  if (ab_oracle_solve(trial->pool, trial->tree, goal, &budget, exact) != AB_OK ||
      ab_proof_check(trial->tree, &exact->proof, "", &shown, &ignored) == AB_NO_MEMORY ||
      ab_replayed_cost(trial->tree, exact->order, &replayed) != AB_OK)
    return AB_ERROR;
  if (shown == exact->lower_bound && replayed == exact->cost && replayed <= trial->cost &&
      shown >= ab_heaviest_star(trial->tree) && shown <= trial->truth.upper)
    return AB_PASS;
  ab_trial_expected(trial, "true bounds with %lld units of work and %zu bytes (0: plenty)",
                    (long long)budget.work_limit, budget.memory_limit);
  return ab_trial_observed(trial, "it says %lld to %lld units, and shows %lld to %lld",
                           (long long)exact->lower_bound, (long long)exact->cost, (long long)shown,
                           (long long)replayed);
}

static ab_verdict compare_jobs(const ab_trial *trial) {
  ab_exact found[2];
  for (int jobs = 1; jobs <= 2; jobs++) {
    const ab_verdict verdict = run_within(
        trial, (ab_budget){.work_limit = AB_WORK_SECOND / 40, .jobs = jobs}, &found[jobs - 1]);
    if (verdict != AB_PASS)
      return verdict;
  }
  if (found[0].cost == found[1].cost && found[0].lower_bound == found[1].lower_bound)
    return AB_PASS;
  ab_trial_expected(trial, "%lld to %lld units from two jobs, as from one",
                    (long long)found[0].lower_bound, (long long)found[0].cost);
  return ab_trial_observed(trial, "%lld to %lld", (long long)found[1].lower_bound,
                           (long long)found[1].cost);
}

/* The greedy strategy is a start that leaves something to find. */
ab_verdict ab_check_oracle_limits(ab_trial *trial) {
  const int n = trial->tree->n;
  if (trial->subject->algorithm != ab_algorithm_find("greedy"))
    return AB_SKIP;
  if (n >= FIRST_SHARED && n <= LAST_SHARED)
    return compare_jobs(trial);
  if (!trial->thorough || n > STARVED_SIZE)
    return AB_SKIP;
  ab_random random = ab_trial_random(trial);
  const int limit = 1 << ab_random_below(&random, 18);
  ab_exact exact;
  return run_within(trial,
                    ab_random_one_in(&random, 2)
                        ? (ab_budget){.work_limit = limit}
                        : (ab_budget){AB_WORK_SECOND / 200, .memory_limit = (size_t)limit},
                    &exact);
}
