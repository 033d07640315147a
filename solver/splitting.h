/* Top-down strategies: query one vertex of a part by a simple rule, then treat the pieces alike. */
#ifndef AB_SOLVER_SPLITTING_H
#define AB_SOLVER_SPLITTING_H

#include "core/tree.h"

typedef struct {
  const int *members; /* in preorder */
  int count;
  const int *size; /* of each member's subtree within the part */
  int level;       /* 1 for the whole tree */
} ab_part_to_split;

/* Gives the place among the members of the vertex to query, or AB_NONE to leave the part alone. */
typedef int (*ab_split_chooser)(void *context, const ab_part_to_split *part);

/* Each part takes time linear in its size. */
ab_status ab_split(const ab_tree *tree, ab_split_chooser choose, void *context);

typedef enum {
  AB_SPLIT_CENTROID,
  AB_SPLIT_PER_BIT /* least weight per bit gained in the worst case */
} ab_split_rule;

/* O(n log n). `level`, if given, receives each vertex's depth in the search tree, from 1. */
ab_status ab_split_order(const ab_tree *tree, ab_split_rule rule, int *order, int *level);

#endif
