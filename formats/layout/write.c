/* Chooses what a layout leaves free, and writes a tree so. */
#include "formats/layout/layout.h"

#include "core/random.h"

#include <stdlib.h>

typedef struct {
  const ab_layout *layout;
  const ab_instance *instance;
  const ab_tree *tree;
  unsigned kinds;
  ab_random random;
  int *vertex_of, *number_of; /* by numbers from 0, and the inverse */
  int *edges;                 /* each by its lower end, in the order of the text */
} writer;

ab_shuffle ab_shuffle_of_seed(uint64_t seed) {
  ab_random random = {seed};
  const int kinds = ab_random_below(&random, 2 * (AB_SHUFFLE_ALL + 1));
  return (ab_shuffle){(unsigned)AB_MIN(kinds, AB_SHUFFLE_ALL), ab_random_next(&random)};
}

/* Names are distinct, so if all are numbers in range then each number is taken once. */
static bool number_by_names(const ab_layout *layout, const ab_instance *instance, int *vertex_of) {
  for (int v = 0; v < instance->user.n; v++) {
    const char *name = instance->name[ab_instance_vertex(instance, v)];
    const long number = AB_MAX(strtol(name, NULL, 10), -1);
    if (number < layout->base || number - layout->base >= instance->user.n ||
        strcmp(name, ab_format_units(number, 0).text))
      return false;
    vertex_of[number - layout->base] = v;
  }
  return true;
}

static void number_in_preorder(int n, int *vertex_of) {
  for (int v = 0; v < n; v++)
    vertex_of[v] = v;
}

int *ab_vertices_by_number(ab_pool *pool, const ab_layout *layout, const ab_instance *written) {
  int *vertex_of = AB_NEW(pool, int, written->user.n);
  if (vertex_of && !number_by_names(layout, written, vertex_of))
    number_in_preorder(written->user.n, vertex_of);
  return vertex_of;
}

static void number_along_path(writer *w) {
  const ab_tree *tree = w->tree;
  const bool backwards = w->kinds & AB_SHUFFLE_NUMBERS && ab_random_one_in(&w->random, 2);
  /* A root in the middle has two arms, and the walk comes up the first. */
  const int arm = ab_tree_degree(tree, 0) == 2 ? tree->size[1] : 0;
  for (int i = 0; i < tree->n; i++)
    w->vertex_of[backwards ? tree->n - 1 - i : i] = i <= arm ? arm - i : i;
}

/* Each number goes to any vertex whose parent has one. Those wait at the end of the array. */
static void number_parents_first(writer *w) {
  int *vertex_of = w->vertex_of;
  for (int numbered = 0, reached = 1; numbered < reached; numbered++) {
    const int drawn = (int)ab_random_range(&w->random, numbered, reached - 1);
    const int v = vertex_of[drawn];
    vertex_of[drawn] = vertex_of[numbered];
    vertex_of[numbered] = v;
    AB_EACH_CHILD (w->tree, v, child)
      vertex_of[reached++] = child;
  }
}

static void number_vertices(writer *w, bool keeps_names) {
  const ab_layout_field structure = w->layout->structure;
  const bool is_free = structure != AB_FIELD_PARENTS;
  if (structure == AB_FIELD_PATH)
    number_along_path(w);
  else if (w->kinds & AB_SHUFFLE_NUMBERS && is_free)
    ab_random_order(&w->random, w->tree->n, w->vertex_of);
  else if (w->kinds & AB_SHUFFLE_NUMBERS)
    number_parents_first(w);
  else if (!keeps_names || !is_free || !number_by_names(w->layout, w->instance, w->vertex_of))
    number_in_preorder(w->tree->n, w->vertex_of);
  for (int number = 0; number < w->tree->n; number++)
    w->number_of[w->vertex_of[number]] = number;
}

static void order_edges(writer *w) {
  const ab_layout_field structure = w->layout->structure;
  const int count = w->tree->n - 1;
  if (w->kinds & AB_SHUFFLE_EDGES)
    ab_random_order(&w->random, count, w->edges);
  else
    number_in_preorder(count, w->edges);
  for (int i = 0; i < count; i++)
    if (structure == AB_FIELD_PATH)
      w->edges[i] = AB_MAX(w->vertex_of[i], w->vertex_of[i + 1]);
    else
      w->edges[i] = structure == AB_FIELD_PARENTS ? w->vertex_of[i + 1] : w->edges[i] + 1;
}

static void add_number(int64_t number, bool is_first, ab_text *out) {
  ab_text_add(out, is_first ? "" : " ");
  ab_text_add(out, ab_format_units(number, 0).text);
}

static void add_weights(const writer *w, ab_text *out) {
  const int of_edges = w->instance->model == AB_MODEL_EDGE;
  for (int i = 0; i < w->tree->n - of_edges; i++)
    add_number(w->tree->weight[of_edges ? w->edges[i] : w->vertex_of[i]], !i, out);
}

static void add_edges(writer *w, ab_text *out) {
  for (int i = 0; i < w->tree->n - 1; i++) {
    const int ends[] = {w->tree->parent[w->edges[i]], w->edges[i]};
    const int first = w->kinds & AB_SHUFFLE_ENDS && ab_random_one_in(&w->random, 2);
    add_number(w->number_of[ends[first]] + w->layout->base, true, out);
    add_number(w->number_of[ends[!first]] + w->layout->base, false, out);
    if (w->layout->structure == AB_FIELD_WEIGHTED_EDGES)
      add_number(w->tree->weight[w->edges[i]], false, out);
    ab_text_char(out, '\n');
  }
}

static void add_text(writer *w, ab_text *out) {
  const char *at = w->layout->text;
  char literal = 0;
  bool follows_edges = false; /* their last line has its end already */
  bool is_ended = false;
  for (ab_layout_field field; (field = ab_layout_next(&at, &literal));) {
    const bool is_break = field == AB_FIELD_LITERAL && literal == '\n';
    const bool is_edges = field == AB_FIELD_EDGES || field == AB_FIELD_WEIGHTED_EDGES;
    if (field == AB_FIELD_LITERAL && !(is_break && follows_edges))
      ab_text_char(out, literal);
    else if (field == AB_FIELD_N || field == AB_FIELD_M)
      add_number(w->tree->n - (field == AB_FIELD_M), true, out);
    else if (field == AB_FIELD_WEIGHTS || field == AB_FIELD_PATH)
      add_weights(w, out);
    else if (is_edges)
      add_edges(w, out);
    for (int i = 0; field == AB_FIELD_PARENTS && i < w->tree->n - 1; i++)
      add_number(w->number_of[w->tree->parent[w->edges[i]]] + w->layout->base, !i, out);
    follows_edges = is_edges;
    is_ended = is_edges || is_break;
  }
  ab_text_add(out, is_ended ? "" : "\n");
}

ab_status ab_layout_write(ab_pool *pool, const ab_layout *layout, const ab_instance *instance,
                          const ab_shuffle *shuffle, ab_instance *written) {
  enum { NAME_SIZE = 12 };
  const ab_instance given = *instance;
  const int n = given.user.n;
  *written = given;
  if (!shuffle && ab_is_written_in(&given, layout))
    return AB_OK;
  writer w = {.layout = layout,
              .instance = &given,
              .tree = &given.user,
              .kinds = shuffle ? shuffle->kinds : 0,
              .random = {shuffle ? shuffle->seed : 0},
              .vertex_of = AB_NEW(pool, int, n),
              .number_of = AB_NEW(pool, int, n),
              .edges = AB_NEW(pool, int, n)};
  const char **names = AB_NEW(pool, const char *, n);
  char *name = AB_NEW(pool, char, (int64_t)n *NAME_SIZE);
  ab_text text = {.pool = pool};
  if (!w.vertex_of || !w.number_of || !w.edges || !names || !name)
    return AB_NO_MEMORY;
  number_vertices(&w, !shuffle);
  order_edges(&w);
  add_text(&w, &text);
  for (int v = 0; v < n; v++, name += NAME_SIZE)
    names[v] = memcpy(name, ab_format_units(w.number_of[v] + layout->base, 0).text, NAME_SIZE);
  AB_TRY(ab_instance_create(pool, &given.user, names, given.model, given.scale, written));
  written->written.layout = layout->text;
  written->written.text = ab_text_string(&text);
  return ab_text_status(&text);
}
