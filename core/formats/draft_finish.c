/* From a draft to an instance: names, the tree test, the root and the weights. */
#include "core/formats/draft.h"

#include "core/formats/units.h"

#include <string.h>

static ab_status make_names_unique(ab_draft *draft) {
  const int labels = ab_intern_count(&draft->names);
  bool *taken = AB_NEW(draft->pool, bool, labels);
  ab_text name = {.pool = draft->pool};
  if (!taken)
    return AB_NO_MEMORY;
  for (int v = 0; v < draft->vertices.count; v++) {
    const int label = draft->vertices.at[v].name;
    const char *text = label == AB_NONE ? "" : ab_draft_name(draft, v);
    if (text[0] && !taken[label]) {
      taken[label] = true;
      continue;
    }
    ab_text_clear(&name);
    ab_text_printf(&name, "%s#%d", text[0] ? text : "node", v + 1);
    while (!draft->pool->failed && ab_draft_find(draft, ab_text_string(&name)) >= 0)
      ab_text_char(&name, '\'');
    AB_TRY(ab_text_status(&name));
    AB_TRY(ab_draft_label(draft, v, ab_text_string(&name)));
  }
  return AB_OK;
}

/* Strips leaves until only `root` is left of its component, using the first `edge_count` edges,
 * which hold no cycle. With one neighbour left, the XOR of a vertex's edges is that edge. */
static ab_status orient(const ab_draft *draft, int edge_count, int root, int *parent,
                        int *edge_above) {
  const int n = draft->vertices.count;
  int *degree = AB_NEW(draft->pool, int, n);
  if (!degree)
    return AB_NO_MEMORY;
  for (int v = 0; v < n; v++)
    parent[v] = AB_NONE;
  for (int i = 0; i < edge_count; i++) {
    const ab_draft_edge *edge = &draft->edges.at[i];
    degree[edge->from]++;
    degree[edge->to]++;
    edge_above[edge->from] ^= i;
    edge_above[edge->to] ^= i;
  }
  for (int start = 0; start < n; start++)
    for (int v = start; v != root && degree[v] == 1; v = parent[v]) {
      const ab_draft_edge *edge = &draft->edges.at[edge_above[v]];
      parent[v] = edge->from ^ edge->to ^ v;
      degree[v] = 0;
      degree[parent[v]]--;
      edge_above[parent[v]] ^= edge_above[v];
    }
  ab_pool_free(draft->pool, degree);
  return AB_OK;
}

static ab_status refuse_cycle(const ab_draft *draft, int closing, int *parent, int *edge_above) {
  enum { SHOWN = 12 };
  const ab_draft_edge *edge = &draft->edges.at[closing];
  AB_TRY(orient(draft, closing, edge->from, parent, edge_above));
  ab_text cycle = {.pool = draft->pool};
  int length = 0;
  for (int v = edge->to; v != AB_NONE; v = parent[v])
    if (length++ < SHOWN)
      ab_text_printf(&cycle, "%.40s - ", ab_draft_name(draft, v));
  return AB_REFUSE(draft, edge->weight.line, "not a tree: a cycle of %d edge%s, %s%s%.40s", length,
                   length == 1 ? "" : "s", ab_text_string(&cycle), length > SHOWN ? "... - " : "",
                   ab_draft_name(draft, edge->to));
}

static int find_set(int *link, int v) {
  while (link[v] != v)
    v = link[v] = link[link[v]];
  return v;
}

static ab_status require_tree(const ab_draft *draft, int *link, int *spare) {
  const int n = draft->vertices.count;
  for (int v = 0; v < n; v++)
    link[v] = v;
  for (int i = 0; i < draft->edges.count; i++) {
    const int from = find_set(link, draft->edges.at[i].from);
    const int to = find_set(link, draft->edges.at[i].to);
    if (from == to)
      return refuse_cycle(draft, i, link, spare);
    link[to] = from;
  }
  for (int v = 1; v < n; v++)
    if (find_set(link, v) != find_set(link, 0))
      return AB_REFUSE(draft, draft->vertices.at[v].weight.line,
                       "not a tree but a forest of %d components: '%.80s' is not connected to "
                       "'%.80s'",
                       n - draft->edges.count, ab_draft_name(draft, v), ab_draft_name(draft, 0));
  return AB_OK;
}

/* One weight per vertex: its own, or that of the edge above it. */
static ab_status gather_weights(const ab_draft *draft, ab_model model, const int *parent,
                                const int *edge_above, ab_draft_weight *weights) {
  for (int v = 0; v < draft->vertices.count; v++) {
    const bool root = parent[v] == AB_NONE;
    const bool from_edge = draft->weights_on_edges && !root;
    weights[v] = from_edge ? draft->edges.at[edge_above[v]].weight : draft->vertices.at[v].weight;
    if (root && (model == AB_MODEL_EDGE || (draft->weights_on_edges && !weights[v].present)))
      weights[v].value = (ab_decimal){0};
    else
      AB_TRY(ab_units_repair(draft, from_edge ? "the edge above" : "vertex",
                             ab_draft_name(draft, v), &weights[v]));
  }
  return AB_OK;
}

static ab_status find_units(const ab_draft *draft, ab_model model, const int *parent,
                            const int *edge_above, ab_cost *units, ab_instance *scaled) {
  const int n = draft->vertices.count;
  if (!draft->weighted) {
    for (int v = 0; v < n; v++)
      units[v] = model != AB_MODEL_EDGE || parent[v] != AB_NONE;
    return AB_OK;
  }
  ab_draft_weight *weights = AB_NEW(draft->pool, ab_draft_weight, n);
  if (!weights)
    return AB_NO_MEMORY;
  AB_TRY(gather_weights(draft, model, parent, edge_above, weights));
  AB_TRY(ab_units_choose(draft, weights, n, ab_model_weight_limit(model), units, &scaled->scale,
                         &scaled->rounded_weights));
  ab_pool_free(draft->pool, weights);
  return AB_OK;
}

static ab_status find_asked_root(const ab_draft *draft, int *root) {
  const char *name = draft->options->root;
  for (int v = 0; name && v < draft->vertices.count; v++)
    if (!strcmp(ab_draft_name(draft, v), name)) {
      *root = v;
      return AB_OK;
    }
  *root = AB_MAX(draft->root, 0);
  return name ? AB_REFUSE(draft, 0, "--root names '%.80s', which is not a vertex", name) : AB_OK;
}

static ab_status build_instance(const ab_draft *draft, const int *parent, const ab_cost *units,
                                ab_model model, int scale, ab_pool *pool, ab_instance *instance) {
  const int n = draft->vertices.count;
  ab_tree user;
  int *origin = NULL;
  AB_TRY(ab_tree_build(pool, n, parent, units, &user, &origin));
  const ab_text *keys = &draft->names.keys;
  const char *text = ab_pool_string(pool, keys->bytes, keys->length);
  const char **names = AB_NEW(pool, const char *, n);
  if (!text || !names)
    return AB_NO_MEMORY;
  for (int v = 0; v < n; v++)
    names[v] = text + (ab_draft_name(draft, origin[v]) - keys->bytes);
  ab_pool_free(pool, origin);
  return ab_instance_create(pool, &user, names, model, scale, instance);
}

ab_status ab_draft_finish(ab_draft *draft, ab_pool *pool, ab_instance *instance) {
  const int n = draft->vertices.count;
  const ab_read_options *options = draft->options;
  if (n == 0)
    return AB_REFUSE(draft, 1, "empty: the file holds no vertices");
  if (options->weight && !strcmp(options->weight, "none"))
    draft->weighted = false;
  draft->weights_on_edges &= draft->weighted;
  ab_model model = draft->weights_on_edges ? AB_MODEL_EDGE : AB_MODEL_VERTEX;
  if (options->model && !ab_model_parse(options->model, &model))
    return AB_REFUSE(draft, 0, "--model must be vertex, edge or treedepth");
  int *parent = AB_NEW(draft->pool, int, n);
  int *edge_above = AB_NEW(draft->pool, int, n);
  ab_cost *units = AB_NEW(draft->pool, ab_cost, n);
  if (!parent || !edge_above || !units)
    return AB_NO_MEMORY;
  int root = 0;
  ab_instance scaled = {0};
  AB_TRY(make_names_unique(draft));
  AB_TRY(require_tree(draft, parent, edge_above));
  AB_TRY(find_asked_root(draft, &root));
  /* Weights move between vertices and edges under the file's own root, if it has one. */
  AB_TRY(orient(draft, n - 1, draft->root == AB_NONE ? root : draft->root, parent, edge_above));
  AB_TRY(find_units(draft, model, parent, edge_above, units, &scaled));
  /* The tree is built in the room that the edges leave. */
  ab_pool_free(draft->pool, draft->edges.at);
  draft->edges.at = NULL;
  ab_model_move_root(model, root, parent, units);
  AB_TRY(build_instance(draft, parent, units, model, scaled.scale, pool, instance));
  instance->rounded_weights = scaled.rounded_weights;
  return AB_OK;
}
