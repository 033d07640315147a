/* The star reduction, which caps each weight at the sum of its neighbours', and its undoing. */
#ifndef AB_SOLVER_STAR_REDUCTION_H
#define AB_SOLVER_STAR_REDUCTION_H

#include "solver/solver.h"

/* Starts a solution: the identity order, the lower bound M, and the reduced tree. */
ab_status ab_reduction_begin(const ab_problem *problem, ab_solution *solution, ab_tree *reduced);

/* Makes the solution's order cost no more on the true weights than it did on the reduced ones. */
ab_status ab_reduction_lift(const ab_problem *problem, ab_solution *solution);

#endif
