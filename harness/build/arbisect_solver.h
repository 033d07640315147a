/* The function that arbisect calls in a solver given by --solver-source or --solver-library. */
#ifndef ARBISECT_SOLVER_H
#define ARBISECT_SOLVER_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Parents come before children, and parents[0] is -1. Set search_tree[v] to the query just before
 * v, or -1 for the first. Return the cost that you claim, or -1 for none.
 * Under --solver-model edge, v stands for the edge above it, and entry 0 is unused.
 *
 * Each array has n items, for n >= 1. Weights are not negative, and their sum is below 2^62. The
 * function is called for many trees in one process, and no call may depend on an earlier one. */
__attribute__((visibility("default"))) int64_t
arbisect_user_solve(int n, const int *parents, const int64_t *weights, int *search_tree);

#ifdef __cplusplus
}
#endif

#endif
