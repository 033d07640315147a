/* A search tree in which a query can be moved ahead of others. All the rest keep their order, so
 * what that does to the costs follows from the queries that it passes. */
#ifndef AB_SOLVER_MEAN_ROTATION_H
#define AB_SOLVER_MEAN_ROTATION_H

#include "core/tree.h"

typedef struct {
  ab_cost height; /* the worst cost from this query on */
  int before;     /* the query before it, or AB_NONE */
  int slot;       /* where `next` has it */
  int targets;    /* among the candidates when it is asked */
  int followers;  /* the replies that leave candidates. With none, it is not asked */
} ab_query;

typedef struct {
  int slot, targets;
  ab_cost height;
} ab_side;

typedef struct {
  const ab_tree *tree;
  ab_query *queries;
  int *next; /* by the places in the tree's `neighbours`: the query after that reply, or AB_NONE */
  int *side_of; /* by the same places; 0 outside ab_rotation_try */
  ab_side *sides;
  int first;
  ab_wide first_total; /* the sum of the costs at the beginning */
  int64_t work;
} ab_rotation;

/* Every `stride`-th vertex is a target. */
ab_status ab_rotation_begin(ab_pool *pool, const ab_tree *tree, const int *order, int stride,
                            ab_rotation *r);

/* The worst cost from `top` on if v, which comes after it, were asked in its place; and in `change`
 * what that would add to the sum of the targets' costs. */
ab_cost ab_rotation_try(ab_rotation *r, int v, int top, double *change);

/* Does that. The heights of the queries before `top` are left as they were. */
void ab_rotation_lift(ab_rotation *r, int v, int top);

/* Lists the queries breadth first, and brings all heights up to date. Returns the sum of the costs.
 */
ab_wide ab_rotation_list(ab_rotation *r, int *order);

#endif
