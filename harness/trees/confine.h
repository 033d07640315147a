/* Bends any tree into a scope, so that no generator has to know of limits or to discard a tree. */
#ifndef AB_HARNESS_TREES_CONFINE_H
#define AB_HARNESS_TREES_CONFINE_H

#include "core/scope.h"

/* Leaves alone each weight and each parent that is within the limits. A weight near the top of the
 * generators' range lands near the top of the scope's, where overflows are. */
ab_status ab_confine(ab_pool *pool, const ab_scope *scope, ab_tree *tree);

/* Confines the tree, and makes an instance in the scope's model, or else in `model`. */
ab_status ab_confined_instance(ab_pool *pool, const ab_scope *scope, ab_tree tree, ab_model model,
                               ab_instance *instance);

#endif
