#include "formats/graph/pace.h"

#include "formats/layout/layout.h"
#include "formats/readers.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  const char *at;
  int line;
} lines;

static void skip_line(lines *in) {
  in->at += strcspn(in->at, "\n");
  in->at += *in->at == '\n';
  in->line++;
}

/* From 1 to 18 digits. */
static bool read_number(const char **at, int64_t *number) {
  int digits = 0;
  for (*number = 0; **at >= '0' && **at <= '9'; ++*at) {
    if (++digits > 18)
      return false;
    *number = *number * 10 + (**at - '0');
  }
  return digits;
}

/* Moves past comments and blank lines. False at the end. */
static bool find_content(lines *in) {
  for (;; skip_line(in)) {
    in->at += strspn(in->at, " \t");
    if (*in->at != 'c' && *in->at != '\n')
      return *in->at != '\0';
  }
}

/* Reads exactly `count` whole numbers and the end of their line. */
static bool read_numbers(lines *in, int count, int64_t *numbers) {
  for (int i = 0; i < count; i++) {
    in->at += strspn(in->at, " \t");
    if (!read_number(&in->at, &numbers[i]))
      return false;
  }
  in->at += strspn(in->at, " \t");
  return !*in->at || *in->at == '\n';
}

static bool read_problem_line(lines *in, int64_t counts[2]) {
  if (!find_content(in) || in->at[0] != 'p' || !in->at[1] || !strchr(" \t", in->at[1]))
    return false;
  in->at += 1 + strspn(in->at + 1, " \t");
  const size_t kind = !strncmp(in->at, "tdp", 3) ? 3 : !strncmp(in->at, "tw", 2) ? 2 : 0;
  in->at += kind;
  return kind && read_numbers(in, 2, counts);
}

bool ab_looks_like_pace(const char *text) {
  lines in = {text, 1};
  int64_t counts[2];
  return read_problem_line(&in, counts);
}

ab_status ab_read_pace(ab_draft *draft, const char *text) {
  lines in = {text, 1};
  int64_t counts[2];
  if (!read_problem_line(&in, counts))
    return AB_REFUSE(draft, in.line, "expected the line 'p tdp VERTICES EDGES'");
  const int declared_on = in.line;
  draft->has_arcs = true;
  if (counts[0] > AB_VERTEX_LIMIT)
    return AB_REFUSE(draft, in.line, "more than the limit of %d vertices", AB_VERTEX_LIMIT);
  if (ab_names_weights(draft->options))
    return AB_REFUSE(draft, 0, "a PACE graph has no weights for --weight to name");
  /* An edge takes four bytes at least, which bounds a false count. */
  if (!AB_RESERVE(draft->pool, draft->edges, AB_MIN(counts[0], (int64_t)strlen(in.at) / 4)))
    return AB_NO_MEMORY;
  while (find_content(&in)) {
    int64_t ends[2];
    if (!read_numbers(&in, 2, ends) || AB_MIN(ends[0], ends[1]) < 1 ||
        AB_MAX(ends[0], ends[1]) > counts[0])
      return AB_REFUSE(draft, in.line, "expected an edge: two numbers from 1 to %lld",
                       (long long)counts[0]);
    AB_TRY(ab_draft_add_edge(draft, (int)ends[0] - 1, (int)ends[1] - 1, in.line));
  }
  if (draft->edges.count != counts[1])
    return AB_REFUSE(draft, declared_on, "%lld edges are declared but %d follow",
                     (long long)counts[1], draft->edges.count);
  /* A short file must not make millions of vertices only to be refused. */
  if (counts[0] > 2 * counts[1] + 1000)
    return AB_REFUSE(draft, declared_on, "not a tree: at least %lld components",
                     (long long)(counts[0] - counts[1]));
  if (!AB_RESERVE(draft->pool, draft->vertices, counts[0]) ||
      !AB_RESERVE(draft->pool, draft->names.ends, counts[0]))
    return AB_NO_MEMORY;
  AB_EXTEND(draft->account.structure, "numbered vertices and their edges");
  /* The numbers are distinct, and nothing looks them up. */
  for (int v = 0; v < counts[0]; v++) {
    const ab_numeral name = ab_format_units(v + 1, 0);
    if (!ab_intern_append(&draft->names, name.text, strlen(name.text)))
      return AB_NO_MEMORY;
    draft->vertices.at[draft->vertices.count++] = (ab_draft_vertex){v, {.line = declared_on}};
  }
  return AB_OK;
}

static const ab_layout pace_layout = {AB_PACE_LAYOUT, AB_FIELD_EDGES, .base = 1};

/* vertex_of[k] is the user's vertex with number k + 1, and number_of its inverse. */
static bool number_vertices(ab_pool *pool, const ab_instance *instance, int **vertex_of,
                            int **number_of) {
  *vertex_of = ab_vertices_by_number(pool, &pace_layout, instance);
  *number_of = AB_NEW(pool, int, instance->user.n);
  for (int k = 0; *vertex_of && *number_of && k < instance->user.n; k++)
    (*number_of)[(*vertex_of)[k]] = k;
  return *vertex_of && *number_of;
}

ab_status ab_write_pace_graph(const ab_instance *instance, ab_text *out) {
  ab_pool scratch = {0};
  ab_instance written;
  const ab_status status = ab_layout_write(&scratch, &pace_layout, instance, NULL, &written);
  ab_text_add(out, status == AB_OK ? written.written.text : "");
  return ab_pool_finish(&scratch, status == AB_OK ? ab_text_status(out) : status);
}

bool ab_is_plain_pace(const char *text, int n) {
  char header[64];
  lines in = {text, 1};
  ab_format_line(header, sizeof header, "p tdp %d %d", n, n - 1);
  return strchr("cp", *text) && find_content(&in) && !strncmp(in.at, header, strlen(header)) &&
         strchr(" \t\n", in.at[strlen(header)]);
}

/* Depths from 1, and the greatest; 0 if `above` has a cycle. Each vertex is walked over twice. */
static int measure_depths(int n, const int *above, int *depth) {
  int deepest = 0;
  for (int start = 0; start < n; start++) {
    int steps = 0;
    int v = start;
    for (; v != AB_NONE && !depth[v]; v = above[v])
      if (++steps > n)
        return 0;
    int level = steps + (v == AB_NONE ? 0 : depth[v]);
    deepest = AB_MAX(deepest, level);
    for (v = start; steps--; v = above[v])
      depth[v] = level--;
  }
  return deepest;
}

ab_status ab_write_pace_tree(const ab_instance *instance, const int *search_tree, ab_text *out) {
  const int n = instance->user.n;
  const int stride = ab_instance_vertex(instance, 1);
  ab_pool scratch = {0};
  int *above = AB_NEW(&scratch, int, n);
  int *depth = AB_NEW(&scratch, int, n);
  int *vertex_of = NULL;
  int *number_of = NULL;
  if (!above || !depth || !number_vertices(&scratch, instance, &vertex_of, &number_of))
    return ab_pool_finish(&scratch, AB_NO_MEMORY);
  for (int k = 0; k < n; k++) {
    const int before = search_tree[ab_instance_vertex(instance, vertex_of[k])];
    above[k] = before == AB_NONE ? AB_NONE : number_of[before / stride];
  }
  ab_text_printf(out, "%d\n", measure_depths(n, above, depth));
  for (int k = 0; k < n; k++) {
    ab_text_add(out, ab_format_units(above[k] + 1, 0).text);
    ab_text_char(out, '\n');
  }
  return ab_pool_finish(&scratch, ab_text_status(out));
}

/* Whether one end of every edge is an ancestor of the other in `above`, which is one tree. */
static ab_status is_decomposition(ab_pool *scratch, const ab_tree *user, const int *above,
                                  bool *valid) {
  ab_tree stack;
  int *origin = NULL;
  AB_TRY(ab_tree_build(scratch, user->n, above, user->weight, &stack, &origin));
  int *place = AB_NEW(scratch, int, user->n);
  if (!place)
    return AB_NO_MEMORY;
  for (int i = 0; i < user->n; i++)
    place[origin[i]] = i;
  for (int v = 1; v < user->n && *valid; v++) {
    const int a = place[v];
    const int b = place[user->parent[v]];
    *valid = ab_tree_within(&stack, AB_MIN(a, b), AB_MAX(a, b));
  }
  return AB_OK;
}

static ab_status read_parents(const ab_draft *source, lines *in, int n, const int *vertex_of,
                              int *above) {
  for (int k = 0; k < n; k++) {
    int64_t parent = 0;
    if (!find_content(in) || !read_numbers(in, 1, &parent) || parent > n)
      return AB_REFUSE(source, in->line, "expected the parent of vertex %d: a number from 0 to %d",
                       k + 1, n);
    above[vertex_of[k]] = parent ? vertex_of[parent - 1] : AB_NONE;
  }
  return find_content(in) ? AB_REFUSE(source, in->line, "more than %d parents", n) : AB_OK;
}

static void claim_depth(const ab_instance *instance, int64_t stated, int depth,
                        ab_strategy *strategy) {
  const ab_tree *user = &instance->user;
  if (stated != depth)
    strategy->cost_fault = "the first line is not the depth of the decomposition";
  for (int v = 1; v < user->n; v++)
    if (user->weight[v] != user->weight[0])
      return;
  strategy->cost = (depth - (instance->model == AB_MODEL_VERTEX)) * user->weight[0];
  strategy->cost_is_ceiling = true;
}

ab_status ab_read_pace_tree(const ab_draft *source, const char *text, const ab_instance *instance,
                            ab_pool *pool, ab_strategy *strategy) {
  const int n = instance->user.n;
  lines in = {text, 1};
  int64_t stated = 0;
  if (!find_content(&in) || !read_numbers(&in, 1, &stated))
    return AB_REFUSE(source, in.line, "not a strategy: expected a JSON object or a PACE depth");
  if (instance->model == AB_MODEL_EDGE)
    return AB_REFUSE(source, in.line, "a PACE decomposition has no meaning in the edge model");
  int *above = AB_NEW(source->pool, int, n);
  int *depth = AB_NEW(source->pool, int, n);
  int *order = AB_NEW(source->pool, int, n);
  int *vertex_of = NULL;
  int *number_of = NULL;
  strategy->search_tree = AB_NEW(pool, int, instance->tree.n);
  if (!above || !depth || !order || !strategy->search_tree ||
      !number_vertices(source->pool, instance, &vertex_of, &number_of))
    return AB_NO_MEMORY;
  AB_TRY(read_parents(source, &in, n, vertex_of, above));
  const int deepest = measure_depths(n, above, depth);
  int roots = 0;
  for (int v = 0; v < n; v++)
    roots += above[v] == AB_NONE;
  bool valid = deepest && roots == 1;
  if (valid)
    AB_TRY(is_decomposition(source->pool, &instance->user, above, &valid));
  if (valid) {
    ab_cost cost = 0;
    AB_TRY(ab_search_tree_to_order(n, above, order));
    AB_TRY(ab_order_evaluate(&instance->user, order, above, &cost));
    claim_depth(instance, stated, deepest, strategy);
  }
  for (int v = 0; v < n; v++) {
    const int x = ab_instance_vertex(instance, v);
    strategy->search_tree[x] =
        above[v] == AB_NONE ? AB_NONE : ab_instance_vertex(instance, above[v]);
    if (instance->model == AB_MODEL_TREEDEPTH)
      strategy->search_tree[x + 1] = x;
  }
  return AB_OK;
}
