/* What a reader has found: a graph that may or may not be a tree, with weights as written.
 * Readers fill it in; all that they have in common is checked here. */
#ifndef AB_FORMATS_DRAFT_H
#define AB_FORMATS_DRAFT_H

#include "core/intern.h"
#include "formats/options.h"

typedef struct {
  ab_decimal value;
  int line;
  bool present;
} ab_draft_weight;

typedef struct {
  int name; /* in `names` */
  ab_draft_weight weight;
} ab_draft_vertex;

typedef struct {
  int from, to;
  ab_draft_weight weight;
} ab_draft_edge;

/* How a file was read, in the user's words. */
typedef struct {
  const char *format; /* as --format names it */
  char structure[320], weights[160];
} ab_account;

typedef struct {
  ab_pool *pool;
  const char *file;
  const ab_read_options *options;
  ab_text *notes; /* lines for the user about choices made */
  ab_error *error;

  ab_intern names;
  AB_LIST(ab_draft_vertex) vertices;
  AB_LIST(ab_draft_edge) edges;
  int root;              /* AB_NONE if the file has none */
  bool weights_on_edges; /* the root may still have one of its own, as in Newick */
  bool weighted;         /* the file promises weights, even if all are missing */
  bool has_arcs;         /* an edge may be listed once in each direction */
  bool is_tree;          /* it has been tested, and has no opposite arcs to merge */
  bool starts_oddly;     /* the first line may be a header or a title */
  unsigned used;         /* AB_USES_... */
  ab_account account;
} ab_draft;

void ab_draft_tell(const ab_draft *draft, bool is_refusal, int line, const char *format, ...)
    AB_PRINTF(4, 5);
#define ab_draft_complain(draft, ...) ab_draft_tell(draft, true, __VA_ARGS__)
#define ab_draft_note(draft, ...) ab_draft_tell(draft, false, __VA_ARGS__)

/* Sets "file:line: message" and yields AB_BAD_INPUT. */
#define AB_REFUSE(draft, line, ...)                                                                \
  (ab_draft_complain(draft, line, __VA_ARGS__), (ab_status)AB_BAD_INPUT)

/* Adds to the message of a refusal, or to a part of the account. */
void ab_extend_line(char *line, size_t size, const char *format, ...) AB_PRINTF(3, 4);
#define AB_EXTEND(line, ...) ab_extend_line(line, sizeof(line), __VA_ARGS__)

/* Forgets the graph, so that the file can be read in another way. */
void ab_draft_clear(ab_draft *draft);

const char *ab_draft_name(const ab_draft *draft, int vertex);

/* For formats whose names identify vertices. `declare` refuses a name seen before, `mention` adds
 * one only if it is new, and `find` gives AB_NONE for an unknown one. */
ab_status ab_draft_declare(ab_draft *draft, const char *name, int line, int *vertex);
ab_status ab_draft_mention(ab_draft *draft, const char *name, int line, int *vertex);
int ab_draft_find(const ab_draft *draft, const char *name);

/* For formats whose labels may be empty or repeated. Such a vertex is later called "label#k",
 * k being its place in the file. */
ab_status ab_draft_add_vertex(ab_draft *draft, int line, int *vertex);
ab_status ab_draft_label(ab_draft *draft, int vertex, const char *label);

ab_status ab_draft_add_edge(ab_draft *draft, int from, int to, int line);

/* Reads a weight with a decimal point; a blank such as NA leaves it missing. */
ab_status ab_draft_parse_weight(const ab_draft *draft, const char *text, int line,
                                ab_draft_weight *weight);

/* The only vertex that no edge enters, and the only one that none leaves; either may be AB_NONE.
 * Where the edges have a direction, the first of these that exists is the root. */
ab_status ab_draft_find_tops(const ab_draft *draft, int tops[2]);
ab_status ab_draft_root_by_direction(ab_draft *draft);

/* Checks that it is a tree, scales the weights and applies the model and the root. */
ab_status ab_draft_finish(ab_draft *draft, ab_pool *pool, ab_instance *instance);

#endif
