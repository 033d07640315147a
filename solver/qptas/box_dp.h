/* The paper's dynamic programme over box loads, for one grid and one set of rounded weights. */
#ifndef AB_SOLVER_QPTAS_BOX_DP_H
#define AB_SOLVER_QPTAS_BOX_DP_H

#include "solver/qptas/loads.h"
#include "solver/solver.h"

/* The two points on which the published rules differ from the repaired ones. */
typedef struct {
  int64_t (*last_start)(ab_grid grid, int64_t length, bool heavy);
  bool (*admits_child)(ab_grid grid, ab_loads child, ab_loads job);
} ab_box_rules;

/* A job ends by the horizon, and fits beside each child's load in every box. */
ab_box_rules ab_repaired_box_rules(void);

typedef struct {
  const ab_tree *tree;
  const int64_t *slots; /* the length of each job */
  const bool *heavy;    /* jobs that start on a box boundary; NULL for none */
  ab_grid grid;
  ab_box_rules rules;
  int cap; /* if not 0, fronts are cut to this size, and "infeasible" proves nothing */
} ab_box_problem;

/* Looks for start times that meet the constraints. AB_LIMIT when the budget or its memory ends. */
ab_status ab_box_dp(const ab_box_problem *problem, ab_budget *budget, bool *feasible,
                    int64_t *start);

/* The same answer for cap 0, often much sooner on a fine grid: runs with cut fronts may find a
 * schedule, and runs in which the shortest jobs take no time may show that there is none. */
ab_status ab_box_decide(const ab_box_problem *problem, ab_budget *budget, bool *feasible,
                        int64_t *start);

/* The order that follows a schedule: by the box in which a job ends, ancestors first. */
ab_status ab_schedule_to_order(const ab_box_problem *problem, const int64_t *start, int *order);

#endif
