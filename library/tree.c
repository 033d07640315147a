#include "library/private.h"

#include "core/version.h"
#include "formats/source.h"

#include <string.h>

const char *arbisect_version(void) {
  return ab_version;
}

arbisect_status ab_public_status(ab_status status, const ab_error *cause, arbisect_error *error) {
  if (error)
    ab_format_line(error->message, sizeof error->message, "%s",
                   status == AB_OK ? "" : ab_error_text(status, cause));
  return status == AB_OK          ? ARBISECT_OK
         : status == AB_NO_MEMORY ? ARBISECT_NO_MEMORY
         : status == AB_IO_ERROR  ? ARBISECT_IO_ERROR
                                  : ARBISECT_BAD_INPUT;
}

/* Takes over the pool that holds the instance. With `by_name`, a vertex's name gives its number. */
static arbisect_status wrap(ab_pool *pool, const ab_instance *instance, bool by_name,
                            ab_status status, const ab_error *cause, arbisect_tree **tree,
                            arbisect_error *error) {
  const int n = status == AB_OK ? instance->user.n : 0;
  arbisect_tree *made = AB_NEW(pool, arbisect_tree, 1);
  int *outer = AB_NEW(pool, int, n);
  int *inner = AB_NEW(pool, int, n);
  if (status != AB_OK || !made || !outer || !inner)
    return ab_public_status(ab_pool_finish(pool, status == AB_OK ? AB_NO_MEMORY : status), cause,
                            error);
  for (int v = 0; v < n; v++) {
    ab_ratio number = {v, 1};
    if (by_name)
      ab_ratio_parse(instance->name[ab_instance_vertex(instance, v)] + 1, &number);
    outer[v] = (int)number.num;
    inner[outer[v]] = v;
  }
  *made = (arbisect_tree){*pool, *instance, outer, inner};
  *tree = made;
  return ab_public_status(AB_OK, cause, error);
}

/* Either `parents` or `ends` is given, each with its own kind of weights. */
typedef struct {
  int n, edge_count;
  const int *parents, *ends;
  const int64_t *weights;
  const char *weight_lines;
} arrays;

static ab_status add_vertices(ab_draft *draft, int n) {
  for (int v = 0, added = 0; v < n; v++) {
    char name[16] = "v";
    memcpy(name + 1, ab_format_units(v, 0).text, sizeof name - 1);
    AB_TRY(ab_draft_declare(draft, name, 0, &added));
  }
  return AB_OK;
}

static ab_status fill_from_parents(ab_draft *draft, const arrays *a) {
  if (a->n < 1 || !a->parents)
    return AB_REFUSE(draft, 0, "a tree needs at least one vertex, and its parents");
  AB_TRY(add_vertices(draft, a->n));
  draft->weighted = true;
  for (int v = 0; v < a->n; v++) {
    if (a->parents[v] < -1 || a->parents[v] >= a->n || (a->weights && a->weights[v] < 0))
      return AB_REFUSE(draft, 0, "vertex %d has a parent out of range or a negative weight", v);
    AB_TRY(ab_draft_parse_weight(draft, ab_format_units(a->weights ? a->weights[v] : 1, 0).text, 0,
                                 &draft->vertices.at[v].weight));
    if (a->parents[v] < 0)
      draft->root = v;
    else
      AB_TRY(ab_draft_add_edge(draft, a->parents[v], v, 0));
  }
  return AB_OK;
}

/* With no line of a file to point at, a refusal names whose weight it is. */
static ab_status read_weight(ab_draft *draft, int index, const char *text, size_t length) {
  const bool of_edge = draft->weights_on_edges;
  ab_draft_weight *weight =
      of_edge ? &draft->edges.at[index].weight : &draft->vertices.at[index].weight;
  weight->present = ab_decimal_parse(text, length, '.', &weight->value);
  if (weight->present && !weight->value.negative)
    return AB_OK;
  char owner[48];
  ab_format_line(owner, sizeof owner, of_edge ? "the edge from v%d to v%d" : "v%d",
                 of_edge ? draft->edges.at[index].from : index,
                 of_edge ? draft->edges.at[index].to : 0);
  return AB_REFUSE(draft, 0, "%s needs a weight that is a number and not negative, but has %.*s",
                   owner, (int)AB_MIN(length, 80), text);
}

static ab_status fill_from_edges(ab_draft *draft, const arrays *a) {
  const char *model = draft->options->model;
  const char *line = a->weight_lines;
  if (a->n < 1 || a->edge_count < 0 || (a->edge_count && !a->ends))
    return AB_REFUSE(draft, 0, "a tree needs at least one vertex, and its edges");
  AB_TRY(add_vertices(draft, a->n));
  for (const int *ends = a->ends; draft->edges.count < a->edge_count; ends += 2) {
    if (AB_MIN(ends[0], ends[1]) < 0 || AB_MAX(ends[0], ends[1]) >= a->n)
      return AB_REFUSE(draft, 0, "edge %d has an end out of range", draft->edges.count);
    AB_TRY(ab_draft_add_edge(draft, ends[0], ends[1], 0));
  }
  draft->weighted = line;
  draft->weights_on_edges = model && !strcmp(model, "edge");
  const int count = draft->weights_on_edges ? a->edge_count : a->n;
  for (int i = 0; line && i < count; i++) {
    const size_t length = strcspn(line, "\n");
    AB_TRY(read_weight(draft, i, length ? line : "none", length ? length : strlen("none")));
    line += length + (line[length] != '\0');
  }
  return line && *line ? AB_REFUSE(draft, 0, "there are more than %d weights", count) : AB_OK;
}

/* The arrays go through a draft, like any file, so they meet the same checks. */
static arbisect_status create(const char *caller, ab_status (*fill)(ab_draft *, const arrays *),
                              const arrays *given, const char *model, arbisect_tree **tree,
                              arbisect_error *error) {
  const ab_read_options options = {.model = model};
  ab_pool scratch = {0};
  ab_pool pool = {0};
  ab_text notes = {.pool = &scratch};
  ab_error cause = {""};
  ab_instance instance = {0};
  ab_draft draft = {.pool = &scratch,
                    .file = caller,
                    .options = &options,
                    .notes = &notes,
                    .error = &cause,
                    .names.keys.pool = &scratch,
                    .root = AB_NONE};
  *tree = NULL;
  ab_status status = fill(&draft, given);
  if (status == AB_OK)
    status = ab_draft_finish(&draft, &pool, &instance);
  if (status == AB_OK && instance.scale && given->parents)
    status = AB_REFUSE(&draft, 0, "the weights sum to more than %lld",
                       (long long)ab_model_weight_limit(instance.model));
  ab_pool_release(&scratch);
  return wrap(&pool, &instance, true, status, &cause, tree, error);
}

arbisect_status arbisect_tree_create(int n, const int *parents, const int64_t *weights,
                                     const char *model, arbisect_tree **tree,
                                     arbisect_error *error) {
  const arrays given = {.n = n, .parents = parents, .weights = weights};
  return create(__func__, fill_from_parents, &given, model, tree, error);
}

arbisect_status arbisect_tree_from_edges(int n, int edge_count, const int *ends,
                                         const char *weights, const char *model,
                                         arbisect_tree **tree, arbisect_error *error) {
  const arrays given = {.n = n, .edge_count = edge_count, .ends = ends, .weight_lines = weights};
  return create("tree", fill_from_edges, &given, model, tree, error);
}

static arbisect_status load(const char *path, const char *text, size_t length, const char *model,
                            arbisect_tree **tree, arbisect_error *error) {
  const ab_read_options options = {.model = model};
  ab_pool pool = {0};
  ab_error cause = {""};
  ab_instance instance = {0};
  ab_source source = {0};
  *tree = NULL;
  ab_status status = path   ? ab_source_open(&source, path, &options, &cause)
                     : text ? ab_source_open_bytes(&source, "text", text, length, &options, &cause)
                            : AB_FAIL(&cause, AB_BAD_INPUT, "the path or text is NULL");
  if (status == AB_OK)
    status = ab_source_read(&source, 0, &pool, &instance, &cause);
  ab_source_close(&source);
  return wrap(&pool, &instance, false, status, &cause, tree, error);
}

arbisect_status arbisect_tree_read(const char *path, const char *model, arbisect_tree **tree,
                                   arbisect_error *error) {
  return load(path, NULL, 0, model, tree, error);
}

arbisect_status arbisect_tree_parse(const char *text, size_t length, const char *model,
                                    arbisect_tree **tree, arbisect_error *error) {
  return load(NULL, text, length, model, tree, error);
}

void arbisect_tree_free(arbisect_tree *tree) {
  ab_pool pool = tree ? tree->pool : (ab_pool){0};
  ab_pool_release(&pool);
}

int arbisect_tree_size(const arbisect_tree *tree) {
  return tree->instance.user.n;
}

int arbisect_tree_scale(const arbisect_tree *tree) {
  return tree->instance.scale;
}

int arbisect_tree_rounded(const arbisect_tree *tree) {
  return tree->instance.rounded_weights;
}

const char *arbisect_tree_name(const arbisect_tree *tree, int vertex) {
  if (vertex < 0 || vertex >= arbisect_tree_size(tree))
    return NULL;
  return tree->instance.name[ab_instance_vertex(&tree->instance, tree->inner[vertex])];
}

int arbisect_tree_parent(const arbisect_tree *tree, int vertex) {
  if (vertex < 0 || vertex >= arbisect_tree_size(tree) || !tree->inner[vertex])
    return -1;
  return tree->outer[tree->instance.user.parent[tree->inner[vertex]]];
}
