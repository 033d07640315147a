#include "harness/judge/trial.h"

#include <stdarg.h>
#include <stdio.h>

static ab_status replay_forms(ab_trial *trial) {
  const ab_strategy *strategy = &trial->response.result.strategy;
  ab_replay *replays = trial->replays;
  if (strategy->search_tree)
    AB_TRY(ab_replay_search_tree(trial->pool, trial->tree, strategy->search_tree, &replays[0]));
  if (strategy->sequences.first)
    AB_TRY(ab_replay_sequences(trial->pool, trial->tree, &strategy->sequences, &replays[1]));
  const bool second =
      !replays[0].previous || (replays[1].previous && !replays[0].fault &&
                               (replays[1].fault || replays[1].cost > replays[0].cost));
  trial->worst = &replays[second];
  if (!trial->worst->fault)
    trial->cost = trial->worst->cost;
  return AB_OK;
}

/* An external solver sees the vertex instance, where no query is forbidden. The reduction puts the
 * neighbours in the place of a forbidden one, so that is the cost in the user's terms. */
static ab_status charge(ab_trial *trial) {
  const ab_strategy *strategy = &trial->response.result.strategy;
  const int n = trial->tree->n;
  if (strategy->cost_is_ceiling)
    trial->cost = AB_MAX(trial->cost, strategy->cost);
  if (!ab_subject_is(trial->subject, AB_SOLVER) || trial->subject->scope.has_model ||
      !trial->instance->blocked || strategy->cost_is_ceiling)
    return AB_OK;
  int *order = AB_NEW(trial->pool, int, n);
  if (!order)
    return AB_NO_MEMORY;
  AB_TRY(ab_search_tree_to_order(n, trial->worst->previous, order));
  AB_TRY(ab_order_avoid(trial->tree, trial->instance->blocked, order));
  return ab_replayed_cost(trial->tree, order, &trial->cost);
}

ab_status ab_trial_run(ab_trial *trial, ab_error *error) {
  AB_TRY(ab_subject_run(trial->pool, trial->subject, trial->instance, trial->interrupt,
                        &trial->response, error));
  return ab_trial_replay(trial);
}

ab_status ab_trial_replay(ab_trial *trial) {
  trial->cost = AB_UNKNOWN;
  trial->worst = NULL;
  if (trial->response.ending != AB_ANSWERED || trial->response.misses_target)
    return AB_OK;
  if (trial->subject->cost_only || trial->response.is_no_strategy) {
    trial->cost = AB_MIN(trial->response.result.strategy.cost, AB_COST_LIMIT);
    return AB_OK;
  }
  AB_TRY(replay_forms(trial));
  return trial->cost == AB_UNKNOWN ? AB_OK : charge(trial);
}

static void format_into(char *line, size_t size, const char *format, va_list arguments) {
  char raw[512];
  vsnprintf(raw, sizeof raw, format, arguments);
  ab_format_line(line, size, "%s", raw);
}

void ab_trial_expected(const ab_trial *trial, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  format_into(trial->finding->expected, sizeof trial->finding->expected, format, arguments);
  va_end(arguments);
}

ab_verdict ab_trial_observed(const ab_trial *trial, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  format_into(trial->finding->observed, sizeof trial->finding->observed, format, arguments);
  va_end(arguments);
  return AB_FAILED;
}

void ab_trial_show_run(const ab_trial *trial, const ab_replay *replay, int target, int last_query) {
  ab_finding *finding = trial->finding;
  finding->target = target;
  finding->query_count = 0;
  for (int q = last_query; q != AB_NONE; q = replay->previous[q])
    finding->query_count++;
  for (int q = last_query, place = finding->query_count; q != AB_NONE; q = replay->previous[q])
    if (--place < AB_SHOWN_QUERIES)
      finding->queries[place] = q;
}

ab_verdict ab_trial_within(const ab_trial *trial, ab_wide amount, ab_wide factor) {
  if (amount <= factor * trial->truth.lower)
    return AB_PASS;
  return amount > factor * trial->truth.upper ? AB_FAILED : AB_INCONCLUSIVE;
}
