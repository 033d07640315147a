/* One attempt at a case: run the subject, replay it, and apply every check. */
#ifndef AB_HARNESS_JUDGE_ATTEMPT_H
#define AB_HARNESS_JUDGE_ATTEMPT_H

#include "harness/judge/checks.h"

typedef struct {
  int64_t oracle_work; /* 0 for no limit */
  double deadline;     /* for the oracle; 0 for none */
  bool thorough;       /* see ab_trial */
  bool isolated;       /* built-in code runs in a child process, where it may crash or hang */
  const volatile sig_atomic_t *interrupt;
  const volatile sig_atomic_t *time_is_up; /* if given and set, no more trees are begun */
  bool quick;                              /* see ab_truth_find */
  bool confirms;         /* a solver's failure is run a second time, to see whether it comes back */
  int jobs;              /* threads for the oracle; 0 is 1 */
  ab_cost known_optimum; /* from how the tree was made, or 0 */
  uint64_t shuffle;      /* ab_judge_case gives it to ab_subject_shuffle */
  ab_first_sight *first_sight; /* or NULL */
  double
      least_ratio; /* ab_judge_leanly finds out whether it is reached, even without a claim; or 0 */
  /* If given, this call has been made already, and stands for the first attempt. A long-lived
   * solver had been given so many trees before it. */
  ab_trial *first_call;
  int trees_before;
} ab_judge_options;

/* The truth is found once per tree, and shared by its subjects. */
ab_status ab_judge_truth(const ab_instance *instance, const ab_judge_options *options,
                         ab_truth *truth, ab_error *error);

/* The statuses are those of ab_trial_run. The subject must apply. */
ab_status ab_judge_once(const ab_instance *instance, const ab_subject *subject,
                        const ab_truth *truth, const ab_judge_options *options, ab_outcome *outcome,
                        ab_error *error);

/* For a fuzzer, which must only notice failures: nothing is confirmed, and the oracle is taken at
 * its word. What it finds is judged in full afterwards. The subject must apply. */
ab_status ab_judge_leanly(const ab_instance *instance, const ab_subject *subject,
                          const ab_judge_options *options, ab_outcome *outcome, ab_error *error);

/* The second half of ab_judge_once, for a trial that has been run. */
void ab_judge_trial(ab_trial *trial, const ab_truth *truth, ab_outcome *outcome);

/* The seconds after which built-in code, which should have stopped itself, counts as hung. */
double ab_judge_patience(const ab_instance *instance, const ab_subject *subject);
double ab_judge_oracle_patience(const ab_instance *instance, const ab_judge_options *options);

#endif
