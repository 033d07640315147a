#include "harness/judge/case.h"

static void drop_verdict(ab_outcome *outcome, int dropped) {
  outcome->verdict = AB_SKIP;
  for (int check = 0; check < ab_check_count(); check++)
    ab_outcome_set(outcome, check, check == dropped ? AB_SKIP : outcome->verdicts[check]);
}

ab_status ab_judge_case(ab_pool *pool, const ab_instance *instance, const ab_subject *subject,
                        const ab_truth *truth, const ab_judge_options *options,
                        ab_judged_case *judged, ab_error *error) {
  ab_first_sight first;
  ab_judge_options watchful = *options;
  ab_outcome *second = &judged->of_change;
  watchful.first_sight = &first;
  first.check = AB_NONE;
  judged->change.exists = false;
  AB_TRY(ab_subject_shuffle(pool, subject, instance, options->shuffle, &judged->shown));
  instance = &judged->shown;
  AB_TRY(ab_judge(instance, subject, truth, &watchful, &judged->outcome, error));
  const int check = ab_suspect_change(subject, &judged->outcome);
  if (check == AB_NONE)
    return AB_OK;
  ab_judge_options plain = *options;
  plain.thorough = false;
  plain.known_optimum = 0;
  plain.first_call = NULL;
  AB_TRY(
      ab_change_tree(pool, instance, &subject->scope, ab_check_at(check)->name, &judged->change));
  AB_TRY(ab_judge_afresh(&judged->change.instance, subject, &plain, second, error));
  if (second->verdict != AB_FAILED && first.check == check) {
    *second = first.outcome;
    second->repeated = true;
    second->flaky = UINT64_MAX;
  }
  judged->change.exists = second->verdict == AB_FAILED;
  if (judged->change.exists)
    drop_verdict(&judged->outcome, check);
  return AB_OK;
}
