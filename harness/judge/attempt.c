#include "harness/judge/attempt.h"

#include "harness/process/death.h"
#include "harness/solve/portfolio.h"
#include "harness/subjects/function.h"
#include "oracle/exact/exact.h"

#include <float.h>
#include <stdio.h>
#include <string.h>

typedef struct {
  const ab_instance *instance;
  const ab_subject *subject;
  const ab_truth *truth;
  const ab_judge_options *options;
} job;

typedef struct {
  ab_status status;
  ab_error error;
  ab_truth truth;
  ab_outcome outcome;
} job_result;

double ab_judge_patience(const ab_instance *instance, const ab_subject *subject) {
  /* An exact subject runs five more times in the metamorphic checks. */
  const int runs = subject->claim.kind == AB_CLAIM_EXACT ? 6 : 1;
  return (runs + 1) * ab_subject_timeout(subject, instance) + 5 + instance->tree.n / 10000.0;
}

double ab_judge_oracle_patience(const ab_instance *instance, const ab_judge_options *options) {
  enum { SOLVED_AT_ONCE = 12 };
  if (instance->tree.n <= SOLVED_AT_ONCE)
    return 5;
  return 30 + instance->tree.n / 10000.0 +
         (options->deadline > 0 ? 2 * AB_MAX(options->deadline - ab_now(), 0) : 0) +
         30.0 * (double)options->oracle_work / AB_WORK_SECOND;
}

/* `death` is an answer if the work came back, and `result` is then set. */
static ab_status isolate(const ab_isolated_call *call, job_result *result, ab_death *death,
                         ab_error *error) {
  ab_pool scratch = {0};
  ab_process process;
  death->ending = AB_ANSWERED;
  const ab_status status = ab_process_isolate(&scratch, call, result, &process, error);
  if (status == AB_OK && !ab_process_succeeded(&process))
    ab_describe_death(&process, &(ab_command){.timeout = call->timeout}, death);
  return ab_pool_finish(&scratch, status);
}

static ab_status find_truth(const ab_instance *instance, const ab_judge_options *options,
                            ab_truth *truth) {
  ab_budget budget = {options->oracle_work, options->deadline, .interrupt = options->interrupt,
                      .jobs = options->jobs};
  AB_TRY(ab_truth_find(&instance->tree, options->quick, &budget, truth));
  if (options->known_optimum)
    ab_truth_settle(truth, "the tree was made to cost", options->known_optimum);
  return AB_OK;
}

static void find_truth_apart(const void *context, void *result) {
  const job *j = context;
  job_result *r = result;
  r->status = find_truth(j->instance, j->options, &r->truth);
}

ab_status ab_judge_truth(const ab_instance *instance, const ab_judge_options *options,
                         ab_truth *truth, ab_error *error) {
  if (!options->isolated)
    return find_truth(instance, options, truth);
  const job j = {.instance = instance, .options = options};
  const ab_isolated_call call = {.work = find_truth_apart,
                                 .context = &j,
                                 .result_size = offsetof(job_result, outcome),
                                 .timeout = ab_judge_oracle_patience(instance, options),
                                 .interrupt = options->interrupt};
  job_result result;
  ab_death death;
  AB_TRY(isolate(&call, &result, &death, error));
  if (death.ending == AB_ANSWERED) {
    *truth = result.truth;
    return result.status;
  }
  *truth = (ab_truth){.upper = AB_COST_LIMIT};
  if (death.ending != AB_NO_ANSWER)
    ab_format_line(truth->fault, sizeof truth->fault, "the oracle: %s", death.complaint.message);
  return AB_OK;
}

/* Returns the bound at the cheapest known cost, for display; it is not above 0 if there is none. */
static double set_bound(ab_trial *trial) {
  const ab_subject *subject = trial->subject;
  const ab_result *result = &trial->response.result;
  const ab_parameters parameters = ab_subject_parameters(subject);
  const double best = (double)trial->truth.upper;
  trial->bound = ab_claim_bound(subject->claim, trial->tree, &parameters, &result->solution.trace,
                                &result->strategy);
  if (subject->claim.kind != AB_CLAIM_FORMULA)
    return trial->bound.ratio.den
               ? ab_quotient(trial->bound.ratio.num, trial->bound.ratio.den) * best +
                     (double)trial->bound.extra
               : 0;
  ab_formula formula;
  ab_subject_formula(subject, &formula);
  ab_facts facts = ab_subject_facts(subject, &formula, trial->instance);
  facts.least_opt = trial->truth.lower;
  facts.value[AB_OPT] = trial->truth.upper;
  trial->allowed = ab_formula_evaluate(&formula, &facts);
  return trial->allowed.trouble ? 0 : ab_formula_estimate(&formula, &facts, best);
}

static void note_costliest_run(const ab_replay *replay, ab_outcome *outcome) {
  int count = 1;
  int q = ab_replay_last_query(replay, outcome->costliest[0] = replay->target);
  for (; q != AB_NONE && count < AB_SHOWN_QUERIES; q = replay->previous[q])
    outcome->costliest[count++] = q;
  outcome->costliest_count = q == AB_NONE ? count : 0;
}

void ab_judge_trial(ab_trial *trial, const ab_truth *truth, ab_outcome *outcome) {
  const ab_result *result = &trial->response.result;
  ab_cost proved = 0;
  ab_error ignored;
  trial->truth = *truth;
  /* A subject's own strategy and proof count once they have been verified. */
  if (!ab_proof_is_empty(&result->proof) && truth->lower < result->strategy.lower_bound &&
      ab_proof_check(trial->tree, &result->proof, "", &proved, &ignored) == AB_OK)
    trial->truth.lower = AB_MAX(truth->lower, proved);
  if (trial->cost != AB_UNKNOWN && trial->worst)
    trial->truth.upper = AB_MIN(truth->upper, trial->cost);
  const double allowed = trial->cost == AB_UNKNOWN ? 0 : set_bound(trial);
  ab_outcome_reset(outcome);
  outcome->cost = trial->cost;
  if (ab_trial_is_valid(trial) && trial->cost == trial->worst->cost)
    note_costliest_run(trial->worst, outcome);
  ab_wide total = 0;
  if (trial->thorough && ab_trial_is_valid(trial) &&
      ab_instance_total(trial->instance, trial->worst->previous, trial->worst->source, &total) ==
          AB_OK)
    outcome->mean_cost = ab_instance_mean(trial->instance, total);
  outcome->claimed_lower_bound = result->strategy.lower_bound;
  outcome->lower = trial->truth.lower;
  outcome->upper = trial->truth.upper;
  outcome->seconds = trial->response.seconds;
  outcome->cpu_seconds = trial->response.cpu_seconds;
  outcome->work = trial->response.work;
  outcome->peak_kb = trial->response.peak_kb;
  outcome->stopped = result->solution.stopped || trial->response.ending == AB_NO_ANSWER;
  if (trial->bound.ratio.den)
    outcome->bound = ab_quotient(trial->bound.ratio.num, trial->bound.ratio.den) +
                     (double)trial->bound.extra / (double)AB_MAX(outcome->upper, 1);
  else if (allowed > 0 && allowed < DBL_MAX && outcome->upper)
    outcome->bound = allowed / (double)outcome->upper;
  if (allowed > 0 && !outcome->stopped)
    outcome->tightness = (double)trial->cost / allowed;
  if (outcome->stopped)
    ab_format_line(outcome->remark, sizeof outcome->remark, "%s",
                   trial->response.ending ? trial->response.complaint.message
                                          : "stopped by a limit");
  else if (trial->cost != AB_UNKNOWN && trial->subject->claim.formula && trial->allowed.trouble)
    ab_format_line(outcome->remark, sizeof outcome->remark,
                   "the claim has no value on this tree: %s", trial->allowed.trouble);
  else if (trial->subject->cost_only)
    ab_format_line(outcome->remark, sizeof outcome->remark, "no strategy was replayed");
  else if (trial->response.is_no_strategy && trial->cost != AB_UNKNOWN)
    ab_format_line(outcome->remark, sizeof outcome->remark,
                   "its queries are not one strategy, so each target's own cost was judged");
  if (trial->response.ending != AB_ANSWERED)
    outcome->crash_report = trial->response.crash_report;
  if (trial->response.ending == AB_CRASH)
    ab_signature_resolve(&trial->subject->running.aliases, &outcome->crash_report.signature);
  ab_checks_run(trial, outcome);
  if (outcome->verdict == AB_FAILED && ab_subject_is(trial->subject, AB_SOLVER))
    snprintf(outcome->output, sizeof outcome->output, "%s",
             ab_response_output(trial->pool, &trial->response));
}

static ab_trial start_trial(ab_pool *pool, const job *j) {
  return (ab_trial){.pool = pool,
                    .instance = j->instance,
                    .tree = &j->instance->tree,
                    .subject = j->subject,
                    .interrupt = j->options->interrupt,
                    .response.result.strategy = AB_EMPTY_STRATEGY,
                    .cost = AB_UNKNOWN,
                    .thorough = j->options->thorough,
                    .oracle_work = j->options->oracle_work,
                    .first_sight = j->options->first_sight};
}

/* Asks the oracle only what the claim needs, starting from the subject's own strategy. */
static ab_status find_lean_truth(const ab_trial *trial, double least_ratio, ab_truth *truth) {
  const ab_claim claim = trial->subject->claim;
  ab_budget budget = {.work_limit = trial->oracle_work};
  *truth = (ab_truth){.upper = AB_COST_LIMIT};
  const bool claims = claim.kind != AB_CLAIM_VALID || claim.certified || !trial->worst;
  const ab_cost below =
      claims || least_ratio < 1 ? 0 : (ab_cost)((double)trial->cost / least_ratio) + 1;
  if (trial->cost == AB_UNKNOWN || (!claims && below <= ab_heaviest_star(trial->tree)))
    return AB_OK;
  int *order = AB_NEW(trial->pool, int, trial->tree->n);
  ab_exact exact;
  if (!order)
    return AB_NO_MEMORY;
  ab_exact_goal goal = {.start = order, .below = below};
  AB_TRY(trial->worst ? ab_search_tree_to_order(trial->tree->n, trial->worst->previous, order)
                      : ab_oracle_start(trial->pool, trial->tree, &budget, &goal.start));
  AB_TRY(ab_exact_solve(trial->pool, trial->tree, goal, &budget, &exact));
  *truth = (ab_truth){.lower = exact.lower_bound, .upper = exact.cost};
  return AB_OK;
}

ab_status ab_judge_leanly(const ab_instance *instance, const ab_subject *subject,
                          const ab_judge_options *options, ab_outcome *outcome, ab_error *error) {
  ab_pool scratch = {0};
  ab_truth truth;
  ab_trial trial = start_trial(&scratch, &(job){instance, subject, NULL, options});
  trial.lean = true;
  ab_status status = ab_trial_run(&trial, error);
  if (status == AB_OK)
    status = find_lean_truth(&trial, options->least_ratio, &truth);
  if (status == AB_OK)
    ab_judge_trial(&trial, &truth, outcome);
  return ab_pool_finish(&scratch, status);
}

static ab_status judge_here(const job *j, ab_outcome *outcome, ab_error *error) {
  ab_pool scratch = {0};
  ab_trial trial = start_trial(&scratch, j);
  const ab_status status = ab_trial_run(&trial, error);
  if (status == AB_OK)
    ab_judge_trial(&trial, j->truth, outcome);
  return ab_pool_finish(&scratch, status);
}

static void judge_apart(const void *context, void *result) {
  job_result *r = result;
  r->status = judge_here(context, &r->outcome, &r->error);
}

ab_status ab_judge_once(const ab_instance *instance, const ab_subject *subject,
                        const ab_truth *truth, const ab_judge_options *options, ab_outcome *outcome,
                        ab_error *error) {
  const job *j = &(job){instance, subject, truth, options};
  if (!j->options->isolated || !ab_subject_is(j->subject, AB_BUILT_IN))
    return judge_here(j, outcome, error);
  const double patience =
      ab_judge_patience(j->instance, j->subject) +
      10.0 * (double)j->options->oracle_work / AB_WORK_SECOND * (j->instance->tree.n > 64);
  job_result result;
  const ab_isolated_call call = {.work = judge_apart,
                                 .context = j,
                                 .result_size = sizeof result,
                                 .timeout = patience,
                                 .interrupt = j->options->interrupt};
  ab_death death;
  AB_TRY(isolate(&call, &result, &death, error));
  if (death.ending != AB_ANSWERED) {
    ab_trial trial = start_trial(NULL, j);
    ab_response_take_death(&trial.response, &death);
    ab_judge_trial(&trial, j->truth, outcome);
    return AB_OK;
  }
  *outcome = result.outcome;
  *error = result.error;
  return result.status;
}
