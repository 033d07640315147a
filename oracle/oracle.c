#include "oracle/oracle.h"

#include "core/strategy.h"
#include "oracle/hub/hub.h"
#include "oracle/profile/bound.h"

#include <pthread.h>

/* On smaller trees the cores nearly always finish before a second thread would pay. */
enum { LARGE_TREE = 2000 };

enum { FEWEST_BRANCHES = 5, LARGEST_WITH_HUB = 50000 };

/* The relaxed side. It shares only the tree and `finished` with the other. */
typedef struct {
  ab_pool pool;
  const ab_tree *tree;
  ab_cost upper;
  ab_ratio enough;
  ab_budget budget;
  av_proof proof;
  ab_status status;
  atomic_bool finished;
} relaxed_side;

static void *relax(void *context) {
  relaxed_side *r = context;
  r->status = ab_relaxed_bound(&r->pool, r->tree, r->upper, r->enough, &r->budget, &r->proof);
  if (r->proof.bound >= r->upper)
    r->finished = true;
  return NULL;
}

static bool is_open(const relaxed_side *r, const ab_exact *exact) {
  return !ab_within_ratio(exact->cost, r->enough, AB_MAX(exact->lower_bound, r->proof.bound));
}

/* The relaxed bound cannot be resumed, nor can the cores. So where either may end the search, the
 * cores get a short run first and the rest of the time last. */
static ab_status take_turns(ab_pool *pool, relaxed_side *r, ab_exact_goal goal, ab_budget *budget,
                            ab_exact *exact) {
  ab_budget short_run = ab_budget_slice(budget, AB_WORK_SECOND / 4);
  AB_TRY(ab_exact_solve(pool, r->tree, goal, &short_run, exact));
  ab_budget_spend(budget, short_run.spent);
  if (!is_open(r, exact))
    return AB_OK;
  r->upper = exact->cost;
  if (budget->deadline > 0)
    r->budget.deadline = (ab_now() + budget->deadline) / 2;
  relax(r);
  if (!is_open(r, exact) || !ab_budget_look(budget))
    return AB_OK;
  const ab_exact first_result = *exact;
  goal.start = first_result.order;
  AB_TRY(ab_exact_solve(pool, r->tree, goal, budget, exact));
  if (first_result.lower_bound > exact->lower_bound) {
    exact->lower_bound = first_result.lower_bound;
    exact->proof = first_result.proof;
  }
  return AB_OK;
}

/* Only the cores close a tree as a rule, so they go first. On one clock they leave some time over.
 */
static ab_status go_in_order(ab_pool *pool, relaxed_side *r, ab_exact_goal goal, ab_budget *budget,
                             ab_exact *exact) {
  const double seconds_a_vertex = 1e-4;
  if (budget->deadline > 0 && !budget->work_limit) {
    const double left = AB_MAX(budget->deadline - ab_now(), 0);
    budget->deadline -= AB_MIN(left / 2, left / 10 + seconds_a_vertex * r->tree->n);
  }
  AB_TRY(ab_exact_solve(pool, r->tree, goal, budget, exact));
  if (is_open(r, exact))
    relax(r);
  return AB_OK;
}

static ab_status run(ab_pool *pool, relaxed_side *r, ab_exact_goal goal, ab_budget *budget,
                     ab_exact *exact) {
  const bool wants_optimum = r->enough.num == r->enough.den;
  const bool large = r->tree->n >= LARGE_TREE;
  pthread_t thread;
  if (large) {
    r->budget.memory_limit = ab_budget_memory(budget) / 4 + 1;
    budget->memory_limit = ab_budget_memory(budget) / 2 + 1;
  }
  budget->called_off = r->budget.called_off = &r->finished;
  if (wants_optimum && large && budget->jobs > 1 && !pthread_create(&thread, NULL, relax, r)) {
    const ab_status status = ab_exact_solve(pool, r->tree, goal, budget, exact);
    if (status != AB_OK || exact->lower_bound == exact->cost)
      r->finished = true;
    pthread_join(thread, NULL);
    return status;
  }
  return (wants_optimum ? go_in_order : take_turns)(pool, r, goal, budget, exact);
}

static ab_status solve_any_tree(ab_pool *pool, const ab_tree *tree, ab_exact_goal goal,
                                ab_budget *budget, ab_exact *exact) {
  ab_budget cores = ab_budget_slice(budget, 0);
  relaxed_side r = {.tree = tree, .enough = goal.enough, .budget = cores};
  r.budget.memory_ran_out = NULL;
  AB_TRY(ab_order_evaluate(tree, goal.start, NULL, &r.upper));
  ab_status status = run(pool, &r, goal, &cores, exact);
  ab_budget_spend(budget, cores.spent);
  ab_budget_look(budget);
  if (status == AB_OK)
    status = r.status;
  if (status == AB_OK && r.proof.bound > exact->lower_bound) {
    exact->lower_bound = r.proof.bound;
    status = ab_proof_copy(pool, &r.proof, &exact->proof);
  }
  return ab_pool_finish(&r.pool, status);
}

/* Lemmas close most trees at a short_run, and every release reads their proofs. On a clock, the
 * hub's method leaves a third of the time to the others, since a long branch can defeat it. */
static ab_status try_hub(ab_pool *pool, const ab_tree *tree, int hub, ab_exact_goal goal,
                         const ab_budget *budget, ab_exact *exact) {
  ab_budget slice = ab_budget_slice(budget, AB_WORK_SECOND / 200 + 20000LL * tree->n);
  AB_TRY(ab_exact_solve(pool, tree, goal, &slice, exact));
  slice = ab_budget_slice(budget, 0);
  if (slice.deadline > 0)
    slice.deadline -= AB_MAX(slice.deadline - ab_now(), 0) / 3;
  return ab_hub_solve(pool, tree, hub, goal.enough, &slice, exact);
}

ab_status ab_oracle_solve(ab_pool *pool, const ab_tree *tree, ab_exact_goal goal, ab_budget *budget,
                          ab_exact *exact) {
  /* Without a start there is no scale to round to. Such trees are tiny. */
  if (!goal.start)
    return ab_exact_solve(pool, tree, goal, budget, exact);
  goal.enough = goal.enough.den ? goal.enough : (ab_ratio){1, 1};
  const int hub = tree->n <= LARGEST_WITH_HUB ? ab_find_hub(tree, FEWEST_BRANCHES) : AB_NONE;
  if (hub == AB_NONE)
    return solve_any_tree(pool, tree, goal, budget, exact);
  ab_exact at_hub;
  AB_TRY(try_hub(pool, tree, hub, goal, budget, &at_hub));
  *exact = at_hub;
  goal.start = at_hub.order;
  if (!ab_within_ratio(at_hub.cost, goal.enough, at_hub.lower_bound))
    AB_TRY(solve_any_tree(pool, tree, goal, budget, exact));
  if (at_hub.lower_bound > exact->lower_bound) {
    exact->lower_bound = at_hub.lower_bound;
    exact->proof = at_hub.proof;
  }
  return AB_OK;
}
