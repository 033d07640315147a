/* Takes the best of two strategies that begin alike, as they do at a hub. */
#ifndef AB_SOLVER_QPTAS_CROSSING_H
#define AB_SOLVER_QPTAS_CROSSING_H

#include "core/tree.h"

/* If both orders have the same first query, `order` takes over `other`'s way of searching each
 * piece that `other` searches for less. */
ab_status ab_cross_orders(const ab_tree *tree, const int *other, int *order);

#endif
