/* The oracle's rounded bounds and its method for hubs. They are needed only where the optimum is
 * unknown, so they are tried here on purpose where it is known. */
#include "harness/judge/checks/all.h"
#include "harness/selftest/corruption.h"
#include "harness/selftest/pruning.h"
#include "oracle/hub/hub.h"
#include "oracle/profile/bound.h"
#include "oracle/profile/relaxed.h"

#include <string.h>

enum { LARGEST_RELAXED = 60, SURELY_CLOSE = 12 };

/* What a proof shows after it was written out and read back; AB_UNKNOWN if it is rejected. */
static ab_status recheck(const ab_trial *trial, const av_proof *proof, ab_cost *shown) {
  ab_text file = {.pool = trial->pool};
  av_proof read;
  ab_error ignored;
  AB_TRY(ab_proof_write(trial->instance, proof, &file));
  const char *text = ab_text_string(&file);
  ab_status status =
      ab_proof_read(trial->pool, trial->instance, "", text, strlen(text), &read, &ignored);
  if (status == AB_OK)
    status = ab_proof_check(trial->tree, &read, "", shown, &ignored);
  *shown = status == AB_OK ? *shown : AB_UNKNOWN;
  return status == AB_NO_MEMORY ? status : AB_OK;
}

static ab_verdict judge_proof(const ab_trial *trial, av_proof proof, ab_cost least,
                              ab_random *random) {
  const ab_cost claimed = proof.bound;
  ab_cost shown = 0;
  ab_cost overstated = AB_UNKNOWN;
  if (recheck(trial, &proof, &shown) != AB_OK)
    return AB_ERROR;
  proof.bound++;
  if (proof.rule && recheck(trial, &proof, &overstated) != AB_OK)
    return AB_ERROR;
  if (shown == claimed && overstated == AB_UNKNOWN && claimed >= least &&
      claimed <= trial->truth.upper) {
    proof.bound = claimed;
    return trial->thorough && trial->tree->n <= AB_CORRUPTED_SIZE && proof.rule
               ? ab_corrupt_proof(trial, &proof, random)
               : AB_PASS;
  }
  ab_trial_expected(trial, "a bound from %lld to %lld units, and a proof of just that",
                    (long long)least, (long long)trial->truth.upper);
  return ab_trial_observed(
      trial, "%lld at unit %lld and width %d; the checker takes %lld and %lld (-1: no)",
      (long long)claimed, (long long)proof.unit, proof.width, (long long)shown,
      (long long)overstated);
}

ab_verdict ab_check_relaxation(ab_trial *trial) {
  const ab_cost optimum = ab_truth_optimum(&trial->truth);
  const int n = trial->tree->n;
  if (!trial->thorough || trial->subject->algorithm != ab_algorithm_find("exact") ||
      optimum == AB_UNKNOWN || n > LARGEST_RELAXED)
    return AB_SKIP;
  ab_random random = ab_random_stream((uint64_t)optimum, (uint64_t)n);
  const ab_cost unit = ab_ceil_div(optimum + 1, 4 + ab_random_below(&random, 80));
  const int horizon = (int)(optimum / unit) + ab_random_below(&random, 20);
  const int width = 1 << ab_random_below(&random, 6);
  const bool small = n <= SURELY_CLOSE;
  ab_budget brief = {.work_limit = small ? AB_WORK_SECOND / 10 : 20000LL * n};
  av_proof proof;
  if (ab_relaxed_pass(trial->pool, trial->tree, (ab_relaxation){unit, horizon, width, 4},
                      &(ab_budget){0}, &proof) != AB_OK)
    return AB_ERROR;
  /* Without merging, only rounding loses: less than a unit for each query. */
  const ab_verdict verdict = judge_proof(
      trial, proof,
      proof.groups.count > 1 ? 0 : optimum - (ab_cost)AB_MIN((ab_wide)(unit - 1) * n, optimum),
      &random);
  if (verdict != AB_PASS)
    return verdict;
  return ab_relaxed_bound(trial->pool, trial->tree, optimum, (ab_ratio){11, 10}, &brief, &proof) ==
                 AB_OK
             ? judge_proof(trial, proof, small ? ab_ceil_div((ab_wide)optimum * 10, 11) : 0,
                           &random)
             : AB_ERROR;
}

static ab_verdict judge_hub(const ab_trial *trial, int hub, ab_ratio enough, ab_budget budget,
                            ab_random *random) {
  const ab_cost optimum = ab_truth_optimum(&trial->truth);
  const int n = trial->tree->n;
  ab_exact found = {.order = AB_NEW(trial->pool, int, n)};
  ab_cost replayed = 0;
  for (int v = 0; found.order && v < n; v++)
    found.order[v] = v;
  if (!found.order || ab_replayed_cost(trial->tree, found.order, &found.cost) != AB_OK ||
      ab_hub_solve(trial->pool, trial->tree, hub, enough, &budget, &found) != AB_OK ||
      ab_replayed_cost(trial->tree, found.order, &replayed) != AB_OK)
    return AB_ERROR;
  if (replayed != found.cost || found.lower_bound > optimum ||
      found.proof.bound != found.lower_bound ||
      ((!budget.exhausted || (n <= SURELY_CLOSE && budget.work_limit >= AB_WORK_SECOND / 100)) &&
       !ab_within_ratio(found.cost, enough, found.lower_bound))) {
    ab_trial_expected(trial, "the method for hubs comes within %s of %lld units",
                      ab_format_ratio(enough).text, (long long)optimum);
    return ab_trial_observed(trial, "it says %lld to %lld, and its strategy costs %lld",
                             (long long)found.lower_bound, (long long)found.cost,
                             (long long)replayed);
  }
  /* The rule is exact, so its prices serve for any bound up to the optimum. */
  if (found.proof.rule)
    found.proof.bound = optimum;
  return found.proof.rule ? judge_proof(trial, found.proof, optimum, random) : AB_PASS;
}

ab_verdict ab_check_hub_method(ab_trial *trial) {
  const ab_cost optimum = ab_truth_optimum(&trial->truth);
  const int n = trial->tree->n;
  if (trial->subject->algorithm != ab_algorithm_find("exact") || optimum == AB_UNKNOWN ||
      trial->instance->model != AB_MODEL_EDGE || n > LARGEST_RELAXED)
    return AB_SKIP;
  ab_random random = ab_random_stream((uint64_t)optimum, (uint64_t)n);
  const int hub = ab_find_hub(trial->tree, 0);
  if (hub == AB_NONE) {
    ab_trial_expected(trial, "a tree of the edge model has a hub");
    return ab_trial_observed(trial, "none is found");
  }
  ab_verdict verdict = judge_hub(trial, hub, (ab_ratio){1, 1},
                                 (ab_budget){.work_limit = AB_WORK_SECOND / 10}, &random);
  if (verdict == AB_PASS)
    verdict = ab_judge_pruning(trial, &random);
  if (verdict != AB_PASS || !trial->thorough)
    return verdict;
  return judge_hub(trial, 2 * ab_random_below(&random, trial->instance->user.n), (ab_ratio){11, 10},
                   (ab_budget){.work_limit = 1 << ab_random_below(&random, 24)}, &random);
}
