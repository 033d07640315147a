/* The paper's rules as printed, defects included. Nothing outside this folder uses them. */
#ifndef AB_SOLVER_PUBLISHED_PUBLISHED_H
#define AB_SOLVER_PUBLISHED_PUBLISHED_H

#include "solver/qptas/box_dp.h"
#include "solver/solver.h"

/* The repaired rules, with those that `literal` names replaced. */
ab_box_rules ab_published_box_rules(unsigned literal);

/* Algorithm S: its visibility test and its sort. */
ab_status ab_published_sequences(ab_pool *pool, const ab_box_problem *rounded, const int64_t *start,
                                 ab_sequences *sequences);

#endif
