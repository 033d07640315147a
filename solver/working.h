/* The steps that the two theorems rest on, as plain data for the harness to check. */
#ifndef AB_SOLVER_WORKING_H
#define AB_SOLVER_WORKING_H

#include "core/tree.h"

#define AB_UNQUERIED ((int64_t)-1)

/* One finished run of a DP. A run on profiles has one slot to a box. */
typedef struct {
  ab_tree tree;
  const int64_t *slots;
  const bool *heavy; /* NULL for none */
  int64_t boxes, box;
  const int64_t *start; /* the schedule; NULL for "infeasible" */
  bool every_start;     /* else "infeasible" speaks only of jobs that run back to back */
  ab_cost bound;        /* B, in a round-down run */
} ab_dp_run;

/* One subtree in the recursion of sqrtlog. */
typedef struct {
  int top, level;
  int first, count;  /* where T* stands in the order before the lift; all of a small subtree */
  ab_tree solved;    /* what Solve was given: the contraction, or the small subtree */
  const int *vertex; /* of the whole tree, for each vertex of `solved` */
  const int *order;  /* Solve's, of `solved` */
} ab_piece;

#endif
