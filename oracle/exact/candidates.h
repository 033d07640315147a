/* The candidates of one step of the exact search, as a small tree in preorder, with what is known
 * about each as a first query. */
#ifndef AB_ORACLE_EXACT_CANDIDATES_H
#define AB_ORACLE_EXACT_CANDIDATES_H

#include "oracle/exact/cores.h"

/* The remainder of a vertex that outweighs its neighbours, and so is never worth querying. */
#define AB_NEVER_FIRST AB_COST_LIMIT

typedef struct {
  ab_cost weight;
  ab_cost remainder; /* the best core in use that it does not touch; see AB_NEVER_FIRST */
  float price;       /* weight against evenness of split; cheaper is tried first */
  int vertex;
  int parent, size; /* among the candidates */
  int spare;
  bool active; /* in the span of the cores in use */
  bool body;   /* worth trying first; see ab_candidates_mark_body */
} ab_candidate;

typedef struct {
  ab_candidate *at;
  int count;
} ab_candidates;

/* Sets sizes, prices and remainders from the parents, and returns the key of the set. */
uint64_t ab_candidates_prepare(ab_candidates set, ab_cost allowed);

/* Copies the piece that a reply to `query` leaves: the subtree of the child `piece`, or what lies
 * above if `piece` is the query itself. Returns its size. */
int ab_candidates_copy_piece(ab_candidates set, int query, int piece, bool active_only,
                             ab_candidate *out);

/* Marks what is left of the active candidates, or of all, when leaves are stripped twice. Some
 * optimal search starts there or, if it is a single vertex, queries all its neighbours. Returns the
 * cost of the latter, with the vertex in `centre`, or AB_COST_LIMIT if it does not apply. */
ab_cost ab_candidates_mark_body(ab_candidates set, bool all, int *centre);

/* The cheapest vertex of the body that is not yet ruled out, or AB_NONE. */
int ab_candidates_choose(ab_candidates set, ab_cost allowed);

/* The greatest weight among the queries not yet ruled out. */
ab_cost ab_candidates_heaviest_query(ab_candidates set, ab_cost allowed);

/* Puts a core to use, and returns by how many the active candidates grew. */
int ab_candidates_absorb(ab_candidates set, const ab_core_store *store, const ab_core *core);

/* Activates a star that alone needs more than is allowed, and returns what it needs; else 0.
 * `keys` needs room for every candidate. */
ab_cost ab_candidates_find_star(ab_candidates set, ab_cost allowed, ab_keyed *keys);

#endif
