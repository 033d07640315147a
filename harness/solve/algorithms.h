/* The built-in algorithms, and running one on an instance. */
#ifndef AB_HARNESS_SOLVE_ALGORITHMS_H
#define AB_HARNESS_SOLVE_ALGORITHMS_H

#include "harness/solve/claim.h"
#include "oracle/proof/proof.h"

enum {
  AB_TAKES_EPS = 1,
  AB_TAKES_GRID = 2, /* --c and --boxes */
  AB_TAKES_EFFORT = 4,
  AB_MAKES_SEQUENCES = 8,
  AB_SCALES = 16, /* worth running on trees far past the oracle's reach */
  AB_LOWERS_MEAN = 32
};

typedef struct {
  const char *name, *summary;
  ab_claim_kind claim;
  unsigned traits;
  ab_ratio default_eps;
  /* One of these two is the entry point. `proof` is NULL if none is wanted. */
  ab_status (*solve)(const ab_problem *problem, ab_solution *solution);
  ab_status (*solve_and_prove)(const ab_problem *problem, ab_solution *solution, av_proof *proof);
  ab_status (*solve_as_published)(const ab_problem *problem, ab_solution *solution);
  /* Why it cannot take an instance, or NULL if it can. */
  const char *(*objection)(const ab_instance *instance);
  int practical_size; /* of the vertex instance; past it, it runs only when asked for by name */
} ab_algorithm;

int ab_algorithm_count(void);
const ab_algorithm *ab_algorithm_at(int index);
const ab_algorithm *ab_algorithm_find(const char *name);
const char *ab_algorithm_objection(const ab_algorithm *algorithm, const ab_instance *instance);

typedef struct {
  ab_solution solution;
  ab_strategy strategy; /* with the cost and lower bound that the algorithm claims */
  av_proof proof;
} ab_result;

typedef struct {
  const ab_algorithm *algorithm;
  ab_parameters parameters;
  bool wants_proof;
} ab_request;

/* AB_BAD_INPUT if the algorithm does not apply, and AB_LIMIT if it was stopped with no strategy. */
ab_status ab_algorithm_run(ab_pool *pool, const ab_instance *instance, ab_request request,
                           ab_budget *budget, ab_result *result, ab_error *error);

#endif
