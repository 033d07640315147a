#include "oracle/exact/exact.h"

#include "oracle/exact/decide.h"

typedef struct {
  ab_decider decider;
  ab_budget *budget;
  ab_ratio enough;
  ab_cost lower, upper;
  int best_core;
} search;

typedef enum { RAISED, LOWERED, STALLED } result;

static bool is_open(const search *s) {
  ab_budget_report(s->budget, s->upper, s->lower);
  return !ab_within_ratio(s->upper, s->enough, s->lower) && !s->decider.pool.failed &&
         ab_budget_look(s->budget);
}

static result ask(search *s, ab_cost allowed, ab_budget *budget) {
  ab_answer answer;
  const ab_status status = ab_decide(&s->decider, allowed, budget, &answer);
  ab_budget_spend(s->budget, budget->spent);
  if (status != AB_OK)
    return STALLED;
  if (answer.core == AB_NONE) {
    s->upper = answer.cost;
    return LOWERED;
  }
  s->best_core = answer.core;
  s->lower = s->decider.store.cores.at[answer.core].bound;
  return RAISED;
}

static result ask_within(search *s, ab_cost allowed, int64_t work) {
  ab_budget slice = ab_budget_slice(s->budget, work);
  return ask(s, AB_MAX(s->lower, AB_MIN(allowed, s->upper - 1)), &slice);
}

/* The hardest star is found in one pass, so there is a bound however soon a limit comes. */
static void bound_by_stars(search *s) {
  const ab_cost most = ab_heaviest_star(s->decider.tree);
  ab_budget unlimited = {0};
  if (most)
    ask(s, most - 1, &unlimited);
}

/* One of the two bounds, with the stride by which the next question tries to move it. */
typedef struct {
  ab_cost stride;
  int64_t patience; /* the work allowed for one question */
  int64_t spent;
} side;

/* Asks for just what would end the search, or for more after a run of successes. */
static void press_from_above(search *s, side *high) {
  const ab_cost before = s->upper;
  const ab_cost closing = ab_ceil_div((ab_wide)s->upper * s->enough.den, s->enough.num) - 1;
  const result got = ask_within(s, closing - high->stride, high->patience);
  if (got == STALLED && !high->stride)
    high->patience += AB_MIN(high->patience, AB_COST_LIMIT / 2 - high->patience);
  high->stride =
      got == LOWERED ? AB_MIN(high->stride + (before - s->upper), (s->upper - s->lower) / 3) : 0;
}

/* Questions are hard only near the optimum, so the stride shrinks as they begin to stall. */
static void press_from_below(search *s, side *low) {
  low->stride = AB_MIN(low->stride, (s->upper - s->lower) / 2);
  if (ask_within(s, s->lower + low->stride, low->patience) != STALLED)
    return;
  low->patience += AB_MIN(low->patience / 4, AB_COST_LIMIT / 2 - low->patience);
  low->stride = AB_MAX(low->stride / 2, (s->upper - s->lower) / 8);
}

/* Most trees are closed from above in a moment. On the others the work is shared, so that a limit
 * finds a good lower bound too. A stalled question loses little: its cores and plans are kept. */
static void close_gap(search *s) {
  const int64_t patience = 20000000 + 300LL * s->decider.tree->n;
  side high = {0, patience, 0};
  side low = {AB_COST_LIMIT, patience, patience};
  while (is_open(s)) {
    side *next = low.spent < high.spent ? &low : &high;
    const int64_t before = s->budget->spent;
    (next == &low ? press_from_below : press_from_above)(s, next);
    next->spent += s->budget->spent - before;
  }
}

/* The plans replace the starting order only once their own cost has been measured. */
static ab_status adopt_plans(ab_pool *pool, const search *s, ab_exact *exact) {
  const ab_tree *tree = s->decider.tree;
  int *order = AB_NEW(pool, int, tree->n);
  if (!order)
    return AB_NO_MEMORY;
  ab_cost cost = 0;
  AB_TRY(ab_plans_to_order(&s->decider.plans, tree, order));
  AB_TRY(ab_order_evaluate(tree, order, NULL, &cost));
  if (cost < exact->cost) {
    exact->order = order;
    exact->cost = cost;
  }
  return AB_OK;
}

static ab_status run(ab_pool *pool, search *s, bool proves, ab_exact *exact) {
  const ab_cost first_upper = s->upper;
  if (proves)
    bound_by_stars(s);
  else
    s->lower = AB_MIN(ab_heaviest_star(s->decider.tree), s->upper);
  s->decider.pool.byte_limit = ab_budget_memory(s->budget);
  close_gap(s);
  if (s->decider.pool.failed && !ab_budget_note_memory(s->budget, s->decider.pool.over_limit))
    return AB_NO_MEMORY;
  exact->lower_bound = s->lower;
  if (s->upper < first_upper)
    AB_TRY(adopt_plans(pool, s, exact));
  return proves
             ? ab_core_proof(pool, &s->decider.store, s->decider.tree, s->best_core, &exact->proof)
             : AB_OK;
}

ab_status ab_exact_solve(ab_pool *pool, const ab_tree *tree, ab_exact_goal goal, ab_budget *budget,
                         ab_exact *exact) {
  *exact = (ab_exact){.order = AB_NEW(pool, int, tree->n)};
  if (!exact->order)
    return AB_NO_MEMORY;
  for (int v = 0; v < tree->n; v++)
    exact->order[v] = goal.start ? goal.start[v] : v;
  AB_TRY(ab_order_evaluate(tree, exact->order, NULL, &exact->cost));
  AB_QUICK_POOL(tables, 32768);
  search s = {.decider = {.pool = tables, .tree = tree},
              .budget = budget,
              .enough = goal.enough.den ? goal.enough : (ab_ratio){1, 1},
              .upper = goal.below ? AB_MIN(goal.below, exact->cost) : exact->cost,
              .best_core = AB_NONE};
  return ab_pool_finish(&s.decider.pool, run(pool, &s, !goal.below, exact));
}
