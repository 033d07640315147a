/* The refinement ladder: the profile DP on finer and finer grids. Rounded-down weights give lower
 * bounds and every feasible run gives a strategy, until the two are within 1 + eps. */
#include "solver/qptas/crossing.h"
#include "solver/qptas/merging.h"
#include "solver/qptas/profile_dp.h"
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
  bool crosses;     /* each strategy with the best so far */
  bool has_optimum; /* as its upper bound, though not yet as its lower */
} ladder;

static bool is_certified(const ladder *l) {
  ab_budget_report(l->budget, l->upper, l->lower);
  return ab_within_ratio(l->upper, l->ratio, l->lower);
}

static ab_status keep_if_cheaper(ladder *l, int *order) {
  ab_cost cost = 0;
  AB_TRY(l->crosses ? ab_cross_orders(&l->tree, l->best, order) : AB_OK);
  AB_TRY(ab_order_evaluate(&l->tree, order, NULL, &cost));
  for (int i = 0; i < l->tree.n && cost <= l->upper - !l->crosses; i++)
    l->best[i] = order[i];
  l->upper = AB_MIN(l->upper, cost);
  return AB_OK;
}

/* Runs the DP on l->slots, and keeps the strategy if it is the best so far. `bound` is B in a
 * round-down run, and 0 in one that only looks for a strategy. */
static ab_status run(ladder *l, ab_profile_problem problem, ab_cost bound, ab_budget *budget,
                     bool *feasible) {
  problem.tree = &l->tree;
  problem.slots = l->slots;
  problem.urgency *= ab_floor_log2(l->tree.n) + 1;
  AB_TRY(ab_profile_dp(&problem, budget, feasible, l->start));
  if (*feasible && ab_is_relaxed(&problem))
    return AB_OK;
  const ab_box_problem boxes = {&l->tree, l->slots, .grid = {problem.horizon, 1},
                                .cap = problem.cap};
  AB_TRY(ab_record_run(l->problem, &boxes, *feasible ? l->start : NULL, bound, l->trace));
  if (!*feasible)
    return AB_OK;
  AB_TRY(ab_schedule_to_order(&boxes, l->start, l->order));
  return keep_if_cheaper(l, l->order);
}

/* The coarsest rung rounds every weight up to one slot. It takes near-linear time and ignores the
 * budget, so that there is always a strategy from the DP to return. */
static ab_status run_unit_rung(ladder *l) {
  ab_budget unlimited = {.memory_limit = SIZE_MAX};
  for (int v = 0; v < l->tree.n; v++)
    l->slots[v] = l->tree.weight[v] > 0;
  bool feasible = false;
  for (int64_t horizon = ab_floor_log2(l->tree.n) + 1; !feasible; horizon *= 2)
    AB_TRY(run(l, (ab_profile_problem){.horizon = horizon, .cap = 1, .urgency = 1}, 0, &unlimited,
               &feasible));
  return AB_OK;
}

/* Queries that cost less than `bound` together round to at most the horizon, so an infeasible run
 * proves OPT >= bound. Needs bound >= 2. */
static ab_status try_bound(ladder *l, ab_profile_problem problem, ab_cost bound) {
  /* With a slot per unit nothing is rounded, and the DP is exact. */
  const int64_t horizon = problem.horizon = AB_MIN(problem.horizon, bound - 1);
  for (int v = 0; v < l->tree.n; v++) {
    const ab_wide scaled = (ab_wide)l->tree.weight[v] * (horizon + 1);
    l->slots[v] = scaled ? (int64_t)((scaled - 1) / (bound - 1)) : 0;
  }
  bool feasible = false;
  AB_TRY(run(l, problem, bound, l->budget, &feasible));
  if (!feasible)
    l->lower = l->trace->round_down_bound = bound;
  return AB_OK;
}

static ab_cost certifying_bound(const ladder *l) {
  return ab_ceil_div((ab_wide)l->upper * l->ratio.den, l->ratio.num);
}

static ab_status try_to_certify(ladder *l, int64_t horizon) {
  for (ab_cost tried = 0; !is_certified(l) && tried != l->upper;) {
    tried = l->upper;
    AB_TRY(
        try_bound(l, (ab_profile_problem){.horizon = horizon, .urgency = 1}, certifying_bound(l)));
  }
  return AB_OK;
}

/* Worth having if a limit ends the climb. */
static ab_status raise_lower_bound(ladder *l, int64_t horizon) {
  const ab_cost step = (certifying_bound(l) - l->lower) / 2;
  return step > 0
             ? try_bound(l, (ab_profile_problem){.horizon = horizon, .urgency = 1}, l->lower + step)
             : AB_OK;
}

/* A run with cut fronts, on a grid so fine that rounding hardly matters. */
static ab_status look_for_strategy(ladder *l, int64_t slots, ab_profile_problem problem) {
  const int64_t horizon = AB_MIN(slots, l->upper);
  for (int v = 0; v < l->tree.n; v++)
    l->slots[v] = ab_ceil_div((ab_wide)l->tree.weight[v] * horizon, l->upper);
  problem.horizon = horizon + horizon / 16;
  bool feasible = false;
  return run(l, problem, 0, l->budget, &feasible);
}

/* Each turn takes wider fronts or another price for height. */
static ab_status lower_upper_bound(ladder *l, int turn) {
  static const double urgencies[] = {1, 1.6, 0.7};
  return look_for_strategy(l, (int64_t)2048 << AB_MIN(turn, 20),
                           (ab_profile_problem){.cap = 2 << AB_MIN(turn * 2 / 3, 20),
                                                .urgency = urgencies[turn % AB_COUNT(urgencies)]});
}

/* On a long caterpillar no narrow front stays close to the optimum, and the interval DP finds it.
 */
static ab_status try_intervals(ladder *l) {
  ab_pool scratch = {0};
  ab_budget slice = ab_budget_slice(l->budget, 4 * AB_WORK_SECOND);
  ab_solution solution = {0};
  ab_status status = ab_solve_path(&(ab_problem){&scratch, &l->tree, .budget = &slice}, &solution);
  ab_budget_spend(l->budget, slice.spent);
  l->has_optimum = !solution.stopped;
  if (status == AB_OK)
    status = keep_if_cheaper(l, solution.order);
  return ab_pool_finish(&scratch, status);
}

static const struct {
  int width;
  double urgency; /* in the search for a strategy */
} narrow_rungs[] = {{6, 0.9}, {8, 0.6}, {10, 0.75}, {16, 1}, {28, 1.2}, {AB_WIDEST_MERGED, 0.8}};

/* Long paths of close weights make whole fronts too large long before the grid is fine enough.
 * These rungs have fine grids and narrow fronts instead. */
static ab_status take_narrow_rung(ladder *l, int rung) {
  const int width = narrow_rungs[rung].width;
  const ab_profile_problem thinned = {.cap = 4 * width, narrow_rungs[rung].urgency, width};
  const ab_profile_problem merged = {
      .horizon = 100LL * width, .urgency = l->has_optimum ? 2 : 1.4, width};
  AB_TRY(l->has_optimum ? AB_OK : look_for_strategy(l, 1 << 14, thinned));
  return is_certified(l) ? AB_OK : try_bound(l, merged, certifying_bound(l));
}

/* The time of a run grows steeply with the horizon, except on a few vertices. */
static int64_t next_horizon(const ladder *l, int64_t horizon) {
  enum { FEW_VERTICES = 20 };
  return AB_MIN(horizon + horizon / (l->tree.n <= FEW_VERTICES ? 1 : 4), AB_COST_LIMIT - 1);
}

enum { FIRST_HORIZON = 8 };

typedef struct {
  int64_t horizon, work, on_strategies;
  int turn;
} progress;

/* The work is shared evenly between the two bounds. */
static ab_status take_whole_rung(ladder *l, progress *w) {
  const int64_t before = l->budget->spent;
  if (2 * w->on_strategies <= w->work)
    AB_TRY(lower_upper_bound(l, w->turn++));
  w->on_strategies += l->budget->spent - before;
  AB_TRY(try_to_certify(l, w->horizon));
  AB_TRY(raise_lower_bound(l, w->horizon));
  w->horizon = next_horizon(l, w->horizon);
  return AB_OK;
}

static ab_status take_whole_rungs(ladder *l, progress *w) {
  ab_status status = AB_OK;
  while (status == AB_OK && !is_certified(l)) {
    const int64_t before = l->budget->spent;
    status = take_whole_rung(l, w);
    w->work += l->budget->spent - before;
  }
  return status;
}

static ab_status take_whole_rungs_within(ladder *l, progress *w, int64_t work) {
  ab_budget *whole = l->budget;
  ab_budget slice = ab_budget_slice(whole, work);
  l->budget = &slice;
  const ab_status status = take_whole_rungs(l, w);
  l->budget = whole;
  ab_budget_spend(whole, slice.spent);
  return status;
}

/* Sums are not narrowed, so a narrow rung can give up at a hub. Whole rungs then get the next turn.
 */
static ab_status climb(ladder *l) {
  enum { LONG = 2000 };
  const int64_t portion = 3000LL * l->tree.n + AB_WORK_SECOND / 20;
  progress w = {.horizon = FIRST_HORIZON};
  ab_status status = take_whole_rungs_within(l, &w, portion);
  l->crosses = true;
  if (status == AB_LIMIT && l->tree.n >= LONG && ab_budget_look(l->budget) &&
      ab_is_caterpillar(&l->tree))
    status = try_intervals(l);
  for (int rung = 0; rung < AB_COUNT(narrow_rungs) && status != AB_NO_MEMORY && !is_certified(l) &&
                     ab_budget_look(l->budget);
       rung++) {
    status = take_narrow_rung(l, rung);
    if (status == AB_LIMIT)
      status = take_whole_rungs_within(l, &w, 3 * portion * narrow_rungs[rung].width);
  }
  return status == AB_NO_MEMORY ? status : take_whole_rungs(l, &w);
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
  for (int i = 0; i < reduced.n; i++)
    solution->order[i] = l.origin[l.best[i]];

  AB_TRY(ab_reduction_lift(problem, solution));
  AB_TRY(ab_order_evaluate(problem->tree, solution->order, NULL, &l.upper));
  solution->stopped = !is_certified(&l);
  return AB_OK;
}

ab_status ab_solve_qptas(const ab_problem *problem, ab_solution *solution) {
  ab_pool scratch = {0};
  return ab_pool_finish(&scratch, solve(&scratch, problem, solution));
}
