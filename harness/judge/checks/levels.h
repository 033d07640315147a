/* The recursion of sqrtlog as the checks see it: where each vertex was listed. */
#ifndef AB_HARNESS_JUDGE_CHECKS_LEVELS_H
#define AB_HARNESS_JUDGE_CHECKS_LEVELS_H

#include "harness/judge/trial.h"

typedef struct {
  const ab_trace *trace;
  ab_tree tree; /* reduced */
  int *piece;   /* that listed it; AB_NONE for a lone vertex */
  int *place;   /* in the order before the lift */
  /* The top of its path in what the representatives leave of T*; AB_NONE for those Solve lists. */
  int *path;
} ab_levels;

/* AB_SKIP if the pieces do not even index the tree, which `separator` reports. */
ab_verdict ab_levels_read(const ab_trial *trial, ab_levels *levels);

#endif
