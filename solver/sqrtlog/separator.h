/* The steps of the recursion that its repaired and published forms share. */
#ifndef AB_SOLVER_SQRTLOG_SEPARATOR_H
#define AB_SOLVER_SQRTLOG_SEPARATOR_H

#include "solver/solver.h"

/* The order being written, by a run over the subtrees of one reduced tree. */
typedef struct {
  const ab_problem *problem;
  ab_tree tree;
  ab_solution *solution;
  int listed;
} ab_recursion;

/* The separating tree T* of a subtree, and its contraction. */
typedef struct {
  ab_tree tree;       /* T*, hung from a leaf so that every chain is a run of consecutive numbers */
  int *vertex;        /* of the whole tree, for each vertex of T* */
  ab_tree contracted; /* each chain shrunk to its lightest vertex */
  int *kept;          /* the vertex of T* for each vertex of the contraction */
  int *order;         /* Solve's order of the contraction */
} ab_separator;

/* What a form of the recursion decides for itself. */
typedef struct {
  /* The size up to which a subtree is left out of T*; `size` or more to hand all of it to Solve. */
  int (*largest_left_out)(const ab_recursion *recursion, int size);
  /* Lists every vertex of T*. */
  ab_status (*list_separator)(ab_recursion *recursion, const ab_separator *separator);
} ab_recursion_rules;

ab_recursion_rules ab_repaired_recursion_rules(void);

/* Writes the order on the reduced weights; lifting it is left to the caller. */
ab_status ab_recursion_run(const ab_problem *problem, ab_recursion_rules rules,
                           ab_solution *solution);

/* Lists an optimal order of the vertices first..end-1 of T*, which form a path. */
ab_status ab_recursion_list_path(ab_recursion *recursion, const ab_separator *separator, int first,
                                 int end);

/* The chain around a vertex of T* of degree 2, as first..end-1; else just that vertex. */
void ab_separator_chain(const ab_separator *separator, int v, int *first, int *end);

#endif
