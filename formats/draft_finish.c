/* From a draft to an instance: names, the tree test, the root and the weights. */
#include "formats/draft.h"

#include "formats/tree_test.h"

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

#define NEVER_ROUNDED 1000000000000LL

static ab_status substitute(const ab_draft *draft, const char *flag, const char *text,
                            ab_draft_weight *weight) {
  weight->present = true;
  if (!ab_decimal_parse(text, strlen(text), '.', &weight->value) || weight->value.negative)
    return AB_REFUSE(draft, 0, "%s needs a number that is not negative, not '%.80s'", flag, text);
  return AB_OK;
}

/* Fills in missing and negative weights as the options allow. `what` names their owner. */
static ab_status repair(const ab_draft *draft, const char *what, const char *name,
                        ab_draft_weight *weight) {
  const ab_read_options *options = draft->options;
  if (!weight->present && options->missing_weight)
    return substitute(draft, "--missing-weight", options->missing_weight, weight);
  if (!weight->present)
    return AB_REFUSE(
        draft, weight->line,
        "missing weight for %s '%.80s'; --missing-weight W gives each such one a value", what,
        name);
  if (weight->value.negative && options->negative_weight)
    return substitute(draft, "--negative-weight", options->negative_weight, weight);
  if (weight->value.negative)
    return AB_REFUSE(draft, weight->line,
                     "negative weight -%s for %s '%.80s'; --negative-weight W gives each such one "
                     "a value",
                     ab_format_units(weight->value.digits, -weight->value.exponent).text, what,
                     name);
  return AB_OK;
}

static bool fits(const ab_draft_weight *weights, int count, int scale, ab_cost limit) {
  bool rounded = false;
  for (int i = 0; i < count && limit >= 0; i++)
    limit -= ab_decimal_units(weights[i].value, scale, &rounded);
  return limit >= 0;
}

static bool must_stay_exact(ab_decimal value) {
  bool rounded = false;
  return ab_decimal_units(value, 0, &rounded) <= NEVER_ROUNDED && !rounded;
}

/* Picks the finest unit in which the weights sum to at most `limit`, and notes any rounding. */
static ab_status choose_unit(const ab_draft *draft, const ab_draft_weight *weights, int count,
                             ab_cost limit, ab_cost *units, int *scale, int *rounded_count) {
  int finest = 0;
  for (int i = 0; i < count; i++)
    finest = AB_MAX(finest, -weights[i].value.exponent);
  *scale = finest;
  if (!fits(weights, count, finest, limit)) {
    int low = -2 * AB_EXPONENT_LIMIT;
    for (int high = finest; high - low > 1;) {
      const int middle = low + (high - low) / 2;
      if (fits(weights, count, middle, limit))
        low = middle;
      else
        high = middle;
    }
    *scale = low;
  }
  int changed = 0;
  int first_line = 0;
  for (int i = 0; i < count; i++) {
    bool rounded = false;
    units[i] = ab_decimal_units(weights[i].value, *scale, &rounded);
    if (rounded && must_stay_exact(weights[i].value))
      return AB_REFUSE(draft, weights[i].line,
                       "the weights sum to more than %lld, and a coarser unit would round this "
                       "integer",
                       (long long)limit);
    if (rounded && !changed++)
      first_line = weights[i].line;
  }
  *rounded_count = changed;
  if (changed)
    ab_draft_note(draft, first_line,
                  "more digits than fit in 64 bits: %d weight%s rounded to a multiple of %s",
                  changed, changed == 1 ? " was" : "s were", ab_format_units(1, *scale).text);
  return AB_OK;
}

/* One weight per vertex: its own, or that of the edge above it. */
static ab_status gather_weights(const ab_draft *draft, ab_model model, const int *parent,
                                const int *edge_above, ab_draft_weight *weights) {
  for (int v = 0; v < draft->vertices.count; v++) {
    const bool root = parent[v] == AB_NONE;
    const bool from_edge = draft->weights_on_edges && !root;
    weights[v] = from_edge ? draft->edges.at[edge_above[v]].weight : draft->vertices.at[v].weight;
    if (root && model == AB_MODEL_EDGE && weights[v].value.digits)
      ab_draft_note(draft, weights[v].line,
                    "the root's own weight plays no part in the edge model");
    if (root && !draft->options->model && !draft->weights_on_edges && !weights[v].present)
      ab_draft_note(draft, weights[v].line,
                    "the root has no weight; if a weight is that of the edge to the parent, give "
                    "--model edge");
    if (root && (model == AB_MODEL_EDGE || (draft->weights_on_edges && !weights[v].present)))
      weights[v].value = (ab_decimal){0};
    else
      AB_TRY(repair(draft, from_edge ? "the edge above" : "vertex", ab_draft_name(draft, v),
                    &weights[v]));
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
  AB_TRY(choose_unit(draft, weights, n, ab_model_weight_limit(model), units, &scaled->scale,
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
  draft->weighted &= !ab_ignores_weights(options);
  if (draft->weighted)
    draft->used |= AB_USES_STAND_INS;
  else
    ab_format_line(draft->account.weights, sizeof draft->account.weights, "each is 1");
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
  AB_TRY(draft->is_tree ? AB_OK : ab_draft_require_tree(draft, parent, edge_above));
  AB_TRY(find_asked_root(draft, &root));
  /* Weights move between vertices and edges under the file's own root, if it has one. */
  AB_TRY(ab_draft_orient(draft, n - 1, draft->root == AB_NONE ? root : draft->root, parent,
                         edge_above));
  AB_TRY(find_units(draft, model, parent, edge_above, units, &scaled));
  if (draft->weighted && draft->weights_on_edges != (model == AB_MODEL_EDGE))
    AB_EXTEND(draft->account.weights, ", moved to the %s",
              model == AB_MODEL_EDGE ? "edge above" : "vertex below");
  /* The tree is built in the room that the edges leave. */
  ab_pool_free(draft->pool, draft->edges.at);
  draft->edges.at = NULL;
  ab_model_move_root(model, root, parent, units);
  AB_TRY(build_instance(draft, parent, units, model, scaled.scale, pool, instance));
  instance->rounded_weights = scaled.rounded_weights;
  return AB_OK;
}
