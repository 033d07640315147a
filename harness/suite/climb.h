/* A local search for trees on which a subject is far from the optimum. */
#ifndef AB_HARNESS_SUITE_CLIMB_H
#define AB_HARNESS_SUITE_CLIMB_H

#include "harness/judge/judge.h"
#include "harness/trees/mutate.h"

typedef struct {
  const ab_subject *subject;
  ab_judge_options options;
  int min_n, max_n;
  int steps;
  ab_scope scope;
} ab_climb;

/* Replaces the instance by the worst one found, or by the first on which a check fails. */
ab_status ab_climb_ratio(ab_pool *pool, ab_random *random, const ab_climb *climb,
                         ab_instance *instance, ab_error *error);

#endif
