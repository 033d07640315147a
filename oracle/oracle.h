/* The whole oracle: the core-guided search and the relaxed bounds together. */
#ifndef AB_ORACLE_ORACLE_H
#define AB_ORACLE_ORACLE_H

#include "oracle/exact/exact.h"

/* As ab_exact_solve. Each of the two methods gets the budget's work. With more than one job they
 * run side by side, and give the same cost and bound. */
ab_status ab_oracle_solve(ab_pool *pool, const ab_tree *tree, ab_exact_goal goal, ab_budget *budget,
                          ab_exact *exact);

#endif
