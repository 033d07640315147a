/* What any subject says: its strategy, its cost, its bound. */
#include "harness/judge/checks/all.h"

#include "harness/subjects/function.h"

#include <stdlib.h>
#include <string.h>

static const char *name_of(const ab_trial *trial, int v) {
  return trial->instance->name[v];
}

static ab_verdict describe_fault(const ab_trial *trial, const ab_replay *replay) {
  const char *form = replay == trial->replays ? "the search tree" : "the sequences";
  const bool reached = replay->fault != AB_REPLAY_AMBIGUOUS;
  char when[80] = "at the start";
  if (replay->last_query != AB_NONE)
    ab_format_line(when, sizeof when, "after the query to %.40s",
                   name_of(trial, replay->last_query));
  ab_trial_show_run(trial, replay, replay->target, reached ? replay->last_query : AB_NONE);
  ab_trial_expected(trial, "target %.60s is found", name_of(trial, replay->target));
  if (replay->fault == AB_REPLAY_STUCK)
    return ab_trial_observed(trial, "%s, there is no next step in %s", when, form);
  if (replay->fault == AB_REPLAY_OUTSIDE)
    return ab_trial_observed(trial, "%s, %.40s comes next in %s but is no candidate", when,
                             name_of(trial, replay->culprit), form);
  return ab_trial_observed(trial, "%s, both %.40s and %.40s come next for the same reply", when,
                           name_of(trial, replay->target), name_of(trial, replay->culprit));
}

ab_verdict ab_check_valid(ab_trial *trial) {
  if (trial->response.misses_target) {
    ab_trial_expected(trial, "every target is found");
    return ab_trial_observed(trial, "%s", trial->response.complaint.message);
  }
  if (!trial->worst)
    return trial->response.is_no_strategy ? AB_PASS : AB_SKIP;
  if (trial->worst->fault)
    return describe_fault(trial, trial->worst);
  const bool knows_model =
      !ab_subject_is(trial->subject, AB_SOLVER) || trial->subject->scope.has_model;
  const bool *blocked = knows_model ? trial->instance->blocked : NULL;
  for (int form = 0; form < 2 && blocked; form++) {
    const ab_replay *replay = &trial->replays[form];
    for (int v = 0; v < trial->tree->n && replay->previous; v++)
      if (blocked[v] && replay->source[v] != AB_NONE) {
        ab_trial_show_run(trial, replay, v, v);
        ab_trial_expected(trial, "only queries that the %s model allows",
                          ab_model_name(trial->instance->model));
        return ab_trial_observed(trial, "a query to %.60s", name_of(trial, v));
      }
  }
  return AB_PASS;
}

static void show_costliest(const ab_trial *trial) {
  const ab_replay *replay = trial->worst;
  if (replay)
    ab_trial_show_run(trial, replay, replay->target, ab_replay_last_query(replay, replay->target));
}

/* A strategy file may speak of the weights as they were written. Any cost in those is within this
 * many units of the same cost in the rounded ones. */
static ab_cost rounding_slack(const ab_trial *trial) {
  return ab_subject_is(trial->subject, AB_STRATEGY_FILE)
             ? AB_MAX(trial->instance->rounded_weights, trial->subject->rounded_weights)
             : 0;
}

static bool claim_is_within_rounding(const ab_trial *trial) {
  const ab_strategy *strategy = &trial->response.result.strategy;
  const ab_cost slack = rounding_slack(trial);
  return slack && (!strategy->cost_fault || strategy->cost_was_rounded) &&
         llabs(strategy->cost - trial->worst->cost) <= slack;
}

static ab_cost sum_of_weights(const ab_tree *tree) {
  ab_cost sum = 0;
  for (int v = 0; v < tree->n; v++)
    sum += tree->weight[v];
  return sum;
}

/* With no strategy to replay, all that can be asked is that some strategy is that cheap, and that
 * it queries nothing twice. A cost that is too high for the claim as well is left to `bound`. */
static ab_verdict judge_bare_cost(ab_trial *trial) {
  const char *fault = trial->response.result.strategy.cost_fault;
  const ab_cost most = sum_of_weights(ab_function_tree(trial->subject, trial->instance));
  if (!fault && trial->cost > most && ab_check_bound(trial) != AB_FAILED) {
    ab_trial_expected(trial, "a cost of at most %s, the sum of all weights",
                      ab_trial_cost(trial, most).text);
    return ab_trial_observed(trial, "a claim of %s", ab_trial_cost(trial, trial->cost).text);
  }
  if (!fault && trial->cost >= trial->truth.lower)
    return trial->cost >= trial->truth.upper ? AB_PASS : AB_INCONCLUSIVE;
  ab_trial_expected(trial, "a cost of at least %s, as no strategy is cheaper",
                    ab_trial_cost(trial, trial->truth.lower).text);
  return fault ? ab_trial_observed(trial, "%s", fault)
               : ab_trial_observed(trial, "a claim of %s", ab_trial_cost(trial, trial->cost).text);
}

ab_verdict ab_check_cost(ab_trial *trial) {
  const ab_strategy *strategy = &trial->response.result.strategy;
  /* Each target may have met the strategy that suits it, so even the optimum is no limit. */
  if (trial->response.is_no_strategy)
    return AB_SKIP;
  if (!trial->worst)
    return judge_bare_cost(trial);
  const ab_cost replayed = trial->worst->cost;
  if (strategy->cost == AB_UNKNOWN && !strategy->cost_fault)
    return AB_SKIP;
  if (claim_is_within_rounding(trial))
    return AB_PASS;
  if (!strategy->cost_fault &&
      (strategy->cost == replayed || (strategy->cost_is_ceiling && strategy->cost > replayed)))
    return AB_PASS;
  show_costliest(trial);
  ab_trial_expected(trial, "a claim of %s, the replayed cost", ab_trial_cost(trial, replayed).text);
  if (strategy->cost_fault)
    return ab_trial_observed(trial, "%s", strategy->cost_fault);
  return ab_trial_observed(trial, "a claim of %s", ab_trial_cost(trial, strategy->cost).text);
}

ab_verdict ab_judge_bound(const ab_trial *trial, ab_bound bound) {
  const ab_verdict verdict =
      ab_trial_within(trial, (trial->cost - bound.extra) * bound.ratio.den, bound.ratio.num);
  if (verdict != AB_FAILED)
    return verdict;
  const ab_cost best = trial->truth.upper;
  const ab_cost slack = rounding_slack(trial);
  if (slack && (trial->cost - slack - bound.extra) * bound.ratio.den <=
                   (ab_wide)(best + slack) * bound.ratio.num)
    return AB_INCONCLUSIVE;
  const ab_cost most = (ab_cost)((ab_wide)best * bound.ratio.num / bound.ratio.den + bound.extra);
  show_costliest(trial);
  ab_trial_expected(trial, "cost at most %s, as another strategy costs %s",
                    ab_trial_cost(trial, most).text, ab_trial_cost(trial, best).text);
  return ab_trial_observed(trial, "cost %s", ab_trial_cost(trial, trial->cost).text);
}

static ab_verdict judge_formula(const ab_trial *trial) {
  const ab_allowed_cost *allowed = &trial->allowed;
  if (trial->cost <= allowed->surely_allowed)
    return AB_PASS;
  if (trial->cost <= allowed->perhaps_allowed || rounding_slack(trial))
    return AB_INCONCLUSIVE;
  show_costliest(trial);
  if (allowed->perhaps_allowed < 0)
    ab_trial_expected(trial, "a cost below 0, by the claim");
  else
    ab_trial_expected(trial, "cost at most %s by the claim, as the optimum is %s%s",
                      ab_trial_cost(trial, allowed->perhaps_allowed).text,
                      trial->truth.lower < trial->truth.upper ? "at most " : "",
                      ab_trial_cost(trial, trial->truth.upper).text);
  return ab_trial_observed(trial, "cost %s", ab_trial_cost(trial, trial->cost).text);
}

ab_verdict ab_check_bound(ab_trial *trial) {
  const bool is_formula = trial->subject->claim.kind == AB_CLAIM_FORMULA;
  if (!trial->bound.ratio.den && !is_formula)
    return AB_SKIP;
  const ab_verdict verdict =
      is_formula ? judge_formula(trial) : ab_judge_bound(trial, trial->bound);
  /* A stopped algorithm has said that it may have missed its bound. */
  return verdict == AB_FAILED && trial->response.result.solution.stopped ? AB_INCONCLUSIVE
                                                                         : verdict;
}

ab_verdict ab_judge_lower_bound(const ab_trial *trial, ab_cost claimed) {
  const ab_verdict verdict = ab_trial_within(trial, claimed, 1);
  if (verdict != AB_FAILED)
    return verdict;
  ab_trial_expected(trial, "a lower bound of at most %s, the cost of a replayed strategy",
                    ab_trial_cost(trial, trial->truth.upper).text);
  return ab_trial_observed(trial, "a lower bound of %s", ab_trial_cost(trial, claimed).text);
}

static ab_verdict judge_stated_bound(const ab_trial *trial) {
  const ab_strategy *strategy = &trial->response.result.strategy;
  const ab_cost stated = strategy->stated.lower_bound;
  if (strategy->stated.bound_is_malformed) {
    ab_trial_expected(trial, "a number or null under 'lower_bound'");
    return ab_trial_observed(trial, "something else");
  }
  if (stated == AB_UNKNOWN)
    return AB_SKIP;
  const ab_verdict verdict = ab_judge_lower_bound(trial, stated);
  return verdict == AB_FAILED && stated - rounding_slack(trial) <= trial->truth.upper
             ? AB_INCONCLUSIVE
             : verdict;
}

ab_verdict ab_check_lower_bound(ab_trial *trial) {
  const ab_cost claimed = trial->response.result.strategy.lower_bound;
  if (claimed != AB_UNKNOWN)
    return ab_judge_lower_bound(trial, claimed);
  return trial->subject->claim.certified ? judge_stated_bound(trial) : AB_SKIP;
}

/* A built-in algorithm that is exact says so by a lower bound that meets its cost. */
static ab_verdict judge_own_bound(const ab_trial *trial) {
  const ab_cost bound = trial->response.result.strategy.lower_bound;
  if (bound >= trial->cost)
    return AB_PASS;
  ab_trial_expected(trial, "a lower bound that meets the cost, %s",
                    ab_trial_cost(trial, trial->cost).text);
  return ab_trial_observed(trial, "a lower bound of %s", ab_trial_cost(trial, bound).text);
}

ab_verdict ab_check_optimal(ab_trial *trial) {
  const ab_algorithm *algorithm = trial->subject->algorithm;
  if (algorithm && algorithm->claim == AB_CLAIM_EXACT && !trial->response.result.solution.stopped)
    return judge_own_bound(trial);
  const ab_strategy *strategy = &trial->response.result.strategy;
  if (!trial->subject->claim.certified)
    return AB_SKIP;
  if (!strategy->stated.optimal_is_malformed)
    return strategy->stated.optimal ? ab_judge_bound(trial, (ab_bound){{1, 1}, 0}) : AB_SKIP;
  ab_trial_expected(trial, "true, false or null under 'optimal'");
  return ab_trial_observed(trial, "something else");
}

ab_verdict ab_check_agree(ab_trial *trial) {
  const ab_replay *replays = trial->replays;
  if (!replays[0].previous || !replays[1].previous)
    return AB_SKIP;
  for (int v = 0; v < trial->tree->n; v++)
    if (replays[0].previous[v] != replays[1].previous[v]) {
      ab_trial_show_run(trial, &replays[1], v, ab_replay_last_query(&replays[1], v));
      ab_trial_expected(trial, "the search tree and the sequences ask the same queries");
      return ab_trial_observed(trial, "they differ for target %.60s", name_of(trial, v));
    }
  return AB_PASS;
}

static ab_status check_certificate(const ab_trial *trial, ab_error *error) {
  const ab_result *result = &trial->response.result;
  ab_text file = {.pool = trial->pool};
  ab_certified certified;
  AB_TRY(ab_certificate_write(trial->instance, &result->strategy, &result->proof, &file));
  return ab_certificate_check(trial->pool, &file, &(ab_budget){0}, &certified, error);
}

/* A user's proof goes through a file, so a thorough trial's does too. */
static ab_status check_proof(const ab_trial *trial, ab_cost *proved, ab_error *error) {
  av_proof proof = trial->response.result.proof;
  ab_text file = {.pool = trial->pool};
  if (trial->thorough) {
    AB_TRY(ab_proof_write(trial->instance, &proof, &file));
    const char *text = ab_text_string(&file);
    AB_TRY(ab_proof_read(trial->pool, trial->instance, "proof", text, strlen(text), &proof, error));
    AB_TRY(check_certificate(trial, error));
  }
  return ab_proof_check(trial->tree, &proof, "proof", proved, error);
}

ab_verdict ab_check_proof(ab_trial *trial) {
  const ab_algorithm *algorithm = trial->subject->algorithm;
  if (!algorithm || !algorithm->solve_and_prove || algorithm->claim != AB_CLAIM_EXACT)
    return AB_SKIP;
  const ab_cost claimed = trial->response.result.strategy.lower_bound;
  ab_cost proved = 0;
  ab_error error;
  const ab_status status = check_proof(trial, &proved, &error);
  if (status == AB_NO_MEMORY)
    return AB_ERROR;
  if (status == AB_OK && proved == claimed)
    return AB_PASS;
  ab_trial_expected(trial, "a proof of the lower bound %s", ab_trial_cost(trial, claimed).text);
  if (status != AB_OK)
    return ab_trial_observed(trial, "%s", error.message);
  return ab_trial_observed(trial, "a proof of %s", ab_trial_cost(trial, proved).text);
}
