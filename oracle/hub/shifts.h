/* A shift is the time that the visible queries of a subtree take: disjoint stretches of height, in
 * rising order. A roster is a set of shifts, with a record of how each came about. */
#ifndef AB_ORACLE_HUB_SHIFTS_H
#define AB_ORACLE_HUB_SHIFTS_H

#include "core/budget.h"
#include "core/tree.h"

typedef struct {
  ab_cost start, end;
} ab_stretch_of_work;

typedef struct {
  int first, count; /* in its roster's stretches */
  ab_cost load, top;
  ab_wide price;
  int origin;
} ab_shift;

/* Two shifts together; or a query to `vertex` at `height`, above the shift `left`. */
typedef struct {
  int left, right, vertex;
  ab_cost height;
} ab_origin;

typedef struct {
  AB_LIST(ab_stretch_of_work) stretches;
  AB_LIST(ab_shift) shifts;
} ab_roster;

/* Where rosters are made. Start with zeros, the budget and the pool's limit. */
typedef struct {
  ab_pool pool;
  ab_budget *budget;
  ab_roster drafts;
  AB_LIST(ab_origin) draft_origins, origins;
  AB_LIST(ab_keyed) ranking;
  double tie_breaking; /* so small that it seldom outweighs a price */
} ab_workbench;

static inline const ab_stretch_of_work *ab_stretches_of(const ab_roster *roster, int shift) {
  return roster->stretches.at + roster->shifts.at[shift].first;
}

/* Drafts the shift that does the work of both, each piece as early as it may start. NULL without
 * memory. ab_withdraw_draft takes the latest back. */
ab_shift *ab_draft_shift(ab_workbench *bench, const ab_stretch_of_work *a, int a_count,
                         const ab_stretch_of_work *b, int b_count, ab_origin origin);
void ab_withdraw_draft(ab_workbench *bench);

/* Makes a roster of the drafts that no other is as good as, the cheapest first. A shift is as good
 * as another if it has no more work above any height. `is_cut` is set if more than `width` were
 * left. */
ab_status ab_sift_drafts(ab_workbench *bench, int width, ab_roster *roster, bool *is_cut);

void ab_roster_free(ab_workbench *bench, ab_roster *roster);

/* The order that the shift with this origin stands for, in a tree that hangs from the hub. */
ab_status ab_shift_to_order(const ab_workbench *bench, const ab_tree *tree, int origin, int *order);

#endif
