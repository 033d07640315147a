/* Moves that treat like vertices alike. The trees on which a heuristic is worst repeat one trap
 * many times, and a change to a single copy seldom pays. */
#ifndef AB_HARNESS_TREES_REPEATS_H
#define AB_HARNESS_TREES_REPEATS_H

#include "harness/trees/mover.h"

/* Multiplies weights by one factor, of any magnitude. */
ab_status ab_scale_alike(const ab_mover *m);

/* Puts weights on, or just beside, a value at which a solver is likely to change its mind. */
ab_status ab_tie_alike(const ab_mover *m);

/* Adds a leaf under each, or a vertex above each. */
ab_status ab_add_alike(const ab_mover *m);

/* Removes each, with or without its subtree. */
ab_status ab_remove_alike(const ab_mover *m);

/* Changes the number of copies of a branch, and may scale the weights above it in step. */
ab_status ab_recount_alike(const ab_mover *m);

/* Hangs a branch of the donor, or of the tree itself, under each. */
ab_status ab_graft_alike(const ab_mover *m);

ab_status ab_swap_weights(const ab_mover *m);

/* Joins copies of the whole tree at a new root, which gives a trap one more level. */
ab_status ab_nest_copies(const ab_mover *m);

/* Replaces the tree by one with a single weight and number of children on each level. */
ab_status ab_grow_levels(const ab_mover *m);

#endif
