/* Makes a failing tree smaller and simpler while it goes on failing in the same way. */
#ifndef AB_HARNESS_TRIAGE_SHRINK_H
#define AB_HARNESS_TRIAGE_SHRINK_H

#include "harness/judge/judge.h"

typedef struct {
  const ab_subject *subject;
  int check;
  ab_judge_options options;
  int max_trials;
  double deadline;       /* on the scale of the subject's allowance, if it has one */
  const char *signature; /* NULL or empty for any */
  /* If set, it is told of every failing tree that is tried, whichever checks fail there. */
  ab_status (*meet)(void *context, const ab_instance *instance, const ab_outcome *outcome);
  void *context;
  int tries; /* of each tree, if it fails only now and then; 0 or 1 takes only steady failures */
} ab_shrink_goal;

/* Replaces the instance, and the outcome that failed on it, by the simplest found. The vertices of
 * a new instance are called v0, v1, ..., or by their numbers in a layout. Nothing changes if the
 * failure needs the old names. `finished` is false if the trials or the time ran out first. */
ab_status ab_shrink(ab_pool *pool, const ab_shrink_goal *goal, ab_instance *instance,
                    ab_outcome *outcome, bool *finished);

#endif
