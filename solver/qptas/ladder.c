/* The refinement ladder: the box DP on finer and finer grids. Rounded-down weights give lower
 * bounds and every feasible run gives a strategy, until the two are within 1 + eps. */
#include "solver/qptas/record.h"
#include "solver/star_reduction.h"

typedef struct {
  const ab_problem *problem;
  ab_trace *trace;
  ab_tree tree; /* reduced, and hung from its centroid, which keeps the fronts small */
  int *origin;
  ab_budget *budget;
  ab_ratio ratio;
  int64_t *slots, *start;
  int *order, *best;
  ab_cost lower, upper;
  ab_cost round_down_bound;
} ladder;

static bool is_certified(const ladder *l) {
  return ab_within_ratio(l->upper, l->ratio, l->lower);
}

/* Runs the DP on l->slots, and keeps the strategy if it is the best so far. `bound` is B in a
 * round-down run, and 0 in one that only looks for a strategy. */
static ab_status run(ladder *l, ab_grid grid, int cap, ab_cost bound, ab_budget *budget,
                     bool *feasible) {
  const ab_box_problem problem = {&l->tree, l->slots, NULL, grid, ab_repaired_box_rules(), cap};
  AB_TRY((cap ? ab_box_dp : ab_box_decide)(&problem, budget, feasible, l->start));
  AB_TRY(ab_record_run(l->problem, &problem, *feasible ? l->start : NULL, bound, l->trace));

  if (!*feasible)
    return AB_OK;
  ab_cost cost = 0;
  AB_TRY(ab_schedule_to_order(&problem, l->start, l->order));
  AB_TRY(ab_order_evaluate(&l->tree, l->order, NULL, &cost));
  if (cost < l->upper) {
    l->upper = cost;
    for (int i = 0; i < l->tree.n; i++)
      l->best[i] = l->origin[l->order[i]];
  }
  return AB_OK;
}

/* The coarsest rung rounds every weight up to one box. It takes near-linear time and ignores the
 * budget, so that there is always a strategy from the DP to return. */
static ab_status run_unit_rung(ladder *l) {
  ab_budget unlimited = {.memory_limit = SIZE_MAX};
  for (int v = 0; v < l->tree.n; v++)
    l->slots[v] = l->tree.weight[v] > 0;
  bool feasible = false;
  for (ab_grid grid = {ab_floor_log2(l->tree.n) + 1, 1}; !feasible; grid.boxes *= 2)
    AB_TRY(run(l, grid, 1, 0, &unlimited, &feasible));
  return AB_OK;
}

/* Queries that cost less than `bound` together round to at most the horizon, so an infeasible run
 * proves OPT >= bound. Needs bound >= 2. */
static ab_status try_bound(ladder *l, ab_grid grid, ab_cost bound, bool *proved) {
  /* With a slot per unit nothing is rounded, and the DP is exact. */
  if (grid.boxes * grid.box >= bound - 1)
    grid = (ab_grid){bound - 1, 1};
  const int64_t horizon = grid.boxes * grid.box;
  for (int v = 0; v < l->tree.n; v++) {
    const ab_wide scaled = (ab_wide)l->tree.weight[v] * (horizon + 1);
    l->slots[v] = scaled ? (int64_t)((scaled - 1) / (bound - 1)) : 0;
  }
  bool feasible = false;
  AB_TRY(run(l, grid, 0, bound, l->budget, &feasible));
  *proved = !feasible;
  if (*proved)
    l->lower = l->round_down_bound = bound;
  return AB_OK;
}

static ab_cost certifying_bound(const ladder *l) {
  return ab_ceil_div((ab_wide)l->upper * l->ratio.den, l->ratio.num);
}

static ab_status try_to_certify(ladder *l, ab_grid grid) {
  for (ab_cost tried = 0; !is_certified(l) && tried != l->upper;) {
    bool proved = false;
    tried = l->upper;
    AB_TRY(try_bound(l, grid, certifying_bound(l), &proved));
  }
  return AB_OK;
}

/* Worth having if a limit ends the climb. */
static ab_status raise_lower_bound(ladder *l, ab_grid grid, int steps) {
  ab_cost high = certifying_bound(l);
  for (; steps && !is_certified(l) && high - l->lower >= 2; steps--) {
    const ab_cost bound = l->lower + (high - l->lower) / 2;
    bool proved = false;
    AB_TRY(try_bound(l, grid, bound, &proved));
    high = proved ? high : bound;
  }
  return AB_OK;
}

/* Bisects the horizon with cut fronts and weights rounded to the nearest box. */
static ab_status lower_upper_bound(ladder *l, int64_t boxes, int cap) {
  ab_cost low = l->lower;
  ab_cost high = l->upper;
  while (!is_certified(l) && high - low > high / boxes / 2 + 1) {
    const ab_cost horizon = low + (high - low) / 2;
    for (int v = 0; v < l->tree.n; v++)
      l->slots[v] =
          (int64_t)(((ab_wide)l->tree.weight[v] * boxes + horizon * (ab_wide)3 / 4) / horizon);
    bool feasible = false;
    AB_TRY(run(l, (ab_grid){boxes, 1}, cap, 0, l->budget, &feasible));
    *(feasible ? &high : &low) = horizon;
  }
  return AB_OK;
}

static ab_grid rung_grid(const ladder *l, int rung) {
  static const ab_grid grids[] = {{3, 3}, {4, 4}, {4, 8},  {6, 4},  {4, 16}, {6, 6},  {5, 12},
                                  {6, 8}, {8, 6}, {6, 16}, {8, 12}, {10, 8}, {12, 8}, {16, 8}};
  enum { FEW_VERTICES = 14, FEW_RUNGS = 3 };
  /* On few vertices the DP uses event times, and a fine grid costs little more than a coarse one.
   */
  const int listed = l->tree.n <= FEW_VERTICES ? FEW_RUNGS : AB_COUNT(grids);
  if (rung < listed)
    return grids[rung];
  const int doublings = rung - listed + (listed == FEW_RUNGS ? 6 : 7);
  return (ab_grid){(int64_t)1 << AB_MIN(doublings, 62), 1};
}

static ab_status climb(ladder *l) {
  for (int rung = 0; !is_certified(l); rung++) {
    const ab_grid grid = rung_grid(l, rung);
    AB_TRY(try_to_certify(l, grid));
    const ab_cost before = l->upper;
    if (rung % 2 == 0 && rung <= 8)
      AB_TRY(lower_upper_bound(l, 16 << rung / 2, 4 << rung / 2));
    if (l->upper < before)
      AB_TRY(try_to_certify(l, grid));
    AB_TRY(raise_lower_bound(l, grid, 2));
  }
  return AB_OK;
}

static ab_status prepare(ab_pool *scratch, const ab_tree *tree, ladder *l) {
  l->slots = AB_NEW(scratch, int64_t, tree->n);
  l->start = AB_NEW(scratch, int64_t, tree->n);
  l->order = AB_NEW(scratch, int, tree->n);
  if (scratch->failed)
    return AB_NO_MEMORY;
  return ab_tree_reroot(l->problem->parameters.shows_working ? l->problem->pool : scratch, tree,
                        ab_tree_centroid(tree), &l->tree, &l->origin);
}

static ab_status solve(ab_pool *scratch, const ab_problem *problem, ab_solution *solution) {
  ab_tree reduced;
  AB_TRY(ab_reduction_begin(problem, solution, &reduced));
  ladder l = {.problem = problem,
              .trace = &solution->trace,
              .budget = problem->budget,
              .ratio = ab_one_plus(problem->parameters.eps),
              .best = solution->order,
              .lower = solution->lower_bound,
              .upper = AB_COST_LIMIT};
  AB_TRY(prepare(scratch, &reduced, &l));
  AB_TRY(run_unit_rung(&l));
  if (climb(&l) == AB_NO_MEMORY)
    return AB_NO_MEMORY;
  solution->lower_bound = l.lower;
  solution->trace.round_down_bound = l.round_down_bound;
  AB_TRY(ab_reduction_lift(problem, solution));
  AB_TRY(ab_order_evaluate(problem->tree, solution->order, NULL, &l.upper));
  solution->stopped = !is_certified(&l);
  return AB_OK;
}

ab_status ab_solve_qptas(const ab_problem *problem, ab_solution *solution) {
  ab_pool scratch = {0};
  return ab_pool_finish(&scratch, solve(&scratch, problem, solution));
}

static ab_status bound(ab_pool *scratch, ladder *l) {
  ab_solution solution = {0};
  ab_tree reduced;
  AB_TRY(ab_reduction_begin(l->problem, &solution, &reduced));
  AB_TRY(prepare(scratch, &reduced, l));
  l->best = solution.order;
  l->lower = AB_MAX(l->lower, solution.lower_bound);
  /* With M = 0 the optimum is 0, and there is no scale to round to. */
  for (int rung = 0; solution.lower_bound && !is_certified(l); rung++) {
    AB_TRY(raise_lower_bound(l, rung_grid(l, rung), 3));
    if (l->upper - l->lower == 1)
      AB_TRY(try_to_certify(l, rung_grid(l, rung)));
  }
  return AB_OK;
}

ab_status ab_round_down_bound(const ab_tree *tree, ab_cost upper_bound, ab_budget *budget,
                              ab_cost *lower_bound) {
  ab_pool scratch = {0};
  const ab_problem problem = {.pool = &scratch, .tree = tree};
  ladder l = {.problem = &problem,
              .budget = budget,
              .ratio = {1, 1},
              .lower = *lower_bound,
              .upper = upper_bound};
  const ab_status status = bound(&scratch, &l);
  *lower_bound = l.lower;
  return ab_pool_finish(&scratch, status == AB_LIMIT ? AB_OK : status);
}
