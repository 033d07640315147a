#include "harness/solve/portfolio.h"

#include "oracle/oracle.h"
#include "oracle/ranking.h"

enum { TINY = 24, LARGE_TREE = 20000, HUGE_TREE = 200000 };
#define AUTO_WORK (3 * AB_WORK_SECOND)

ab_status ab_oracle_start(ab_pool *pool, const ab_tree *tree, ab_budget *budget,
                          const int **start) {
  *start = NULL;
  if (tree->n <= TINY)
    return AB_OK;
  ab_budget slice = ab_budget_slice(budget, AB_MAX(4000LL * tree->n, AB_WORK_SECOND / 2));
  const ab_problem problem = {pool, tree, {.effort = 1}, &slice};
  ab_solution solution = {0};
  const bool caterpillar = ab_is_caterpillar(tree);
  if (caterpillar)
    AB_TRY(ab_solve_path(&problem, &solution));
  if (!caterpillar || solution.stopped) {
    slice = ab_budget_slice(budget, 4000LL * tree->n);
    solution = (ab_solution){0};
    AB_TRY((tree->n > HUGE_TREE ? ab_solve_greedy : ab_solve_beam)(&problem, &solution));
  }
  *start = solution.order;
  return AB_OK;
}

ab_status ab_solve_exact(const ab_problem *problem, ab_solution *solution, av_proof *proof) {
  ab_exact_goal goal = {0};
  ab_exact exact;
  AB_TRY(ab_oracle_start(problem->pool, problem->tree, problem->budget, &goal.start));
  AB_TRY(ab_oracle_solve(problem->pool, problem->tree, goal, problem->budget, &exact));
  solution->order = exact.order;
  solution->lower_bound = exact.lower_bound;
  solution->stopped = exact.lower_bound < exact.cost;
  if (proof)
    *proof = exact.proof;
  return AB_OK;
}

typedef struct {
  const ab_problem *problem;
  ab_solution *best;
  ab_cost cost;
  av_proof *proof;
  ab_cost unproved_bound; /* the solvers' own */
} portfolio;

static bool is_open(const portfolio *p) {
  return !ab_within_ratio(p->cost, ab_one_plus(p->problem->parameters.eps), p->best->lower_bound) ||
         !p->best->order;
}

static void keep_cheaper(portfolio *p, int *order, ab_cost cost) {
  if (cost < p->cost) {
    p->cost = cost;
    p->best->order = order;
  }
}

static ab_status try_solver(portfolio *p, ab_status (*solve)(const ab_problem *, ab_solution *),
                            int64_t work) {
  ab_budget slice = ab_budget_slice(p->problem->budget, work);
  ab_problem problem = *p->problem;
  ab_solution solution = {0};
  ab_cost cost = 0;
  problem.budget = &slice;
  AB_TRY(solve(&problem, &solution));
  AB_TRY(ab_order_evaluate(problem.tree, solution.order, NULL, &cost));
  keep_cheaper(p, solution.order, cost);
  p->unproved_bound = AB_MAX(p->unproved_bound, solution.lower_bound);
  if (!p->proof)
    p->best->lower_bound = AB_MAX(p->best->lower_bound, solution.lower_bound);
  return AB_OK;
}

/* The run can take twice as long as the beam, so it is skipped where it has under 2% to gain. */
static ab_status try_profiles(portfolio *p) {
  if (ab_within_ratio(p->cost, (ab_ratio){102, 100}, p->unproved_bound))
    return AB_OK;
  ab_problem problem = *p->problem;
  ab_budget slice = ab_budget_slice(problem.budget, 8000LL * problem.tree->n);
  int *order = NULL;
  ab_cost cost = AB_COST_LIMIT;
  problem.budget = &slice;
  AB_TRY(ab_solve_near(&problem, p->cost, &order));
  if (order)
    AB_TRY(ab_order_evaluate(problem.tree, order, NULL, &cost));
  keep_cheaper(p, order, cost);
  return AB_OK;
}

static ab_status close_gap(portfolio *p) {
  const ab_problem *problem = p->problem;
  const ab_budget *whole = problem->budget;
  const ab_exact_goal goal = {p->best->order, .enough = ab_one_plus(problem->parameters.eps)};
  ab_budget rest = ab_budget_slice(whole, whole->deadline > 0 || whole->work_limit ? 0 : AUTO_WORK);
  ab_exact exact;
  if (!p->proof && !ab_budget_look(&rest))
    return AB_OK;
  AB_TRY(ab_oracle_solve(problem->pool, problem->tree, goal, &rest, &exact));
  keep_cheaper(p, exact.order, exact.cost);
  if (p->proof && exact.lower_bound > p->best->lower_bound)
    *p->proof = exact.proof;
  p->best->lower_bound = AB_MAX(p->best->lower_bound, exact.lower_bound);
  return AB_OK;
}

/* A third of the time at most, since the oracle's bound is close if the interval DP gives up. */
static int64_t path_work(const ab_budget *budget) {
  if (budget->deadline <= 0 || budget->work_limit)
    return budget->deadline > 0 ? 10 * AUTO_WORK : AUTO_WORK / 2;
  return 1 + (int64_t)(AB_WORK_SECOND * AB_MIN(AB_MAX(budget->deadline - ab_now(), 0) / 3, 30));
}

ab_status ab_solve_auto(const ab_problem *problem, ab_solution *solution, av_proof *proof) {
  portfolio p = {.problem = problem,
                 .best = solution,
                 .cost = AB_COST_LIMIT,
                 .proof = proof,
                 .unproved_bound = 0};
  ab_cost equal_optimum = 0;
  AB_TRY(ab_equal_weight_optimum(problem->tree, &equal_optimum));
  if (equal_optimum != AB_UNKNOWN)
    AB_TRY(try_solver(&p, ab_solve_unweighted, 0));
  else
    AB_TRY(try_solver(&p, ab_solve_beam, 0));
  if (is_open(&p) && equal_optimum == AB_UNKNOWN && ab_is_caterpillar(problem->tree))
    AB_TRY(try_solver(&p, ab_solve_path, path_work(problem->budget)));
  else if (is_open(&p) && equal_optimum == AB_UNKNOWN && problem->tree->n >= LARGE_TREE &&
           ab_budget_look(problem->budget))
    AB_TRY(try_profiles(&p));
  return is_open(&p) ? close_gap(&p) : AB_OK;
}
