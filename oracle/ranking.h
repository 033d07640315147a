/* The optimum of a tree with equal weights, at any size. It is a second implementation, so that the
 * solver for this case is not its own judge. */
#ifndef AB_ORACLE_RANKING_H
#define AB_ORACLE_RANKING_H

#include "core/tree.h"

/* Sets AB_UNKNOWN unless the star-reduced weights are all equal. Linear time. */
ab_status ab_equal_weight_optimum(const ab_tree *tree, ab_cost *optimum);

#endif
