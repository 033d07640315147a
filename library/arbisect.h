/* libarbisect: binary search in weighted trees.
 *
 * A target hides at a vertex. Querying v costs its weight and tells which side of v the target is
 * on. The library finds strategies with a low worst-case total, and judges those found elsewhere.
 *
 * Nothing here prints, exits or keeps global state. Objects never change once made, so threads may
 * share them. A call that fails leaves its results NULL or zero and leaks nothing; `error` may be
 * NULL. Costs are whole numbers of the tree's unit, which is 10^-arbisect_tree_scale(tree). */
#ifndef ARBISECT_H
#define ARBISECT_H

#include "arbisect_solver.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

typedef enum {
  ARBISECT_OK,
  ARBISECT_BAD_INPUT, /* a bad file, tree, option or argument */
  ARBISECT_IO_ERROR,
  ARBISECT_NO_MEMORY
} arbisect_status;

typedef struct {
  char message[1024];
} arbisect_error;

typedef struct arbisect_tree arbisect_tree;
typedef struct arbisect_strategy arbisect_strategy;

const char *arbisect_version(void);

/* Trees. `model` is "vertex", "edge" or "treedepth", or NULL for the default. */

/* Vertex v is under parents[v], and one root has the parent -1. Weights are not negative; NULL
 * means all 1. In the edge model weights[v] belongs to the edge above v. Vertex v is named "v<v>".
 */
arbisect_status arbisect_tree_create(int n, const int *parents, const int64_t *weights,
                                     const char *model, arbisect_tree **tree,
                                     arbisect_error *error);

/* Edge i joins the vertices ends[2i] and ends[2i + 1], and vertex 0 is the root. `weights` has a
 * line with a decimal number for each vertex or, in the edge model, for each edge; NULL means
 * all 1. They are read, and if need be rounded, as those of a file are. Vertex v is named "v<v>".
 */
arbisect_status arbisect_tree_from_edges(int n, int edge_count, const int *ends,
                                         const char *weights, const char *model,
                                         arbisect_tree **tree, arbisect_error *error);

/* The first tree of a file, or of text in memory, in any format that the program reads. Its
 * vertices are numbered in preorder. */
arbisect_status arbisect_tree_read(const char *path, const char *model, arbisect_tree **tree,
                                   arbisect_error *error);
arbisect_status arbisect_tree_parse(const char *text, size_t length, const char *model,
                                    arbisect_tree **tree, arbisect_error *error);

/* Accepts NULL. Free its strategies first. */
void arbisect_tree_free(arbisect_tree *tree);

int arbisect_tree_size(const arbisect_tree *tree);
int arbisect_tree_scale(const arbisect_tree *tree);

/* How many weights had too many digits, and were rounded to the unit. */
int arbisect_tree_rounded(const arbisect_tree *tree);

/* NULL, and -1, for a vertex out of range. The root's parent is -1. The name lives with the tree.
 */
const char *arbisect_tree_name(const arbisect_tree *tree, int vertex);
int arbisect_tree_parent(const arbisect_tree *tree, int vertex);

/* Strategies. */

/* `algorithm` is one that `arbisect solve --algo` takes; NULL means "auto". `eps` is a decimal such
 * as "0.1", or NULL. With a `time_limit` of 0 seconds, auto takes a few and the others run to their
 * end. Reaching the limit is no error: the cost and the lower bound then show what was achieved. */
arbisect_status arbisect_solve(const arbisect_tree *tree, const char *algorithm, const char *eps,
                               double time_limit, arbisect_strategy **strategy,
                               arbisect_error *error);

/* A long call asks this about every 50 ms, on the caller's thread. Once it returns true, the call
 * ends as it would at a time limit. */
typedef bool arbisect_should_stop(void *context);

/* The same as arbisect_solve. `should_stop` may be NULL. */
arbisect_status arbisect_solve_until(const arbisect_tree *tree, const char *algorithm,
                                     const char *eps, double time_limit,
                                     arbisect_should_stop *should_stop, void *context,
                                     arbisect_strategy **strategy, arbisect_error *error);

/* Accepts NULL. */
void arbisect_strategy_free(arbisect_strategy *strategy);

/* lower bound <= optimum <= cost. */
int64_t arbisect_strategy_cost(const arbisect_strategy *strategy);
int64_t arbisect_strategy_lower_bound(const arbisect_strategy *strategy);

/* What `arbisect solve --json` prints. It lives with the strategy. */
const char *arbisect_strategy_json(const arbisect_strategy *strategy);

/* For each vertex, the query just before it, or -1 for the first. In the edge model a vertex stands
 * for the edge above it, and the root's entry is -1 too. It lives with the strategy. */
const int *arbisect_strategy_search_tree(const arbisect_strategy *strategy);

typedef struct {
  int vertex; /* to query, or the target; in the edge model, a query is to the edge above it */
  bool found;
} arbisect_step;

/* The step after `query`, when the target is on the side of vertex `toward`; toward == query is a
 * hit or, in the edge model, the lower side. A `query` of -1 gives the first step. The vertex is -1
 * if the strategy could not have got this reply. O(log n). */
arbisect_step arbisect_strategy_next(const arbisect_strategy *strategy, int query, int toward);

/* Judging. */

typedef enum { ARBISECT_PASS, ARBISECT_FAIL, ARBISECT_INCONCLUSIVE } arbisect_verdict;

typedef struct {
  arbisect_verdict verdict;
  int64_t cost;        /* replayed; -1 if the strategy is invalid */
  int64_t lower_bound; /* proved */
  int64_t optimum;     /* -1 if unknown */
  char reason[512];    /* for a failure: the check, what was expected and what was observed */
} arbisect_judgement;

/* Replays every target against a strategy in JSON, and tests `claim`: "valid" (or NULL), "exact",
 * "sqrtlog", "ratio=FORMULA" or "cost <= FORMULA". A strategy that is wrong is a verdict; one that
 * is malformed is an error.
 */
arbisect_status arbisect_check(const arbisect_tree *tree, const char *strategy_json,
                               const char *claim, arbisect_judgement *judgement,
                               arbisect_error *error);

/* The same for a search tree, as arbisect_strategy_search_tree gives it. An entry of -2 stands for
 * a vertex that the strategy leaves out. `should_stop` may be NULL. */
arbisect_status arbisect_check_search_tree(const arbisect_tree *tree, const int *search_tree,
                                           const char *claim, arbisect_should_stop *should_stop,
                                           void *context, arbisect_judgement *judgement,
                                           arbisect_error *error);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
