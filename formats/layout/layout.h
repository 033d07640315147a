/* A layout describes a contest's input: literal text, and fields such as {n} and {edges}. One
 * description serves for writing a solver's input and for reading a file. */
#ifndef AB_FORMATS_LAYOUT_LAYOUT_H
#define AB_FORMATS_LAYOUT_LAYOUT_H

#include "core/scope.h"
#include "formats/draft.h"

#define AB_USUAL_LAYOUT "{n}\\n{edges}"
#define AB_PACE_LAYOUT "p tdp {n} {m}\\n{edges}"

typedef enum {
  AB_FIELD_END,
  AB_FIELD_LITERAL,
  AB_FIELD_N,
  AB_FIELD_M,
  AB_FIELD_WEIGHTS,
  /* A layout has exactly one of the rest. */
  AB_FIELD_EDGES,
  AB_FIELD_WEIGHTED_EDGES,
  AB_FIELD_PARENTS,
  AB_FIELD_PATH
} ab_layout_field;

typedef struct {
  const char *text; /* NULL for no layout */
  ab_layout_field structure;
  int base; /* the number of the first vertex */
  bool has_weights;
} ab_layout;

/* `text` must outlive the layout. Messages name it as the value of `--flag`. */
ab_status ab_layout_parse(const char *flag, const char *text, ab_layout *layout, ab_error *error);

/* Steps over one field, or one literal character, of a layout that has been parsed. */
ab_layout_field ab_layout_next(const char **at, char *literal);

/* The trees that it can describe. It has a model only if the layout leaves no choice. */
ab_scope ab_layout_scope(const ab_layout *layout);

/* The layouts that contests use most, each counting from 1 and then from 0. False past the last. */
bool ab_common_layout(ab_pool *pool, int index, ab_layout *layout);

/* What a layout leaves free. With none of these, the input is tidy: the vertices are numbered in
 * preorder, and the edges come in that order, each with the parent first. */
enum { AB_SHUFFLE_ENDS = 1, AB_SHUFFLE_EDGES = 2, AB_SHUFFLE_NUMBERS = 4, AB_SHUFFLE_ALL = 7 };

typedef struct {
  unsigned kinds;
  uint64_t seed;
} ab_shuffle;

/* Half of all seeds shuffle everything, and the others any choice of it. */
ab_shuffle ab_shuffle_of_seed(uint64_t seed);

/* `written` is the same instance with its text, and with its numbers for names. Without a shuffle,
 * it is given as it came: its own text if it has one in this layout, or else tidy edges between the
 * numbers that are its names, if they are. Weights are written as whole units. */
ab_status ab_layout_write(ab_pool *pool, const ab_layout *layout, const ab_instance *instance,
                          const ab_shuffle *shuffle, ab_instance *written);

/* Whether the instance has a text in this layout. */
static inline bool ab_is_written_in(const ab_instance *instance, const ab_layout *layout) {
  return instance->written.text && layout->text && !strcmp(instance->written.layout, layout->text);
}

/* How closely a text that was read follows its layout. */
typedef struct {
  bool keeps_lines; /* a line ends just where the layout says so */
  bool has_whole_weights;
} ab_layout_fit;

/* Any blanks may stand for any others, as they may for scanf. Vertex v of the draft has the number
 * v + base, and its edges are in the text's order. */
ab_status ab_read_layout(ab_draft *draft, const ab_layout *layout, const char *text,
                         ab_layout_fit *fit);

/* A solver's answer as numbers: perhaps a cost, and then the query before each vertex or, in the
 * edge model, before each edge. `own` is as for a function: see ab_search_tree_from_own_terms. */
ab_status ab_read_layout_answer(ab_pool *pool, const ab_layout *layout, const ab_instance *written,
                                const char *text, int **own, ab_cost *cost, ab_error *error);

/* The user's vertex that has each number, less the base. NULL if there is no memory. */
int *ab_vertices_by_number(ab_pool *pool, const ab_layout *layout, const ab_instance *written);

#endif
