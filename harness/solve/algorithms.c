#include "harness/solve/algorithms.h"

#include "harness/solve/portfolio.h"

#include <string.h>

static const char *needs_equal_weights(const ab_instance *instance) {
  const ab_tree *user = &instance->user;
  if (instance->model == AB_MODEL_EDGE)
    return user->n <= 2 ? NULL : "it does not handle the edge model";
  for (int v = 1; v < user->n; v++)
    if (user->weight[v] != user->weight[0])
      return "the weights are not all equal";
  return NULL;
}

static const char *needs_path(const ab_instance *instance) {
  return ab_tree_is_path(&instance->user) ? NULL : "the tree is not a path";
}

static const ab_algorithm algorithms[] = {
    {"qptas",
     "the DP, refined until 1+eps is certified",
     AB_CLAIM_EPS,
     AB_TAKES_EPS | AB_MAKES_SEQUENCES | AB_SCALES,
     {1, 2},
     .solve = ab_solve_qptas},
    {"qptas-theorem",
     "the whole construction, at guaranteed or given parameters",
     AB_CLAIM_THEOREM,
     AB_TAKES_EPS | AB_TAKES_GRID | AB_MAKES_SEQUENCES,
     {1, 1},
     .solve = ab_solve_theorem,
     .solve_as_published = ab_solve_published_theorem,
     .practical_size = 10},
    {"sqrtlog",
     "the O(sqrt(log n)) recursion",
     AB_CLAIM_SQRTLOG,
     AB_TAKES_EPS | AB_MAKES_SEQUENCES | AB_SCALES,
     {1, 1},
     .solve = ab_solve_sqrtlog,
     .solve_as_published = ab_solve_published_sqrtlog},
    {"unweighted", "exact for equal weights, in linear time", AB_CLAIM_EXACT, AB_SCALES,
     .solve = ab_solve_unweighted, .objection = needs_equal_weights},
    {"path", "exact on paths", AB_CLAIM_EXACT, AB_SCALES, .solve = ab_solve_path,
     .objection = needs_path},
    {"centroid", "always halve the candidates", AB_CLAIM_LOG, AB_SCALES,
     .solve = ab_solve_centroid},
    {"greedy", "least weight per bit gained", AB_CLAIM_VALID, AB_SCALES, .solve = ab_solve_greedy},
    {"beam", "near-optimal in near-linear time", AB_CLAIM_VALID, AB_TAKES_EFFORT | AB_SCALES,
     .solve = ab_solve_beam},
    {"exact", "the oracle, with a proof", AB_CLAIM_EXACT, 0, .solve_and_prove = ab_solve_exact},
    {"auto",
     "the best strategy and lower bound within a budget",
     AB_CLAIM_CERTIFIED,
     AB_TAKES_EPS | AB_TAKES_EFFORT | AB_LOWERS_MEAN,
     {0, 1},
     .solve_and_prove = ab_solve_auto},
};

int ab_algorithm_count(void) {
  return AB_COUNT(algorithms);
}

const ab_algorithm *ab_algorithm_at(int index) {
  return &algorithms[index];
}

const ab_algorithm *ab_algorithm_find(const char *name) {
  for (int i = 0; i < AB_COUNT(algorithms); i++)
    if (!strcmp(name, algorithms[i].name))
      return &algorithms[i];
  return NULL;
}

const char *ab_algorithm_objection(const ab_algorithm *algorithm, const ab_instance *instance) {
  return algorithm->objection ? algorithm->objection(instance) : NULL;
}

/* Who the targets are depends on the model, which the algorithms do not know. */
static ab_status lower_mean(const ab_problem *problem, const ab_instance *instance,
                            ab_solution *solution) {
  enum { QUICK_TO_LOWER = 5000 };
  AB_TRY(instance->blocked ? ab_order_avoid(problem->tree, instance->blocked, solution->order)
                           : AB_OK);
  /* Equal weights are solved in linear time, which the pass would treble on a large tree. */
  if (instance->user.n > QUICK_TO_LOWER && !needs_equal_weights(instance))
    return AB_OK;
  if (problem->parameters.shows_working &&
      !(solution->trace.before_mean =
            AB_COPY(problem->pool, int, solution->order, problem->tree->n)))
    return AB_NO_MEMORY;
  return ab_lower_mean(problem->tree, instance->blocked, ab_instance_vertex(instance, 1),
                       solution->order);
}

static ab_status express(ab_pool *pool, const ab_instance *instance, const ab_algorithm *algorithm,
                         ab_result *result) {
  const ab_solution *solution = &result->solution;
  ab_strategy *strategy = &result->strategy;
  strategy->sequences = solution->sequences;
  if (solution->order)
    AB_TRY(ab_instance_strategy(pool, instance, solution->order, strategy));
  strategy->lower_bound = solution->lower_bound;
  if (!solution->order || !(algorithm->traits & AB_MAKES_SEQUENCES))
    return AB_OK;
  /* Sequences too long to write out are left out; the search tree says the same. */
  const ab_status status =
      ab_order_to_sequences(pool, &instance->tree, solution->order, &strategy->sequences);
  return status == AB_LIMIT ? AB_OK : status;
}

ab_status ab_algorithm_run(ab_pool *pool, const ab_instance *instance, ab_request request,
                           ab_budget *budget, ab_result *result, ab_error *error) {
  const ab_algorithm *algorithm = request.algorithm;
  const char *objection = ab_algorithm_objection(algorithm, instance);
  *result = (ab_result){.strategy = AB_EMPTY_STRATEGY};
  if (objection)
    return AB_FAIL(error, AB_BAD_INPUT, "%s does not apply: %s", algorithm->name, objection);
  ab_problem problem = {pool, &instance->tree, request.parameters, budget};
  if (!problem.parameters.eps.den)
    problem.parameters.eps = algorithm->default_eps;
  ab_status status = AB_OK;
  if (request.parameters.literal)
    status = algorithm->solve_as_published(&problem, &result->solution);
  else if (algorithm->solve)
    status = algorithm->solve(&problem, &result->solution);
  else
    status = algorithm->solve_and_prove(&problem, &result->solution,
                                        request.wants_proof ? &result->proof : NULL);
  if (status == AB_BAD_INPUT)
    return AB_FAIL(error, status, "these parameters need a grid too fine for 64-bit arithmetic");
  if (status == AB_LIMIT)
    return AB_FAIL(error, status, "a limit stopped %s before it had a strategy", algorithm->name);
  AB_TRY(status);
  AB_TRY(algorithm->traits & AB_LOWERS_MEAN ? lower_mean(&problem, instance, &result->solution)
                                            : AB_OK);
  return express(pool, instance, algorithm, result);
}
