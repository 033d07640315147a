/* What is known about the optimum of a tree, from the oracle's side alone. */
#ifndef AB_HARNESS_JUDGE_TRUTH_H
#define AB_HARNESS_JUDGE_TRUTH_H

#include "core/budget.h"
#include "oracle/proof/proof.h"

typedef struct {
  ab_cost lower;   /* proved */
  ab_cost upper;   /* the cost of a replayed strategy */
  bool compared;   /* with the reference oracle */
  char fault[200]; /* how the oracle was caught out, or empty */
} ab_truth;

static inline ab_cost ab_truth_optimum(const ab_truth *truth) {
  return truth->lower == truth->upper ? truth->lower : AB_UNKNOWN;
}

/* Runs the oracle, checks its proof and replays its strategy. Of an oracle that is caught out, only
 * what was verified is kept. Small trees also go to the reference oracle; if `quick`, fewer do. */
ab_status ab_truth_find(const ab_tree *tree, bool quick, ab_budget *budget, ab_truth *truth);

/* Takes in an optimum that is known by other means, which `what` names if the oracle disagrees. */
void ab_truth_settle(ab_truth *truth, const char *what, ab_cost optimum);

/* The cost of an order, by the simulator. */
ab_status ab_replayed_cost(const ab_tree *tree, const int *order, ab_cost *cost);

#endif
