#include "core/instance.h"

#include "core/hash.h"
#include "core/intern.h"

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

static const char **numbered_names(ab_pool *pool, int n) {
  enum { WIDTH = 12 };
  const char **names = AB_NEW(pool, const char *, n);
  char *text = AB_NEW(pool, char, (int64_t)n *WIDTH);
  if (!names || !text)
    return NULL;
  for (int v = 0; v < n; v++, text += WIDTH) {
    const ab_numeral number = ab_format_units(v, 0);
    text[0] = 'v';
    memcpy(text + 1, number.text, strlen(number.text));
    names[v] = text;
  }
  return names;
}

/* The numbering is already a preorder. */
static ab_status reduce(ab_pool *pool, ab_instance *instance) {
  const ab_tree *user = &instance->user;
  const bool edges = instance->model == AB_MODEL_EDGE;
  ab_tree *tree = &instance->tree;
  AB_TRY(ab_tree_allocate(pool, 2 * user->n - edges, tree));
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

/* A leaf's name can meet another only if some vertex's name ends in a prime. */
static bool name_leaves_plainly(ab_pool *pool, const char **user_names, ab_instance *instance) {
  size_t bytes = 0;
  for (int v = 0; v < instance->user.n; v++) {
    const size_t length = strlen(user_names[v]);
    if (length && user_names[v][length - 1] == '\'')
      return false;
    bytes += length + 2;
  }
  char *text = AB_NEW(pool, char, (int64_t)bytes);
  for (int x = 0; x < instance->tree.n && text; x += 2) {
    instance->name[x] = user_names[x / 2];
    instance->name[x + 1] = text;
    text = stpcpy(stpcpy(text, user_names[x / 2]), "'") + 1;
  }
  return text;
}

/* An edge is "parent--child" and a hung leaf is "vertex'". Primes are added until a name is new. */
static ab_status name_added_vertices(ab_pool *pool, const char **user_names,
                                     ab_instance *instance) {
  const ab_tree *tree = &instance->tree;
  ab_intern taken = {.keys.pool = pool};
  ab_text name = {.pool = pool};
  instance->name = AB_NEW(pool, const char *, tree->n);
  if (instance->name && instance->model == AB_MODEL_TREEDEPTH &&
      name_leaves_plainly(pool, user_names, instance))
    return AB_OK;
  if (pool->failed || !ab_intern_reserve(&taken, tree->n))
    return AB_NO_MEMORY;
  for (int v = 0; v < instance->user.n; v++)
    ab_intern_add(&taken, user_names[v], strlen(user_names[v]));
  for (int x = 1; x < tree->n && !pool->failed; x += 2) {
    ab_text_clear(&name);
    ab_text_add(&name, user_names[tree->parent[x] / 2]);
    if (instance->model == AB_MODEL_EDGE) {
      ab_text_add(&name, "--");
      ab_text_add(&name, user_names[(x + 1) / 2]);
    } else {
      ab_text_char(&name, '\'');
    }
    const int fresh = taken.ends.count;
    while (ab_intern_add(&taken, ab_text_string(&name), name.length) < fresh && !pool->failed)
      ab_text_char(&name, '\'');
  }
  if (pool->failed)
    return AB_NO_MEMORY;
  for (int x = 0; x < tree->n; x++)
    instance->name[x] = ab_intern_key(&taken, x / 2 + (x % 2 ? instance->user.n : 0));
  ab_pool_free(pool, taken.slots);
  ab_pool_free(pool, taken.ends.at);
  return AB_OK;
}

ab_status ab_instance_create(ab_pool *pool, const ab_tree *user, const char **names, ab_model model,
                             int scale, ab_instance *instance) {
  if (!names)
    names = numbered_names(pool, user->n);
  if (!names)
    return AB_NO_MEMORY;
  *instance = (ab_instance){model, scale, *user, *user, names, NULL, 0};
  if (model == AB_MODEL_VERTEX)
    return AB_OK;
  AB_TRY(reduce(pool, instance));
  return name_added_vertices(pool, names, instance);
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
