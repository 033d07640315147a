/* The prefix R, which keeps the number of light queries with a down reply logarithmic. */
#ifndef AB_SOLVER_QPTAS_PREFIX_H
#define AB_SOLVER_QPTAS_PREFIX_H

#include "solver/solver.h"

/* From trace->heavy and trace->plain, sets the groups, their labels and S+, which is R then S. */
ab_status ab_prefix_extend(ab_pool *pool, const ab_tree *tree, ab_trace *trace);

#endif
