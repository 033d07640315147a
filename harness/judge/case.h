/* Judges a case to be recorded. If the subject fails by itself on a tree that a check made of it,
 * that tree is a second case, and holds the finding. */
#ifndef AB_HARNESS_JUDGE_CASE_H
#define AB_HARNESS_JUDGE_CASE_H

#include "harness/judge/changes.h"
#include "harness/judge/judge.h"

typedef struct {
  ab_instance shown; /* the tree as the subject was given it */
  ab_outcome outcome;
  ab_change change; /* it exists only if there is a second case */
  ab_outcome of_change;
} ab_judged_case;

/* As ab_judge. The changed tree is put in the pool. */
ab_status ab_judge_case(ab_pool *pool, const ab_instance *instance, const ab_subject *subject,
                        const ab_truth *truth, const ab_judge_options *options,
                        ab_judged_case *judged, ab_error *error);

/* The outcome that stands for both. */
static inline const ab_outcome *ab_case_outcome(const ab_judged_case *judged) {
  return judged->change.exists ? &judged->of_change : &judged->outcome;
}

#endif
