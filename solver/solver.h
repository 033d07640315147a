/* The algorithms under test. Each takes a vertex instance and returns an order. */
#ifndef AB_SOLVER_SOLVER_H
#define AB_SOLVER_SOLVER_H

#include "core/budget.h"
#include "core/strategy.h"
#include "solver/working.h"

/* The rules of the paper that the repaired algorithms replace; see docs/errata.md. */
enum {
  AB_LITERAL_GRID = 1,
  AB_LITERAL_CHILD_LOAD = 2,
  AB_LITERAL_HORIZON = 4,
  AB_LITERAL_VISIBILITY = 8,
  AB_LITERAL_NO_LIFT = 16,
  AB_LITERAL_RESIZE = 32,
  AB_LITERAL_CHAINS = 64,
  AB_LITERAL_ALL = 127
};

/* Zero means the default. */
typedef struct {
  ab_ratio eps;
  int64_t c, boxes; /* for qptas-theorem, in place of the guaranteed ones */
  int64_t effort;   /* for beam */
  unsigned literal;
  bool shows_working; /* keep the trace's `runs` and `pieces`, which take memory */
} ab_parameters;

/* The working of a run, for the harness to test the lemmas on. Unused parts stay zero. */
typedef struct {
  const ab_cost *reduced; /* star-reduced weights */
  ab_cost heaviest;       /* M */
  const int *unlifted;    /* the order before the lift */
  const int *before_mean; /* the order before its mean was lowered */

  ab_cost round_down_bound; /* the largest B for which a round-down run was infeasible */
  AB_LIST(ab_dp_run) runs;

  int64_t c, boxes, box, grid; /* c, L, a, and D slots per M */
  int64_t infeasible_box;      /* the largest a seen to be infeasible */
  bool guaranteed;             /* c and L are those that promise 1 + eps */
  ab_tree rooted;              /* the reduced tree, under the root that the rest refers to */
  const ab_cost *slots;        /* w' */
  const bool *heavy;
  ab_sequences plain, extended; /* S and S+ */
  int groups;                   /* m */
  const int *label;

  int k, levels, largest_contraction;
  AB_LIST(ab_piece) pieces;
} ab_trace;

typedef struct {
  int *order;
  ab_sequences sequences; /* set instead of `order` by the published rules */
  ab_cost lower_bound;
  bool stopped; /* a limit ended the run, so the algorithm's claim is not made */
  ab_trace trace;
} ab_solution;

typedef struct {
  ab_pool *pool; /* takes the solution */
  const ab_tree *tree;
  ab_parameters parameters;
  ab_budget *budget;
} ab_problem;

/* Each fills in a zeroed solution. The only failure is AB_NO_MEMORY, except where stated. */
ab_status ab_solve_centroid(const ab_problem *problem, ab_solution *solution);
ab_status ab_solve_greedy(const ab_problem *problem, ab_solution *solution);
ab_status ab_solve_beam(const ab_problem *problem, ab_solution *solution);
ab_status ab_solve_qptas(const ab_problem *problem, ab_solution *solution);
ab_status ab_solve_sqrtlog(const ab_problem *problem, ab_solution *solution);
ab_status ab_solve_published_sqrtlog(const ab_problem *problem, ab_solution *solution);

/* Exact if the star-reduced weights are all equal. */
ab_status ab_solve_unweighted(const ab_problem *problem, ab_solution *solution);

/* Exact for a caterpillar: a path with leaves hung on it, as a path is in the treedepth model. */
ab_status ab_solve_path(const ab_problem *problem, ab_solution *solution);
bool ab_is_caterpillar(const ab_tree *tree);

/* AB_BAD_INPUT if the grid that the parameters ask for does not fit in 64 bits. The published form
 * gives AB_LIMIT if the budget ends before any box size is feasible. */
ab_status ab_solve_theorem(const ab_problem *problem, ab_solution *solution);
ab_status ab_solve_published_theorem(const ab_problem *problem, ab_solution *solution);

/* Rewrites an order for a lower mean cost over every `stride`-th vertex as the target, and no
 * higher worst case. It must query no `avoided` vertex, and then still does not; that may be NULL.
 */
ab_status ab_lower_mean(const ab_tree *tree, const bool *avoided, int stride, int *order);

/* Looks for an order that costs about `cost`, which is positive, or less. NULL if it finds none. */
ab_status ab_solve_near(const ab_problem *problem, ab_cost cost, int **order);

#endif
