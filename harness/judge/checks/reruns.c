/* What a built-in algorithm promises beside its bound. Each of these runs something again. */
#include "harness/judge/attempt.h"
#include "harness/judge/checks.h"
#include "harness/judge/checks/all.h"
#include "solver/mean/rotation.h"

bool ab_is_selftest_of(const ab_trial *trial, const char *algorithm, int largest) {
  return trial->thorough && trial->tree->n <= largest && !trial->subject->parameters.literal &&
         trial->subject->algorithm == ab_algorithm_find(algorithm);
}

static ab_status run_again(const ab_trial *trial, const ab_subject *subject, ab_trial *again) {
  ab_error ignored;
  *again = (ab_trial){.pool = trial->pool,
                      .instance = trial->instance,
                      .tree = trial->tree,
                      .subject = subject,
                      .interrupt = trial->interrupt,
                      .oracle_work = trial->oracle_work};
  return ab_trial_run(again, &ignored);
}

/* A suite's limits are seldom reached, so the ways out of each algorithm are tried on purpose. */
ab_verdict ab_check_cut_short(ab_trial *trial) {
  if (!trial->thorough || !trial->response.metered || trial->subject->parameters.literal ||
      trial->response.work < 2 || trial->tree->n > 1000)
    return AB_SKIP;
  ab_subject subject = *trial->subject;
  ab_trial again;
  ab_outcome *outcome = AB_NEW(trial->pool, ab_outcome, 1);
  /* The cost serves as a seed. A claim that the user set is left to the full run. */
  subject.work_limit = 1 + (AB_MIN(trial->response.work, 1000000) >> (1 + trial->cost % 12));
  subject.claim = (ab_claim){.kind = subject.algorithm->claim};
  if (!outcome || run_again(trial, &subject, &again) != AB_OK)
    return AB_ERROR;
  ab_judge_trial(&again, &trial->truth, outcome);
  for (int i = 0; i < ab_check_count(); i++)
    if (outcome->verdicts[i] == AB_FAILED) {
      ab_trial_expected(trial, "%s", outcome->findings[i].expected);
      return ab_trial_observed(trial, "stopped after %lld units of work, it fails '%s': %s",
                               (long long)subject.work_limit, ab_check_at(i)->name,
                               outcome->findings[i].observed);
    }
  if (again.cost != AB_UNKNOWN && outcome->claimed_lower_bound >= ab_heaviest_star(trial->tree))
    return AB_PASS;
  ab_trial_expected(trial,
                    "a strategy and a lower bound of at least M, however soon it is stopped");
  return ab_trial_observed(trial, "not after %lld units of work", (long long)subject.work_limit);
}

ab_verdict ab_check_baselines(ab_trial *trial) {
  static const char *const baselines[] = {"centroid", "greedy"};
  if (!trial->thorough || trial->subject->algorithm != ab_algorithm_find("beam"))
    return AB_SKIP;
  for (int i = 0; i < AB_COUNT(baselines); i++) {
    ab_subject subject = *trial->subject;
    ab_trial again;
    subject.algorithm = ab_algorithm_find(baselines[i]);
    if (run_again(trial, &subject, &again) != AB_OK)
      return AB_ERROR;
    if (again.cost != AB_UNKNOWN && again.cost < trial->cost) {
      ab_trial_expected(trial, "cost at most %s, as %s has", ab_trial_cost(trial, again.cost).text,
                        baselines[i]);
      return ab_trial_observed(trial, "cost %s", ab_trial_cost(trial, trial->cost).text);
    }
  }
  return AB_PASS;
}

enum { LARGEST_CARELESS = 60 };

typedef struct {
  int order[LARGEST_CARELESS], search_tree[LARGEST_CARELESS];
  ab_cost cost;
  ab_wide total;
} careless;

static bool measure(const ab_trial *trial, careless *c) {
  return ab_order_evaluate(trial->tree, c->order, c->search_tree, &c->cost) == AB_OK &&
         ab_instance_total(trial->instance, c->search_tree, NULL, &c->total) == AB_OK;
}

/* The pass chooses by what it expects of a move, so one is made and then measured. */
static ab_verdict foretell_a_move(const ab_trial *trial, const careless *before, int v) {
  careless after = {0};
  ab_rotation r;
  double change = 0;
  if (ab_rotation_begin(trial->pool, trial->tree, before->order,
                        ab_instance_vertex(trial->instance, 1), &r) != AB_OK)
    return AB_ERROR;
  const ab_cost cost = ab_rotation_try(&r, v, before->order[0], &change);
  ab_rotation_lift(&r, v, before->order[0]);
  const ab_wide total = ab_rotation_list(&r, after.order);
  if (!measure(trial, &after))
    return AB_ERROR;
  /* The change is a double, so its last bits are free. */
  const ab_wide miss = (ab_wide)change - (after.total - before->total);
  if (r.first_total == before->total && cost == after.cost && total == after.total &&
      AB_MAX(miss, -miss) <= (before->total + after.total) >> 40)
    return AB_PASS;
  ab_trial_expected(trial, "the pass knows what a move in a random strategy does to its costs");
  return ab_trial_observed(trial, "it misjudges one");
}

/* An optimal strategy leaves the pass little room to go wrong, so it also gets a random one. */
static ab_verdict lower_a_careless_mean(ab_trial *trial) {
  const ab_tree *tree = trial->tree;
  const bool *blocked = trial->instance->blocked;
  ab_random random = ab_trial_random(trial);
  careless c = {0};
  if (tree->n < 2 || tree->n > LARGEST_CARELESS)
    return AB_PASS;
  ab_random_order(&random, tree->n, c.order);
  if ((blocked && ab_order_avoid(tree, blocked, c.order) != AB_OK) || !measure(trial, &c))
    return AB_ERROR;
  const ab_verdict verdict =
      foretell_a_move(trial, &c, c.order[1 + ab_random_below(&random, tree->n - 1)]);
  if (verdict != AB_PASS)
    return verdict;
  if (ab_lower_mean(tree, blocked, ab_instance_vertex(trial->instance, 1), c.order) != AB_OK ||
      !measure(trial, &c))
    return AB_ERROR;
  for (int v = 0; v < tree->n && blocked; v++)
    if (c.search_tree[v] != AB_NONE && blocked[c.search_tree[v]]) {
      ab_trial_expected(trial, "a pass over a random strategy keeps to the model");
      return ab_trial_observed(trial, "it queries a forbidden vertex");
    }
  return AB_PASS;
}

/* The pass that lowers the mean may raise neither that nor the worst case. */
ab_verdict ab_check_mean(ab_trial *trial) {
  const int *order = ab_trial_trace(trial)->before_mean;
  int *search_tree = order ? AB_NEW(trial->pool, int, trial->tree->n) : NULL;
  ab_replay before;
  ab_cost ignored = 0;
  ab_wide totals[2];
  if (!order)
    return AB_SKIP;
  if (!search_tree || ab_order_evaluate(trial->tree, order, search_tree, &ignored) != AB_OK ||
      ab_replay_search_tree(trial->pool, trial->tree, search_tree, &before) != AB_OK ||
      ab_instance_total(trial->instance, before.previous, before.source, &totals[0]) != AB_OK ||
      ab_instance_total(trial->instance, trial->worst->previous, trial->worst->source,
                        &totals[1]) != AB_OK)
    return AB_ERROR;
  if (trial->cost <= before.cost && totals[1] <= totals[0])
    return lower_a_careless_mean(trial);
  ab_trial_expected(trial, "cost at most %s and mean at most %g, as before the pass",
                    ab_trial_cost(trial, before.cost).text,
                    ab_instance_mean(trial->instance, totals[0]));
  return ab_trial_observed(trial, "cost %s and mean %g", ab_trial_cost(trial, trial->cost).text,
                           ab_instance_mean(trial->instance, totals[1]));
}

/* These rules spoil only the bound, and take the shared steps where the repaired ones never go. */
ab_verdict ab_check_literal_rules(ab_trial *trial) {
  enum { LARGEST = 8, FINE_SIZE = 5 };
  if (!ab_is_selftest_of(trial, "qptas-theorem", LARGEST))
    return AB_SKIP;
  ab_random random = ab_trial_random(trial);
  ab_subject subject = *trial->subject;
  ab_trial again;
  subject.work_limit = AB_WORK_SECOND / 500;
  subject.parameters =
      (ab_parameters){.c = 1 + ab_random_below(&random, trial->tree->n <= FINE_SIZE ? 3 : 1),
                      .literal = AB_LITERAL_GRID | AB_LITERAL_HORIZON | AB_LITERAL_CHILD_LOAD};
  if (run_again(trial, &subject, &again) != AB_OK)
    return AB_ERROR;
  if (again.cost != AB_UNKNOWN || again.response.reached_limit)
    return again.cost == AB_UNKNOWN ? AB_SKIP : AB_PASS;
  ab_trial_expected(trial, "a valid strategy with --literal grid,horizon,child-load --c %lld",
                    (long long)subject.parameters.c);
  return ab_trial_observed(trial, "it misses a target");
}
