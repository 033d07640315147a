/* Follows a strategy one real reply at a time, with undo, and replans around what cannot be tested.
 * Vertices are those of the vertex instance. */
#ifndef AB_HARNESS_SOLVE_GUIDE_H
#define AB_HARNESS_SOLVE_GUIDE_H

#include "harness/solve/plan.h"

typedef struct {
  int vertex; /* that was asked or skipped to get here */
  bool skipped, hit;
  const ab_guide_plan *plan;
  int at; /* in the plan */
  ab_cost spent;
} ab_guide_step;

typedef struct {
  ab_pool pool;
  const ab_instance *instance;
  AB_LIST(ab_guide_step) steps; /* the first is the start */
  bool *untestable;

  int query;          /* the next one, or AB_NONE if no query can tell the candidates apart */
  int candidates;     /* in the user's terms */
  const int *first;   /* the least of them, up to AB_PLAN_SHOWN */
  ab_cost worst_left; /* the most that can still be spent */
} ab_guide;

/* Release guide->pool afterwards, whatever the status. */
ab_status ab_guide_start(ab_guide *guide, const ab_instance *instance, const int *order);

/* The reply to the query: `toward` is any candidate on the target's side, or the query for a hit.
 */
ab_status ab_guide_reply(ab_guide *guide, int toward);

ab_status ab_guide_skip(ab_guide *guide);

/* Makes a testable candidate the next query, and keeps the rest of the plan. */
ab_status ab_guide_insist(ab_guide *guide, int query);

/* Needs a step to take back. */
void ab_guide_undo(ab_guide *guide);

static inline bool ab_guide_is_candidate(const ab_guide *guide, int v) {
  const ab_guide_step *step = &guide->steps.at[guide->steps.count - 1];
  return step->hit ? v == step->vertex
                   : ab_tree_within(&step->plan->search, step->at, step->plan->step_of[v]);
}

static inline ab_cost ab_guide_spent(const ab_guide *guide) {
  return guide->steps.at[guide->steps.count - 1].spent;
}

#endif
