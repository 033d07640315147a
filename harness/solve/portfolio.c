#include "harness/solve/portfolio.h"

#include "oracle/ranking.h"

enum { TINY = 24, HUGE_TREE = 200000 };
/* On larger trees the round-down bound stays below the oracle's, and only costs it time. */
enum { LARGEST_ROUNDED_DOWN = 5000 };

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

ab_status ab_solve_exact(const ab_problem *problem, ab_solution *solution, ab_proof *proof) {
  ab_exact_goal goal = {0};
  ab_exact exact;
  AB_TRY(ab_oracle_start(problem->pool, problem->tree, problem->budget, &goal.start));
  AB_TRY(ab_exact_solve(problem->pool, problem->tree, goal, problem->budget, &exact));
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
  ab_proof *proof;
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
                            ab_budget *budget, int64_t work) {
  ab_budget slice = ab_budget_slice(budget, work);
  ab_problem problem = *p->problem;
  ab_solution solution = {0};
  ab_cost cost = 0;
  problem.budget = &slice;
  AB_TRY(solve(&problem, &solution));
  AB_TRY(ab_order_evaluate(problem.tree, solution.order, NULL, &cost));
  keep_cheaper(p, solution.order, cost);
  if (!p->proof)
    p->best->lower_bound = AB_MAX(p->best->lower_bound, solution.lower_bound);
  return AB_OK;
}

static ab_status try_oracle(portfolio *p, ab_budget *budget) {
  const ab_problem *problem = p->problem;
  const ab_exact_goal goal = {p->best->order, ab_one_plus(problem->parameters.eps)};
  ab_exact exact;
  AB_TRY(ab_exact_solve(problem->pool, problem->tree, goal, budget, &exact));
  keep_cheaper(p, exact.order, exact.cost);
  if (p->proof && exact.lower_bound > p->best->lower_bound)
    *p->proof = exact.proof;
  p->best->lower_bound = AB_MAX(p->best->lower_bound, exact.lower_bound);
  return AB_OK;
}

/* The oracle closes most trees at once. On the rest the round-down bound gets its turn before the
 * oracle takes all that remains. */
static ab_status close_gap(portfolio *p) {
  const ab_budget *whole = p->problem->budget;
  ab_budget rest = ab_budget_slice(whole, whole->deadline > 0 || whole->work_limit ? 0 : AUTO_WORK);
  if (!p->proof && p->problem->tree->n <= LARGEST_ROUNDED_DOWN) {
    ab_budget glance = ab_budget_slice(&rest, AUTO_WORK / 10);
    AB_TRY(try_oracle(p, &glance));
    ab_budget_spend(&rest, glance.spent);
    ab_budget turn = ab_budget_slice(&rest, AUTO_WORK / 5);
    if (is_open(p) && ab_budget_look(&rest))
      AB_TRY(ab_round_down_bound(p->problem->tree, p->cost, &turn, &p->best->lower_bound));
    ab_budget_spend(&rest, turn.spent);
  }
  return is_open(p) && (p->proof || ab_budget_look(&rest)) ? try_oracle(p, &rest) : AB_OK;
}

ab_status ab_solve_auto(const ab_problem *problem, ab_solution *solution, ab_proof *proof) {
  portfolio p = {problem, solution, AB_COST_LIMIT, proof};
  ab_cost equal_optimum = 0;
  AB_TRY(ab_equal_weight_optimum(problem->tree, &equal_optimum));
  if (equal_optimum != AB_UNKNOWN)
    AB_TRY(try_solver(&p, ab_solve_unweighted, problem->budget, 0));
  else
    AB_TRY(try_solver(&p, ab_solve_beam, problem->budget, 0));
  if (is_open(&p) && equal_optimum == AB_UNKNOWN && ab_is_caterpillar(problem->tree))
    AB_TRY(try_solver(&p, ab_solve_path, problem->budget,
                      problem->budget->deadline > 0 ? 10 * AUTO_WORK : AUTO_WORK / 2));
  return is_open(&p) ? close_gap(&p) : AB_OK;
}
