#include "core/instance.h"

#include "core/hash.h"
#include "core/names.h"

#include <string.h>

static const char *const model_names[AB_MODEL_COUNT] = {"vertex", "edge", "treedepth"};

const char *ab_model_name(ab_model model) {
  return model_names[model];
}

bool ab_model_parse(const char *name, ab_model *model) {
  for (int i = 0; i < AB_MODEL_COUNT; i++)
    if (!strcmp(name, model_names[i])) {
      *model = (ab_model)i;
      return true;
    }
  return false;
}

ab_cost ab_model_weight_limit(ab_model model) {
  const ab_cost room = AB_COST_LIMIT - 1 - AB_VERTEX_LIMIT;
  return model == AB_MODEL_VERTEX ? room : model == AB_MODEL_EDGE ? room / 3 : room / 2;
}

void ab_model_move_root(ab_model model, int root, int *parent, ab_cost *weight) {
  ab_cost carried = 0;
  for (int v = root, below = AB_NONE; v != AB_NONE;) {
    const int above = parent[v];
    const ab_cost own = weight[v];
    parent[v] = below;
    if (model == AB_MODEL_EDGE)
      weight[v] = carried;
    carried = own;
    below = v;
    v = above;
  }
}

/* The numbering is already a preorder. */
static ab_status reduce(ab_pool *pool, ab_instance *instance) {
  const ab_tree *user = &instance->user;
  const bool edges = instance->model == AB_MODEL_EDGE;
  ab_tree *tree = &instance->tree;
  AB_TRY(ab_tree_allocate(pool, ab_model_reduced_size(instance->model, user->n), tree));
  if (!(instance->blocked = AB_NEW(pool, bool, tree->n)))
    return AB_NO_MEMORY;
  for (int x = 0; x < tree->n; x++) {
    const int v = (x + edges) / 2;
    const bool blocked = instance->blocked[x] = x % 2 != edges;
    tree->parent[x] = blocked || x == 0 ? x - 1 : 2 * user->parent[v];
    tree->weight[x] = blocked ? 0 : user->weight[v];
  }
  AB_TRY(ab_tree_link(pool, tree));
  for (int x = !edges; x < tree->n; x += 2)
    tree->weight[x] = ab_tree_neighbour_sum(tree, x) + 1;
  return AB_OK;
}

ab_status ab_instance_unnamed(ab_pool *pool, const ab_tree *user, ab_model model,
                              ab_instance *instance) {
  *instance = (ab_instance){.model = model, .user = *user, .tree = *user};
  return model == AB_MODEL_VERTEX ? AB_OK : reduce(pool, instance);
}

ab_status ab_instance_create(ab_pool *pool, const ab_tree *user, const char **names, ab_model model,
                             int scale, ab_instance *instance) {
  if (!names)
    names = ab_numbered_names(pool, user->n);
  if (!names)
    return AB_NO_MEMORY;
  *instance =
      (ab_instance){.model = model, .scale = scale, .user = *user, .tree = *user, .name = names};
  if (model == AB_MODEL_VERTEX)
    return AB_OK;
  AB_TRY(reduce(pool, instance));
  return ab_name_added_vertices(pool, names, instance);
}

ab_status ab_instance_hash(const ab_instance *instance, bool rooted, uint64_t *hash) {
  AB_TRY((rooted ? ab_hash_rooted : ab_hash_unrooted)(&instance->tree, hash));
  int64_t words[] = {(int64_t)*hash, instance->model, instance->scale};
  *hash = ab_hash_words(words, AB_COUNT(words));
  return AB_OK;
}

ab_status ab_instance_strategy(ab_pool *pool, const ab_instance *instance, int *order,
                               ab_strategy *strategy) {
  *strategy = AB_EMPTY_STRATEGY;
  strategy->search_tree = AB_NEW(pool, int, instance->tree.n);
  if (!strategy->search_tree)
    return AB_NO_MEMORY;
  if (instance->blocked)
    AB_TRY(ab_order_avoid(&instance->tree, instance->blocked, order));
  return ab_order_evaluate(&instance->tree, order, strategy->search_tree, &strategy->cost);
}

ab_status ab_instance_total(const ab_instance *instance, const int *search_tree, const int *source,
                            ab_wide *total) {
  const int n = instance->tree.n;
  ab_pool scratch = {0};
  int *order = AB_NEW(&scratch, int, n);
  int *targets = AB_NEW(&scratch, int, n); /* that are still candidates when each is queried */
  bool *is_followed = AB_NEW(&scratch, bool, n);
  if (scratch.failed || ab_search_tree_to_order(n, search_tree, order) != AB_OK)
    return ab_pool_finish(&scratch, AB_NO_MEMORY);
  *total = 0;
  for (int i = n - 1; i >= 0; i--) {
    const int v = order[i];
    targets[v] += instance->model == AB_MODEL_VERTEX || v % 2 == 0;
    if (source ? source[v] != AB_NONE : is_followed[v])
      *total += (ab_wide)targets[v] * instance->tree.weight[v];
    if (search_tree[v] != AB_NONE) {
      targets[search_tree[v]] += targets[v];
      is_followed[search_tree[v]] = true;
    }
  }
  return ab_pool_finish(&scratch, AB_OK);
}

double ab_instance_mean(const ab_instance *instance, ab_wide total) {
  double divisor = instance->user.n;
  for (int i = 0; i < instance->scale; i++)
    divisor *= 10;
  return (double)total / divisor;
}
