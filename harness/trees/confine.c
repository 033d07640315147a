#include "harness/trees/confine.h"

#include "harness/trees/generate.h"

static ab_cost confine_weight(const ab_scope *scope, ab_cost weight) {
  const ab_cost most = scope->max_weight ? scope->max_weight : AB_COST_LIMIT;
  const ab_cost span = most - scope->min_weight + 1;
  if (weight < scope->min_weight)
    return scope->min_weight + weight % span;
  return weight <= most ? weight : most - AB_MAX(AB_HEAVIEST_DRAWN - weight, 0) % span;
}

ab_status ab_confine(ab_pool *pool, const ab_scope *scope, ab_tree *tree) {
  if (!ab_scope_objection(scope, tree, AB_MODEL_VERTEX))
    return AB_OK;
  int *parent = AB_COPY(pool, int, tree->parent, tree->n);
  int *degree = AB_NEW(pool, int, tree->n);
  ab_cost *weight = AB_NEW(pool, ab_cost, tree->n);
  if (!parent || !degree || !weight)
    return AB_NO_MEMORY;
  for (int v = 0; v < tree->n; v++) {
    weight[v] = confine_weight(scope, tree->weight[v]);
    if (!v)
      continue;
    /* The vertex before is still a leaf, so it has room. */
    if (degree[parent[v]] == scope->max_degree && scope->max_degree)
      parent[v] = v - 1;
    degree[parent[v]]++;
    degree[v]++;
  }
  return ab_tree_build(pool, tree->n, parent, weight, tree, NULL);
}

ab_status ab_confined_instance(ab_pool *pool, const ab_scope *scope, ab_tree tree, ab_model model,
                               ab_instance *instance) {
  AB_TRY(ab_confine(pool, scope, &tree));
  model = scope->has_model ? scope->model : model;
  if (model == AB_MODEL_EDGE && tree.weight[0]) {
    if (!(tree.weight = AB_COPY(pool, ab_cost, tree.weight, tree.n)))
      return AB_NO_MEMORY;
    tree.weight[0] = 0;
  }
  return ab_instance_create(pool, &tree, NULL, model, 0, instance);
}
