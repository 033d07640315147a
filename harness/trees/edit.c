#include "harness/trees/edit.h"

bool ab_edit_fits(const ab_tree *tree, ab_model model) {
  ab_wide sum = 0;
  for (int v = 0; v < tree->n; v++)
    sum += tree->weight[v];
  return sum <= ab_model_weight_limit(model) && tree->n <= AB_VERTEX_LIMIT;
}

/* A tree being rewired, with room for `extra` more vertices. */
typedef struct {
  ab_pool scratch;
  int n;
  int *parent;
  ab_cost *weight;
} loose_tree;

static bool loosen(const ab_tree *tree, int extra, loose_tree *loose) {
  *loose = (loose_tree){.n = tree->n + extra};
  loose->parent = AB_NEW(&loose->scratch, int, loose->n);
  loose->weight = AB_NEW(&loose->scratch, ab_cost, loose->n);
  if (!loose->parent || !loose->weight) {
    ab_pool_release(&loose->scratch);
    return false;
  }
  for (int v = 0; v < tree->n; v++) {
    loose->parent[v] = tree->parent[v];
    loose->weight[v] = tree->weight[v];
  }
  return true;
}

static ab_status tighten(ab_pool *pool, loose_tree *loose, ab_tree *tree) {
  return ab_pool_finish(&loose->scratch,
                        ab_tree_build(pool, loose->n, loose->parent, loose->weight, tree, NULL));
}

ab_status ab_edit_set_weight(ab_pool *pool, int v, ab_cost weight, ab_tree *tree) {
  ab_cost *weights = AB_COPY(pool, ab_cost, tree->weight, tree->n);
  if (!weights)
    return AB_NO_MEMORY;
  weights[v] = weight;
  tree->weight = weights;
  return AB_OK;
}

ab_status ab_edit_add_leaf(ab_pool *pool, int under, ab_cost weight, ab_tree *tree) {
  loose_tree loose;
  if (!loosen(tree, 1, &loose))
    return AB_NO_MEMORY;
  loose.parent[tree->n] = under;
  loose.weight[tree->n] = weight;
  return tighten(pool, &loose, tree);
}

ab_status ab_edit_subdivide(ab_pool *pool, int v, ab_cost weight, ab_tree *tree) {
  loose_tree loose;
  if (!loosen(tree, 1, &loose))
    return AB_NO_MEMORY;
  loose.parent[tree->n] = tree->parent[v];
  loose.weight[tree->n] = weight;
  loose.parent[v] = tree->n;
  return tighten(pool, &loose, tree);
}

/* Keeps the vertices inside the range, or those outside it. */
static ab_status filter(ab_pool *pool, int first, int end, bool inside, ab_tree *tree) {
  ab_pool scratch = {0};
  const ab_tree old = *tree;
  int *members = AB_NEW(&scratch, int, old.n);
  if (!members)
    return AB_NO_MEMORY;
  int count = 0;
  for (int v = 0; v < old.n; v++)
    if ((v >= first && v < end) == inside)
      members[count++] = v;
  return ab_pool_finish(&scratch, ab_tree_part(pool, &old, members, count, tree));
}

ab_status ab_edit_remove_range(ab_pool *pool, int first, int end, ab_tree *tree) {
  return filter(pool, first, end, false, tree);
}

ab_status ab_edit_contract(ab_pool *pool, int v, ab_tree *tree) {
  return filter(pool, v, v + 1, false, tree);
}

ab_status ab_edit_keep_subtree(ab_pool *pool, int top, ab_tree *tree) {
  return filter(pool, top, top + tree->size[top], true, tree);
}

ab_status ab_edit_graft(ab_pool *pool, const ab_tree *donor, int top, int under, ab_tree *tree) {
  loose_tree loose;
  if (!loosen(tree, donor->size[top], &loose))
    return AB_NO_MEMORY;
  for (int i = 0; i < donor->size[top]; i++) {
    loose.parent[tree->n + i] = i ? donor->parent[top + i] - top + tree->n : under;
    loose.weight[tree->n + i] = donor->weight[top + i];
  }
  return tighten(pool, &loose, tree);
}

ab_status ab_edit_reroot(ab_pool *pool, ab_model model, int root, ab_tree *tree) {
  loose_tree loose;
  if (!loosen(tree, 0, &loose))
    return AB_NO_MEMORY;
  ab_model_move_root(model, root, loose.parent, loose.weight);
  return tighten(pool, &loose, tree);
}

ab_status ab_edit_shuffle(ab_pool *pool, ab_random *random, ab_tree *tree) {
  loose_tree loose;
  if (!loosen(tree, 0, &loose))
    return AB_NO_MEMORY;
  int *number = AB_NEW(&loose.scratch, int, tree->n);
  if (!number)
    return ab_pool_finish(&loose.scratch, AB_NO_MEMORY);
  ab_random_order(random, tree->n, number);
  for (int v = 0; v < tree->n; v++) {
    loose.parent[number[v]] = v ? number[tree->parent[v]] : AB_NONE;
    loose.weight[number[v]] = tree->weight[v];
  }
  return tighten(pool, &loose, tree);
}
