/* The start times that the box DP tries. */
#ifndef AB_SOLVER_QPTAS_STARTS_H
#define AB_SOLVER_QPTAS_STARTS_H

#include "solver/qptas/box_dp.h"

/* A time that some set of jobs reaches when placed back to back from 0. */
typedef struct {
  int64_t time, jobs;
} ab_event;

typedef struct {
  const ab_box_problem *problem;
  AB_LIST(ab_event) events; /* empty where trying every slot is cheaper */
  ab_longs times;
} ab_starts;

bool ab_starts_are_events(const ab_box_problem *problem);

/* An optimal search runs its queries back to back, so event times lose none of the bounds. They
 * are exponential in n but do not grow with the grid. */
ab_status ab_starts_prepare(ab_pool *pool, const ab_box_problem *problem, ab_budget *budget,
                            ab_starts *starts);

/* Sets `times` to the starts for v, ascending. */
ab_status ab_starts_list(ab_pool *pool, ab_starts *starts, int v);

#endif
