/* A search tree over some of the vertices, with what each step needs worked out once, so that
 * following it costs no more than making it. */
#ifndef ARBISECT_HARNESS_SOLVE_PLAN_H
#define ARBISECT_HARNESS_SOLVE_PLAN_H

#include "core/instance.h"

enum { AB_PLAN_SHOWN = 6 };

typedef struct {
  int vertex;
  int candidates;           /* in the user's terms */
  int first[AB_PLAN_SHOWN]; /* the least of them, ascending */
  ab_cost worst;            /* the most that is spent from here on */
} ab_plan_step;

/* The candidates at a step are the vertices of its subtree in `search`. */
typedef struct {
  ab_tree search;
  ab_plan_step *steps;
  int *step_of; /* each vertex of the instance; AB_NONE for one that is ruled out */
} ab_guide_plan;

/* `order` lists a subtree. Untestable vertices cost nothing, and must come last. */
ab_status ab_guide_plan_make(ab_pool *pool, const ab_instance *instance, const bool *untestable,
                             const int *order, int count, ab_guide_plan *plan);

#endif
