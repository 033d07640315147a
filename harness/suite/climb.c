#include "harness/suite/climb.h"

#include "harness/trees/confine.h"
#include "harness/trees/generate.h"

ab_status ab_climb_ratio(ab_pool *pool, ab_random *random, const ab_climb *climb,
                         ab_instance *instance, ab_error *error) {
  const ab_mutation_limits limits = {instance->model, climb->max_n, AB_HEAVIEST_DRAWN, NULL};
  ab_judge_options options = climb->options;
  options.thorough = false;
  double best = 0;
  for (int step = 0; step < climb->steps && !(options.interrupt && *options.interrupt); step++) {
    ab_tree tree = instance->user;
    ab_instance next;
    ab_outcome outcome;
    for (int changes = step ? 1 + ab_random_below(random, 2) : 0; changes > 0; changes--)
      AB_TRY(ab_mutate(pool, random, limits, &tree));
    if (tree.n < climb->min_n)
      continue;
    AB_TRY(ab_confined_instance(pool, &climb->scope, tree, instance->model, &next));
    AB_TRY(ab_judge_afresh(&next, climb->subject, &options, &outcome, error));
    /* Equal ratios are taken too, to cross plateaus. */
    if (outcome.verdict == AB_FAILED || (!outcome.stopped && ab_outcome_ratio(&outcome) >= best)) {
      *instance = next;
      best = ab_outcome_ratio(&outcome);
    }
    if (outcome.verdict == AB_FAILED || outcome.stopped ||
        (options.time_is_up && *options.time_is_up))
      break;
  }
  return AB_OK;
}
