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

/* The arrays go through a draft, like any file, so they meet the same checks. */
static ab_status fill_draft(ab_draft *draft, int n, const int *parents, const int64_t *weights) {
  if (n < 1 || !parents)
    return AB_REFUSE(draft, 0, "a tree needs at least one vertex, and its parents");
  for (int v = 0, added = 0; v < n; v++) {
    char name[16];
    ab_format_line(name, sizeof name, "v%d", v);
    if (parents[v] < -1 || parents[v] >= n || (weights && weights[v] < 0))
      return AB_REFUSE(draft, 0, "vertex %d has a parent out of range or a negative weight", v);
    AB_TRY(ab_draft_declare(draft, name, 0, &added));
    AB_TRY(ab_draft_parse_weight(draft, ab_format_units(weights ? weights[v] : 1, 0).text, 0,
                                 &draft->vertices.at[v].weight));
    if (parents[v] < 0)
      draft->root = v;
    else
      AB_TRY(ab_draft_add_edge(draft, parents[v], v, 0));
  }
  return AB_OK;
}

arbisect_status arbisect_tree_create(int n, const int *parents, const int64_t *weights,
                                     const char *model, arbisect_tree **tree,
                                     arbisect_error *error) {
  const ab_read_options options = {.model = model};
  ab_pool scratch = {0};
  ab_pool pool = {0};
  ab_text notes = {.pool = &scratch};
  ab_error cause = {""};
  ab_instance instance = {0};
  ab_draft draft = {&scratch, "arbisect_tree_create",      &options,        &notes,
                    &cause,   .names.keys.pool = &scratch, .root = AB_NONE, .weighted = true};
  *tree = NULL;
  ab_status status = fill_draft(&draft, n, parents, weights);
  if (status == AB_OK)
    status = ab_draft_finish(&draft, &pool, &instance);
  if (status == AB_OK && instance.scale)
    status = AB_REFUSE(&draft, 0, "the weights sum to more than %lld",
                       (long long)ab_model_weight_limit(instance.model));
  ab_pool_release(&scratch);
  return wrap(&pool, &instance, true, status, &cause, tree, error);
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
