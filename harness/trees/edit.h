/* Small changes to a tree, for shrinking, searching, fuzzing and the metamorphic checks. Each
 * replaces `*tree` by a new tree in the pool and leaves the old one's arrays alone. */
#ifndef AB_HARNESS_TREES_EDIT_H
#define AB_HARNESS_TREES_EDIT_H

#include "core/instance.h"
#include "core/random.h"

/* Whether the weights are within the model's limit. */
bool ab_edit_fits(const ab_tree *tree, ab_model model);

ab_status ab_edit_set_weight(ab_pool *pool, int v, ab_cost weight, ab_tree *tree);
ab_status ab_edit_add_leaf(ab_pool *pool, int under, ab_cost weight, ab_tree *tree);

/* Puts a new vertex just above v. */
ab_status ab_edit_subdivide(ab_pool *pool, int v, ab_cost weight, ab_tree *tree);

/* Removes v > 0, handing its children to its parent. */
ab_status ab_edit_contract(ab_pool *pool, int v, ab_tree *tree);

/* Removes the vertices first..end-1 for first > 0. Children of a removed vertex move up. */
ab_status ab_edit_remove_range(ab_pool *pool, int first, int end, ab_tree *tree);

ab_status ab_edit_keep_subtree(ab_pool *pool, int top, ab_tree *tree);

/* Hangs a copy of the subtree of `top` in `donor` under a vertex. */
ab_status ab_edit_graft(ab_pool *pool, const ab_tree *donor, int top, int under, ab_tree *tree);

/* In the edge model the weights stay on their edges. */
ab_status ab_edit_reroot(ab_pool *pool, ab_model model, int root, ab_tree *tree);

/* Reorders siblings. */
ab_status ab_edit_shuffle(ab_pool *pool, ab_random *random, ab_tree *tree);

#endif
