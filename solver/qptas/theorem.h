/* The steps of the whole construction that its repaired and published forms share. */
#ifndef AB_SOLVER_QPTAS_THEOREM_H
#define AB_SOLVER_QPTAS_THEOREM_H

#include "solver/qptas/box_dp.h"
#include "solver/solver.h"

/* Sets c, L and D in the trace: those asked for, else the least that guarantee 1 + eps. */
ab_status ab_theorem_parameters(const ab_parameters *parameters, int n, ab_trace *trace);

/* AB_BAD_INPUT unless a grid with these numbers can be worked in 64 bits. */
ab_status ab_theorem_require_size(ab_wide c, ab_wide boxes, int n);

/* Finds a feasible box size whose predecessor is infeasible. Completes the trace up to `heavy`,
 * and gives the rounded problem with its start times. Needs M > 0. */
ab_status ab_theorem_schedule(const ab_problem *problem, const ab_tree *reduced, ab_box_rules rules,
                              ab_solution *solution, ab_box_problem *rounded, int64_t **start);

#endif
