/* The oracle's rounded bounds. They are needed only where the optimum is unknown, so they are tried
 * here on purpose where it is known. */
#include "harness/judge/checks/all.h"
#include "harness/judge/checks/spoiling.h"
#include "oracle/profile/bound.h"
#include "oracle/profile/relaxed.h"

#include <string.h>

enum { LARGEST_RELAXED = 60, SURELY_CLOSE = 12 };

/* What a proof shows after it was written out and read back; AB_UNKNOWN if it is rejected. */
static ab_status recheck(const ab_trial *trial, const ab_proof *proof, ab_cost *shown) {
  ab_text file = {.pool = trial->pool};
  ab_proof read;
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

static ab_verdict judge_proof(const ab_trial *trial, ab_proof proof, ab_cost least,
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
    return trial->tree->n <= AB_SPOILT_SIZE && proof.rule ? ab_spoil_proof(trial, &proof, random)
                                                          : AB_PASS;
  }
  ab_trial_expected(trial, "a rounded bound from %lld to %lld units, and a proof of just that",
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
  ab_proof proof;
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
