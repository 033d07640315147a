#include "core/scope.h"

const char *ab_scope_objection(const ab_scope *scope, const ab_tree *tree, ab_model model) {
  for (int v = 0; v < tree->n && ab_scope_has_limits(scope); v++) {
    const bool weighs = v || model != AB_MODEL_EDGE;
    if (weighs && tree->weight[v] < scope->min_weight)
      return "a weight is below --min-weight";
    if (weighs && scope->max_weight && tree->weight[v] > scope->max_weight)
      return "a weight is above --max-weight";
    if (scope->max_degree && ab_tree_degree(tree, v) > scope->max_degree)
      return "a degree is above --max-degree";
  }
  return NULL;
}

static int64_t lower_limit(int64_t one, int64_t other) {
  return one && other ? AB_MIN(one, other) : one + other;
}

bool ab_scope_narrow(ab_scope *scope, const ab_scope *other) {
  if (scope->has_model && other->has_model && scope->model != other->model)
    return false;
  scope->model = other->has_model ? other->model : scope->model;
  scope->has_model |= other->has_model;
  scope->min_weight = AB_MAX(scope->min_weight, other->min_weight);
  scope->max_weight = lower_limit(scope->max_weight, other->max_weight);
  scope->max_degree = (int)lower_limit(scope->max_degree, other->max_degree);
  return !scope->max_weight || scope->min_weight <= scope->max_weight;
}
