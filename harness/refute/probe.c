#include "harness/refute/probe.h"

#include "core/hash.h"
#include "harness/process/process.h"
#include "harness/solve/portfolio.h"
#include "harness/subjects/external.h"
#include "harness/trees/confine.h"
#include "oracle/reference.h"

#include <math.h>
#include <string.h>

/* A failure costs some fresh processes, so a solver that fails often soon uses up its effort. */
enum { FAILURE_EFFORT = 100000000 };

/* The checks that look inside a built-in algorithm cost several times as much as it does. */
enum { CHECKED_ONE_IN = 64 };

#define MOST_FOR_HARDNESS 0.0001

/* A batch shares one timeout, so only a solver that is far quicker than that gets one. */
#define QUICK_SHARE_OF_TIMEOUT 0.005

int64_t ab_probe_effort(const ab_subject *subject, int n) {
  const int64_t own = (400LL * n + 2LL * n * n) *
                      (ab_subject_is(subject, AB_COMPILED) && !subject->unsanitized ? 3 : 1);
  if (ab_subject_is(subject, AB_PER_TREE))
    return 2000000LL * (ab_subject_is(subject, AB_INTERACTIVE) ? n : 1) + own;
  if (ab_subject_is(subject, AB_BUILT_IN | AB_LINKABLE))
    return own;
  return 30 * own;
}

ab_status ab_probe_instance(ab_pool *pool, const ab_prober *prober, const ab_tree *tree,
                            ab_instance *instance) {
  ab_instance plain;
  const uint64_t seed = ab_hash_bytes(1, tree->parent, (size_t)tree->n * sizeof *tree->parent);
  AB_TRY(ab_instance_create(pool, tree, NULL, prober->plan->scope.model, 0, &plain));
  return ab_subject_shuffle(pool, &prober->subject, &plain, seed, instance);
}

bool ab_probe_admits(ab_pool *pool, const ab_prober *prober, ab_tree *tree) {
  const ab_search_plan *plan = prober->plan;
  const ab_scope *scope = &plan->scope;
  const bool is_doubled =
      scope->model != AB_MODEL_VERTEX && ab_subject_sees_reduction(&plan->subject);
  if (tree->n < plan->min_n || tree->n > plan->max_n ||
      prober->host->is_spared(prober->host->context, &plan->subject, tree->n << is_doubled))
    return false;
  for (int v = 0; v < tree->n && (scope->min_weight || scope->max_weight); v++)
    tree->weight[v] =
        AB_MAX(scope->min_weight,
               scope->max_weight ? AB_MIN(tree->weight[v], scope->max_weight) : tree->weight[v]);
  if (scope->max_degree && ab_confine(pool, scope, tree) != AB_OK)
    return false;
  tree->weight[0] = scope->model == AB_MODEL_EDGE ? 0 : tree->weight[0];
  return !plan->subject.most_subtrees || ab_reference_effort(tree) <= plan->subject.most_subtrees;
}

/* A bound as ratio * OPT + extra, unless it is a formula that bends. */
typedef struct {
  bool exists;
  double ratio, extra;
  const ab_formula *curve; /* or NULL */
  ab_facts facts;
} line;

static line claimed_line(const ab_prober *prober, const ab_trial *trial) {
  const ab_result *result = &trial->response.result;
  const ab_parameters parameters = ab_subject_parameters(trial->subject);
  const ab_bound bound = ab_claim_bound(trial->subject->claim, trial->tree, &parameters,
                                        &result->solution.trace, &result->strategy);
  if (!prober->formula)
    return (line){bound.ratio.den,
                  bound.ratio.den ? ab_quotient(bound.ratio.num, bound.ratio.den) : 0,
                  .extra = (double)bound.extra};
  line l = {true, .facts = ab_subject_facts(trial->subject, prober->formula, trial->instance)};
  const double cost = (double)trial->cost;
  l.extra = ab_formula_estimate(prober->formula, &l.facts, 0);
  l.ratio = (ab_formula_estimate(prober->formula, &l.facts, cost) - l.extra) / cost;
  const double middle = ab_formula_estimate(prober->formula, &l.facts, cost / 3);
  l.curve = l.ratio > 0 && fabs(l.ratio * cost / 3 + l.extra - middle) <= 1e-12 * fabs(middle)
                ? NULL
                : prober->formula;
  return l;
}

static double allowed_at(const line *l, ab_cost optimum) {
  return l->curve ? ab_formula_estimate(l->curve, &l->facts, (double)optimum)
                  : l->ratio * (double)optimum + l->extra;
}

/* A cost above every optimum at which the subject's cost reaches this share of the bound. */
static ab_cost optimum_to_beat(const line *l, ab_cost cost, double share) {
  const double optimum = l->curve ? (double)cost : ((double)cost / share - l->extra) / l->ratio;
  return optimum < (double)cost ? (ab_cost)AB_MAX(optimum * (1 + 1e-12), 0) + 1 : cost + 1;
}

/* Looks for a strategy that costs less than `below`. */
static ab_status bound_optimum(ab_pool *pool, ab_prober *prober, const ab_tree *tree, ab_cost below,
                               ab_probe *probe, ab_truth *truth) {
  enum { WORK_A_VERTEX = 10000, LEAST_WORK = 2000000, MANY_VERTICES = 100 };
  ab_exact_goal goal = {.start = probe->order, .below = below};
  for (int turn = 0; turn < 2 && truth->lower < AB_MIN(below, truth->upper); turn++) {
    ab_budget budget = {.work_limit = LEAST_WORK + (int64_t)WORK_A_VERTEX * tree->n};
    ab_exact exact;
    if (turn && tree->n < MANY_VERTICES)
      break;
    if (turn) {
      AB_TRY(ab_oracle_start(pool, tree, &budget, &goal.start));
      budget.work_limit /= 10;
      prober->effort += (int64_t)WORK_A_VERTEX * tree->n;
    }
    AB_TRY(ab_exact_solve(pool, tree, goal, &budget, &exact));
    prober->effort += 2 * budget.spent;
    truth->lower = AB_MAX(truth->lower, exact.lower_bound);
    if (exact.cost < truth->upper) {
      truth->upper = exact.cost;
      probe->order = exact.order;
    }
    /* Where nothing else tells trees apart, those that the oracle finds hard are the better bet. */
    probe->score = MOST_FOR_HARDNESS / 64 * ab_floor_log2(1 + (budget.spent >> 8) * budget.spent);
  }
  return AB_OK;
}

static ab_status list_costliest_run(ab_pool *pool, const ab_trial *trial, ab_probe *probe) {
  const ab_replay *replay = trial->worst;
  const bool is_reduced = trial->instance->model != AB_MODEL_VERTEX;
  const int edges = trial->instance->model == AB_MODEL_EDGE;
  for (int q = replay ? ab_replay_last_query(replay, replay->target) : AB_NONE; q != AB_NONE;
       q = replay->previous[q])
    if (!AB_PUSH(pool, probe->run, (q + edges) >> is_reduced))
      return AB_NO_MEMORY;
  return AB_OK;
}

/* Once the strategy at hand makes a step good enough to take, the oracle finds a better one for
 * about one step in thirty. So beside a quick subject it is asked only now and then. */
static bool wants_the_optimum(const ab_prober *prober) {
  enum { ONE_IN = 8 };
  return !ab_subject_is(&prober->subject, AB_BUILT_IN | AB_LINKABLE) ||
         prober->executions % ONE_IN == 0;
}

/* Sets the score by cost, and says whether the answer needs the checks. */
static ab_status score_cost(ab_pool *pool, ab_prober *prober, const ab_trial *trial,
                            ab_probe *probe, ab_truth *truth, bool *is_suspect) {
  const ab_cost cost = trial->cost;
  const line claim = claimed_line(prober, trial);
  const line own =
      prober->plan->by == AB_BY_BOUND && claim.exists ? claim : (line){true, .ratio = 1};
  const double floor = prober->plan->by == AB_BY_RATIO ? AB_RATIO_FLOOR : 0;
  const double record = ab_archive_bar(prober->archive, &probe->tree);
  const double bar = AB_MIN(probe->wanted, record);
  const ab_cost to_score =
      prober->plan->by == AB_BY_TIME
          ? 0
          : optimum_to_beat(&own, cost, AB_MAX(bar + floor - MOST_FOR_HARDNESS, 1e-9));
  const ab_cost to_refute =
      claim.exists && !prober->is_refuted ? optimum_to_beat(&claim, cost, 1) : 0;
  /* A bare cost must be one that some strategy attains. */
  ab_cost below = trial->worst ? AB_MIN(AB_MAX(to_score, to_refute), cost) : cost + 1;
  truth->lower = ab_heaviest_star(trial->tree);
  truth->upper = trial->worst ? cost : AB_COST_LIMIT;
  if (truth->lower < below && probe->known) {
    ab_cost known = 0;
    AB_TRY(ab_order_evaluate(trial->tree, probe->known, NULL, &known));
    probe->order = probe->known;
    truth->upper = AB_MIN(truth->upper, known);
    if (trial->worst && known < AB_MIN(to_score, cost) && !wants_the_optimum(prober) &&
        (double)cost < (record + floor) * allowed_at(&own, known))
      below = AB_MIN(to_refute, cost);
  }
  AB_TRY(bound_optimum(pool, prober, trial->tree, below, probe, truth));
  const double scale = allowed_at(&own, truth->upper);
  probe->score = truth->upper >= to_score ? 0
                 : scale > 0 ? AB_MAX(probe->score + (double)cost / scale - floor, 1e-9)
                             : 1e-9;
  *is_suspect = !trial->worst;
  const double allowed = to_refute ? allowed_at(&claim, truth->upper) : INFINITY;
  *is_suspect |= (double)cost > allowed * (cost > truth->upper ? 1 - 1e-12 : 1);
  return probe->score > 0 ? list_costliest_run(pool, trial, probe) : AB_OK;
}

static bool is_plainly_sound(const ab_trial *trial) {
  const ab_strategy *strategy = &trial->response.result.strategy;
  return trial->cost != AB_UNKNOWN && !strategy->cost_fault &&
         (!trial->worst || strategy->cost == AB_UNKNOWN || strategy->cost == trial->worst->cost);
}

/* Runs the checks on the answer that is there. Unless all hold, that very call becomes a case. */
static ab_status examine(ab_pool *pool, ab_prober *prober, ab_trial *trial, const ab_truth *truth,
                         int trees_before, bool *holds) {
  const ab_search_host *host = prober->host;
  const int bound = ab_check_find("bound");
  ab_instance named = *trial->instance;
  ab_outcome outcome;
  ab_verdict verdict = AB_PASS;
  if (!named.name)
    AB_TRY(ab_instance_create(pool, &trial->instance->user, NULL, named.model, 0, &named));
  ab_trial own = *trial;
  own.instance = &named;
  own.worst = trial->worst ? own.replays + (trial->worst - trial->replays) : NULL;
  own.lean = true;
  own.oracle_work = AB_WORK_SECOND / 100;
  ab_judge_trial(&own, truth, &outcome);
  *holds = true;
  for (int check = 0; check < ab_check_count(); check++)
    *holds &= outcome.verdicts[check] != AB_FAILED || check == bound;
  const bool refutes = outcome.verdicts[bound] == AB_FAILED && !prober->is_refuted;
  if (*holds && !refutes && trial->response.ending == AB_ANSWERED)
    return AB_OK;
  own.lean = false;
  AB_TRY(host->judge(host->context, &prober->subject,
                     &(ab_search_case){.instance = &named,
                                       .family = "search search",
                                       .first_call = &own,
                                       .trees_before = trees_before,
                                       .cpu_seconds = 0},
                     &verdict));
  prober->alarm_set = 0;
  prober->is_refuted |= refutes && verdict == AB_FAILED;
  prober->effort += *holds ? 0 : FAILURE_EFFORT;
  return AB_OK;
}

static ab_status assess(ab_pool *pool, ab_prober *prober, ab_trial *trial, int trees_before,
                        ab_probe *probe) {
  const ab_subject *subject = &prober->subject;
  const ab_response *response = &trial->response;
  const bool is_built_in = ab_subject_is(subject, AB_BUILT_IN);
  ab_truth truth = {.upper = AB_COST_LIMIT};
  AB_TRY(ab_trial_replay(trial));
  prober->effort += ab_probe_effort(subject, trial->tree->n) + response->work;
  bool is_suspect = !is_plainly_sound(trial);
  /* An algorithm that the search's own limit has stopped promises nothing. */
  const bool is_stopped =
      is_built_in && (response->ending == AB_NO_ANSWER || response->result.solution.stopped);
  if (!is_suspect && !is_stopped)
    AB_TRY(score_cost(pool, prober, trial, probe, &truth, &is_suspect));
  prober->executions++;
  bool holds = true;
  if (is_built_in ? !is_stopped && (is_suspect || prober->executions % CHECKED_ONE_IN == 0)
                  : is_suspect || !ab_subject_is(subject, AB_FUNCTION))
    AB_TRY(examine(pool, prober, trial, &truth, trees_before, &holds));
  probe->cpu_seconds = response->cpu_seconds;
  if (prober->plan->by == AB_BY_TIME && (is_built_in || response->ending == AB_ANSWERED))
    probe->score = response->work ? (double)response->work / AB_WORK_SECOND : response->cpu_seconds;
  probe->score = holds ? probe->score : 0;
  return AB_OK;
}

static ab_status call_built_in(ab_prober *prober, ab_trial *trial) {
  ab_tree_in_hand *in_hand = prober->host->in_hand;
  const ab_tree *tree = &trial->instance->user;
  memcpy(in_hand->parent, tree->parent, (size_t)tree->n * sizeof *tree->parent);
  memcpy(in_hand->weight, tree->weight, (size_t)tree->n * sizeof *tree->weight);
  in_hand->subject = trial->subject->name;
  in_hand->model = trial->instance->model;
  in_hand->n = tree->n;
  /* Setting the alarm for each call would cost more than a quick algorithm does. */
  const double now = ab_now();
  if (now > prober->alarm_set + 1) {
    ab_process_alarm(2 + ab_judge_patience(trial->instance, trial->subject));
    prober->alarm_set = now;
  }
  return ab_subject_run(trial->pool, trial->subject, trial->instance, trial->interrupt,
                        &trial->response, prober->host->error);
}

/* Calls the subject on the first tree, and on as many more as it can in one go. */
static ab_status call(ab_pool *pool, ab_prober *prober, ab_calls calls, ab_trial *first,
                      int *made) {
  const ab_subject *subject = &prober->subject;
  const ab_search_host *host = prober->host;
  *made = 1;
  if (ab_subject_is(subject, AB_BUILT_IN))
    return call_built_in(prober, first);
  if (!ab_subject_is(subject, AB_FUNCTION))
    return ab_subject_run(pool, subject, first->instance, host->interrupt, &first->response,
                          host->error);
  const double start = ab_now();
  if (prober->last_batch > QUICK_SHARE_OF_TIMEOUT * ab_subject_timeout(subject, first->instance) ||
      prober->plan->by == AB_BY_TIME || subject->memory_limit)
    calls.count = 1;
  AB_TRY(ab_external_run_many(pool, subject, calls, host->interrupt, made, host->error));
  prober->last_batch = (ab_now() - start) / *made * AB_PROBE_BATCH;
  return AB_OK;
}

static ab_status probe_once(ab_pool *pool, ab_prober *prober, ab_probe *probes, int count) {
  const ab_subject *subject = &prober->subject;
  const ab_model model = prober->plan->scope.model;
  ab_session *session = subject->running.session;
  ab_instance instances[AB_PROBE_BATCH];
  ab_response *responses[AB_PROBE_BATCH];
  for (int i = 0; i < count; i++) {
    ab_trial *trial = &prober->trials[i];
    probes[i] = (ab_probe){probes[i].tree, probes[i].wanted, .known = probes[i].known};
    AB_TRY(ab_subject_is(subject, AB_BUILT_IN | AB_FUNCTION)
               ? ab_instance_unnamed(pool, &probes[i].tree, model, &instances[i])
               : ab_probe_instance(pool, prober, &probes[i].tree, &instances[i]));
    trial->pool = pool;
    trial->instance = &instances[i];
    trial->tree = &instances[i].tree;
    trial->subject = subject;
    trial->interrupt = prober->host->interrupt;
    trial->replays[0].previous = trial->replays[1].previous = NULL;
    responses[i] = &trial->response;
  }
  for (int first = 0, made = 0; first < count && !ab_probe_must_stop(prober); first += made) {
    if (first && (*prober->host->time_is_up ||
                  prober->host->is_spared(prober->host->context, subject,
                                          ab_subject_size(subject, &instances[first]))))
      break;
    if (session)
      ab_session_begin_case(session);
    const int trees_before = session ? session->log_ends.count : 0;
    AB_TRY(call(pool, prober, (ab_calls){instances + first, responses + first, count - first},
                &prober->trials[first], &made));
    for (int i = first; i < first + made && !ab_probe_must_stop(prober); i++)
      AB_TRY(assess(pool, prober, &prober->trials[i], trees_before + i - first, &probes[i]));
    prober->host->in_hand->n = 0;
  }
  return AB_OK;
}

/* A time that would count is measured again, and the least stands. */
static ab_status confirm_time(ab_pool *pool, ab_prober *prober, const ab_trial *trial,
                              ab_probe *probe) {
  enum { FOR_A_STEP = 2, FOR_A_RECORD = 5 };
  const bool is_counted = trial->response.work;
  for (int calls = 1; !is_counted && probe->score > 0; calls++) {
    const bool is_record = probe->score > ab_archive_bar(prober->archive, &probe->tree);
    if (calls >= (is_record ? FOR_A_RECORD : probe->score >= probe->wanted ? FOR_A_STEP : 1))
      break;
    ab_probe again = *probe;
    AB_TRY(probe_once(pool, prober, &again, 1));
    probe->score = probe->cpu_seconds = AB_MIN(probe->score, again.score);
  }
  return AB_OK;
}

ab_status ab_probe_trees(ab_pool *pool, ab_prober *prober, ab_probe *probes, int count) {
  AB_TRY(probe_once(pool, prober, probes, count));
  for (int i = 0; i < count; i++) {
    if (prober->plan->by == AB_BY_TIME)
      AB_TRY(confirm_time(pool, prober, &prober->trials[i], &probes[i]));
    ab_archive_offer(prober->archive, &probes[i].tree, probes[i].score);
  }
  return AB_OK;
}
