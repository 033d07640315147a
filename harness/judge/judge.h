/* Judging a subject on an instance. A failure that might not be the tree's doing is confirmed
 * first. */
#ifndef AB_HARNESS_JUDGE_JUDGE_H
#define AB_HARNESS_JUDGE_JUDGE_H

#include "harness/judge/attempt.h"

/* A subject that does not apply gets AB_SKIP. The statuses are those of ab_trial_run. */
ab_status ab_judge(const ab_instance *instance, const ab_subject *subject, const ab_truth *truth,
                   const ab_judge_options *options, ab_outcome *outcome, ab_error *error);

/* The same, after finding the truth. */
ab_status ab_judge_afresh(const ab_instance *instance, const ab_subject *subject,
                          const ab_judge_options *options, ab_outcome *outcome, ab_error *error);

#endif
