/* Stability of a query sequence assignment. At the start, and after each down reply, the top may
 * jump to any vertex on the way to the target, cutting the candidates to its subtree. Every such
 * run must end, and ask a subsequence of the plain run. */
#ifndef AB_ORACLE_REPLAY_STABILITY_H
#define AB_ORACLE_REPLAY_STABILITY_H

#include "core/budget.h"
#include "core/strategy.h"

/* A sufficient condition, in time near-linear in the total length. */
ab_status ab_prefix_test(const ab_tree *tree, const ab_sequences *sequences, bool *passes);

typedef struct {
  bool stable;
  /* If not: a run with as few stages as any, and its last jump. */
  int target;
  int jump_from, jump_to;
  int jump_after;  /* the query whose reply allowed the jump, or AB_NONE at the start */
  int stray_query; /* asked out of turn, or AB_NONE if the run gets stuck */
} ab_stability;

/* Decides a valid assignment by trying every run. AB_LIMIT when the budget ends. */
ab_status ab_stability_by_definition(const ab_tree *tree, const ab_sequences *sequences,
                                     ab_budget *budget, ab_stability *stability);

#endif
