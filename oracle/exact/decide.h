/* The core-guided search for one question: can the tree be searched within a given cost? */
#ifndef AB_ORACLE_EXACT_DECIDE_H
#define AB_ORACLE_EXACT_DECIDE_H

#include "core/budget.h"
#include "oracle/exact/candidates.h"
#include "oracle/exact/plans.h"

typedef struct ab_frame ab_frame;

/* What is learnt answering one question is kept for the next. Start with `tree` and the rest 0. */
typedef struct {
  ab_pool pool;
  const ab_tree *tree;
  ab_core_store store;
  ab_plans plans;

  /* Stacks, of which each frame owns a range. */
  AB_LIST(ab_frame) frames;
  AB_LIST(ab_candidate) candidates;
  AB_LIST(ab_core) known;  /* the cores that lie within the frame's candidates */
  AB_LIST(ab_core) strong; /* those of them that could rule out a first query */
  ab_ints used;            /* those that do */

  ab_budget *budget;
  int *vertices;
  ab_keyed *keys;
} ab_decider;

typedef struct {
  int core;     /* one that needs more than was allowed, or AB_NONE if the plans will do */
  ab_cost cost; /* of those plans */
} ab_answer;

/* For a tree with an edge. AB_LIMIT when the budget ends. */
ab_status ab_decide(ab_decider *decider, ab_cost allowed, ab_budget *budget, ab_answer *answer);

#endif
