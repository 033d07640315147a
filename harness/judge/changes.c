#include "harness/judge/changes.h"

#include "harness/trees/edit.h"

#include <string.h>

typedef struct {
  ab_pool *pool;
  const ab_instance *original;
  const ab_scope *scope;
  ab_change *change;
  ab_random random;
  ab_tree tree;
  const char **names;
} variant;

#define DESCRIBE(v, ...)                                                                           \
  ab_format_line((v)->change->description, sizeof(v)->change->description, __VA_ARGS__)

static const char *name_of(const variant *v, int user_vertex) {
  return v->original->name[ab_instance_vertex(v->original, user_vertex)];
}

static ab_status rename_all(variant *v) {
  enum { NAME_SIZE = 16 };
  AB_TRY(ab_edit_shuffle(v->pool, &v->random, &v->tree));
  char *text = AB_NEW(v->pool, char, (int64_t)v->tree.n *NAME_SIZE);
  v->names = AB_NEW(v->pool, const char *, v->tree.n);
  if (!text || !v->names)
    return AB_NO_MEMORY;
  for (int i = 0; i < v->tree.n; i++, text += NAME_SIZE) {
    ab_format_line(text, NAME_SIZE, "x%d", v->tree.n - i);
    v->names[i] = text;
  }
  DESCRIBE(v, "renaming and reordering the vertices");
  return AB_OK;
}

static ab_status reroot(variant *v) {
  if (v->tree.n < 2)
    return AB_OK;
  const int root = 1 + ab_random_below(&v->random, v->tree.n - 1);
  DESCRIBE(v, "rooting the tree at %.40s", name_of(v, root));
  return ab_edit_reroot(v->pool, v->original->model, root, &v->tree);
}

static ab_status scale(variant *v) {
  enum { FACTOR = 3 };
  if (ab_tree_max_weight(&v->tree) > AB_COST_LIMIT / FACTOR)
    return AB_OK;
  for (int i = 0; i < v->tree.n; i++)
    v->tree.weight[i] *= FACTOR;
  v->change->factor = FACTOR;
  DESCRIBE(v, "tripling every weight");
  return AB_OK;
}

/* The first vertex from a drawn one that passes the test, or AB_NONE. */
static int draw_vertex(variant *v, bool (*fits)(const variant *v, int vertex)) {
  const int start = ab_random_below(&v->random, v->tree.n);
  for (int i = 0; i < v->tree.n; i++)
    if (fits(v, (start + i) % v->tree.n))
      return (start + i) % v->tree.n;
  return AB_NONE;
}

static bool can_be_raised(const variant *v, int vertex) {
  const ab_scope *scope = v->scope;
  return (vertex || !scope->has_model || scope->model != AB_MODEL_EDGE) &&
         (!scope->max_weight || v->tree.weight[vertex] < scope->max_weight);
}

static ab_status raise_one(variant *v) {
  const int raised = draw_vertex(v, can_be_raised);
  if (raised == AB_NONE)
    return AB_OK;
  ab_cost *weight = &v->tree.weight[raised];
  *weight += 1 + *weight / 4;
  *weight = v->scope->max_weight ? AB_MIN(*weight, v->scope->max_weight) : *weight;
  v->change->at_least = true;
  DESCRIBE(v, "raising %.40s to %s", name_of(v, raised),
           ab_instance_cost(v->original, *weight).text);
  return AB_OK;
}

static bool has_room(const variant *v, int vertex) {
  return !v->scope->max_degree || ab_tree_degree(&v->tree, vertex) < v->scope->max_degree;
}

static ab_status add_leaf(variant *v) {
  const int under = draw_vertex(v, has_room);
  if (under == AB_NONE)
    return AB_OK;
  v->change->at_least = true;
  DESCRIBE(v, "hanging a twin leaf on %.40s", name_of(v, under));
  return ab_edit_add_leaf(v->pool, under, AB_MAX(v->tree.weight[under], v->scope->min_weight),
                          &v->tree);
}

static const struct {
  const char *check;
  ab_status (*make)(variant *v); /* it describes the change, if it makes one */
} changes[] = {{"rename", rename_all},
               {"reroot", reroot},
               {"scale", scale},
               {"raise", raise_one},
               {"add_leaf", add_leaf}};

ab_status ab_change_tree(ab_pool *pool, const ab_instance *original, const ab_scope *scope,
                         const char *check, ab_change *change) {
  variant v = {pool, original, scope, change, .tree = original->user};
  *change = (ab_change){.factor = 1};
  if (!(v.tree.weight = AB_COPY(pool, ab_cost, v.tree.weight, v.tree.n)))
    return AB_NO_MEMORY;
  AB_TRY(ab_instance_hash(original, true, &v.random.state));
  for (int i = 0; i < AB_COUNT(changes); i++)
    if (!strcmp(check, changes[i].check))
      AB_TRY(changes[i].make(&v));
  change->exists = change->description[0] && ab_edit_fits(&v.tree, original->model);
  return change->exists ? ab_instance_create(pool, &v.tree, v.names, original->model,
                                             original->scale, &change->instance)
                        : AB_OK;
}
