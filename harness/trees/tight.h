/* Trees on which the two theorems' algorithms come closest to their bounds. */
#ifndef AB_HARNESS_TREES_TIGHT_H
#define AB_HARNESS_TREES_TIGHT_H

#include "core/tree.h"

/* Nested traps for sqrtlog, on n >= 3 vertices. With `heavy` at least 3 the optimum is `*optimum`,
 * at most heavy + 2, while sqrtlog pays for up to four heavy queries on each level. */
ab_status ab_nested_traps(ab_pool *pool, int n, int k, ab_cost heavy, ab_tree *tree,
                          ab_cost *optimum);

/* Trees evolved against qptas-theorem at eps = 1: one for each n in this range. */
enum { AB_SMALLEST_EVOLVED = 4, AB_LARGEST_EVOLVED = 8 };
ab_status ab_evolved_tree(ab_pool *pool, int n, ab_cost scale, ab_tree *tree);

#endif
