/* What a built-in algorithm promises beside its bound. Each of these runs something again. */
#include "harness/judge/attempt.h"
#include "harness/judge/checks.h"
#include "harness/judge/checks/all.h"
#include "solver/mean/rotation.h"

static ab_status run_again(const ab_trial *trial, const ab_subject *subject, ab_trial *again) {
  ab_error ignored;
  *again = (ab_trial){trial->pool, trial->instance,  trial->tree,
                      subject,     trial->interrupt, .oracle_work = trial->oracle_work};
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

/* An optimal strategy leaves the pass little room to go wrong, so it also gets a random one. It
 * must know the mean that it starts from, and query no vertex that the model forbids. */
static ab_verdict lower_a_careless_mean(ab_trial *trial) {
  enum { LARGEST = 60 };
  const ab_tree *tree = trial->tree;
  const bool *blocked = trial->instance->blocked;
  const int stride = ab_instance_vertex(trial->instance, 1);
  ab_random random = ab_trial_random(trial);
  int order[LARGEST] = {0};
  int search_tree[LARGEST];
  ab_rotation start;
  ab_cost cost = 0;
  ab_wide total = 0;
  if (tree->n > LARGEST)
    return AB_PASS;
  for (int v = 0; v < tree->n; v++) {
    const int place = ab_random_below(&random, v + 1);
    order[v] = order[place];
    order[place] = v;
  }
  if ((blocked && ab_order_avoid(tree, blocked, order) != AB_OK) ||
      ab_order_evaluate(tree, order, search_tree, &cost) != AB_OK ||
      ab_instance_total(trial->instance, search_tree, NULL, &total) != AB_OK ||
      ab_rotation_begin(trial->pool, tree, order, stride, &start) != AB_OK ||
      ab_lower_mean(tree, blocked, stride, order) != AB_OK ||
      ab_order_evaluate(tree, order, search_tree, &cost) != AB_OK)
    return AB_ERROR;
  bool obeys = true;
  for (int v = 0; v < tree->n && blocked; v++)
    obeys &= search_tree[v] == AB_NONE || !blocked[search_tree[v]];
  if (obeys && start.first_total == total)
    return AB_PASS;
  ab_trial_expected(trial, "a sound pass over a random strategy");
  return ab_trial_observed(trial,
                           obeys ? "it misjudges the mean" : "it queries a forbidden vertex");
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
  if (!ab_is_drill_for(trial, "qptas-theorem", LARGEST))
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
