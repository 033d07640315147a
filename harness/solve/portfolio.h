/* The two algorithms that draw on both the solvers and the oracle. */
#ifndef AB_HARNESS_SOLVE_PORTFOLIO_H
#define AB_HARNESS_SOLVE_PORTFOLIO_H

#include "oracle/exact/exact.h"
#include "solver/solver.h"

/* A cheap, good order for the oracle to start from, or NULL where it needs none. */
ab_status ab_oracle_start(ab_pool *pool, const ab_tree *tree, ab_budget *budget, const int **start);

ab_status ab_solve_exact(const ab_problem *problem, ab_solution *solution, av_proof *proof);

/* With neither a deadline nor a work limit it sets itself one of a few seconds' work. If a proof is
 * wanted, the lower bound is only what the proof shows. */
ab_status ab_solve_auto(const ab_problem *problem, ab_solution *solution, av_proof *proof);

#endif
