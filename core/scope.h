/* The trees that a subject is meant for, apart from their size. */
#ifndef AB_CORE_SCOPE_H
#define AB_CORE_SCOPE_H

#include "core/instance.h"

/* Zero takes every tree. */
typedef struct {
  bool has_model;
  ab_model model;
  ab_cost min_weight;
  ab_cost max_weight; /* 0 for no limit */
  int max_degree;     /* likewise */
} ab_scope;

static inline bool ab_scope_has_limits(const ab_scope *scope) {
  return scope->min_weight || scope->max_weight || scope->max_degree;
}

/* Which limit the tree is outside, or NULL. In the edge model the root has no weight. */
const char *ab_scope_objection(const ab_scope *scope, const ab_tree *tree, ab_model model);

/* Narrows the scope to what `other` takes too. False if that leaves nothing. */
bool ab_scope_narrow(ab_scope *scope, const ab_scope *other);

#endif
