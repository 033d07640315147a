/* A schedule is the time that the visible queries of a subtree take: disjoint intervals of height,
 * in rising order. A Pareto front is a set of schedules, with a record of how each came about. */
#ifndef AB_ORACLE_HUB_SCHEDULES_H
#define AB_ORACLE_HUB_SCHEDULES_H

#include "core/budget.h"
#include "core/tree.h"

typedef struct {
  ab_cost start, end;
} ab_interval;

typedef struct {
  int first, count; /* in its front's intervals */
  ab_cost load, top;
  ab_wide price;
  int origin;
} ab_hub_schedule;

/* Two schedules together; or a query to `vertex` at `height`, above the schedule `left`. */
typedef struct {
  int left, right, vertex;
  ab_cost height;
} ab_origin;

typedef struct {
  AB_LIST(ab_interval) intervals;
  AB_LIST(ab_hub_schedule) schedules;
} ab_pareto_front;

/* Where fronts are made. Start with zeros, the budget and the pool's limit. */
typedef struct {
  ab_pool pool;
  ab_budget *budget;
  ab_pareto_front drafts;
  AB_LIST(ab_origin) draft_origins, origins;
  AB_LIST(ab_keyed) ranking;
  double tie_breaking; /* so small that it seldom outweighs a price */
} ab_hub_workspace;

static inline const ab_interval *ab_intervals_of(const ab_pareto_front *front, int schedule) {
  return front->intervals.at + front->schedules.at[schedule].first;
}

/* Drafts the schedule that does the work of both, each piece as early as it may start. NULL without
 * memory. ab_withdraw_draft takes the latest back. */
ab_hub_schedule *ab_draft_schedule(ab_hub_workspace *workspace, const ab_interval *a, int a_count,
                                   const ab_interval *b, int b_count, ab_origin origin);
void ab_withdraw_draft(ab_hub_workspace *workspace);

/* Makes a front of the drafts that no other is as good as, the cheapest first. A schedule is as
 * good as another if it has no more work above any height. `is_cut` is set if more than `width`
 * were left. */
ab_status ab_prune_drafts(ab_hub_workspace *workspace, int width, ab_pareto_front *front,
                          bool *is_cut);

void ab_pareto_front_free(ab_hub_workspace *workspace, ab_pareto_front *front);

/* The order that the schedule with this origin stands for, in a tree that hangs from the hub. */
ab_status ab_hub_schedule_to_order(const ab_hub_workspace *workspace, const ab_tree *tree,
                                   int origin, int *order);

#endif
