/* Keeping the runs of the DP, for the harness. */
#ifndef AB_SOLVER_QPTAS_RECORD_H
#define AB_SOLVER_QPTAS_RECORD_H

#include "solver/qptas/box_dp.h"

/* Copies a run into the trace, if the problem asks for its working. `start` is NULL for
 * "infeasible". The tree is not copied, so it must be in the problem's pool. */
ab_status ab_record_run(const ab_problem *problem, const ab_box_problem *rounded,
                        const int64_t *start, ab_cost bound, ab_trace *trace);

#endif
