/* Top-down strategies: query one vertex of a part by a simple rule, then treat the pieces alike. */
#ifndef AB_SOLVER_SPLITTING_H
#define AB_SOLVER_SPLITTING_H

#include "core/tree.h"

typedef enum {
  AB_SPLIT_CENTROID,
  AB_SPLIT_PER_BIT /* least weight per bit gained in the worst case */
} ab_split_rule;

/* O(n log n). `level`, if given, receives each vertex's depth in the search tree, from 1. */
ab_status ab_split_order(const ab_tree *tree, ab_split_rule rule, int *order, int *level);

#endif
