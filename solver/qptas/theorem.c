/* The construction behind the theorem: heavy and light rounding, the box DP, S, R and S+. */
#include "solver/qptas/theorem.h"

#include "solver/qptas/prefix.h"
#include "solver/qptas/record.h"
#include "solver/star_reduction.h"

#include <assert.h>

ab_status ab_theorem_require_size(ab_wide c, ab_wide boxes, int n) {
  const ab_wide limit = (ab_wide)1 << 54;
  return c < 1 << 20 && boxes < limit && c * c * (boxes + n) < limit ? AB_OK : AB_BAD_INPUT;
}

ab_status ab_theorem_parameters(const ab_parameters *parameters, int n, ab_trace *trace) {
  const ab_ratio ratio = ab_one_plus(parameters->eps);
  int64_t c = AB_MAX(parameters->c, 1);
  while (!parameters->c && c < 1 << 20 && !ab_within_ratio((c + 3) * (c + 1), ratio, c * c))
    c++;
  const ab_wide boxes =
      parameters->boxes ? parameters->boxes : (ab_wide)c * ((c + 1) * ab_floor_log2(n) + 1);
  AB_TRY(ab_theorem_require_size(c, boxes, n));
  trace->c = c;
  trace->boxes = (int64_t)boxes;
  trace->grid = c * (n + trace->boxes);
  trace->guaranteed = !parameters->c && !parameters->boxes;
  return AB_OK;
}

/* One slot is M / D. Heavy weights round up to whole boxes, light ones to at least one slot. */
static void round_weights(const ab_tree *reduced, const ab_trace *trace, int64_t box,
                          int64_t *slots, bool *heavy) {
  assert(box > 0 && trace->heaviest > 0);
  for (int v = 0; v < reduced->n; v++) {
    const int64_t exact = ab_ceil_div((ab_wide)reduced->weight[v] * trace->grid, trace->heaviest);
    heavy[v] = exact > (ab_wide)trace->c * box;
    slots[v] = heavy[v] ? box * ab_ceil_div(exact, box) : AB_MAX(exact, 1);
  }
}

ab_status ab_theorem_schedule(const ab_problem *problem, const ab_tree *reduced, ab_box_rules rules,
                              ab_solution *solution, ab_box_problem *rounded, int64_t **start) {
  ab_trace *trace = &solution->trace;
  int64_t *slots = AB_NEW(problem->pool, int64_t, reduced->n);
  bool *heavy = AB_NEW(problem->pool, bool, reduced->n);
  *start = AB_NEW(problem->pool, int64_t, reduced->n);
  if (!slots || !heavy || !*start)
    return AB_NO_MEMORY;
  *rounded = (ab_box_problem){.tree = reduced,
                              .slots = slots,
                              .heavy = heavy,
                              .grid = {trace->boxes, 0},
                              .rules = rules,
                              .cap = 0};
  /* OPT is at least D slots, so nothing much below D / L is worth trying first. */
  int64_t box = AB_MAX(trace->grid / trace->boxes, 1);
  while (trace->box - trace->infeasible_box != 1) {
    bool feasible = false;
    rounded->grid.box = box;
    round_weights(reduced, trace, box, slots, heavy);
    const ab_status status = ab_box_decide(rounded, problem->budget, &feasible, *start);
    solution->stopped = status == AB_LIMIT && trace->box;
    if (solution->stopped)
      break;
    AB_TRY(status);
    AB_TRY(ab_record_run(problem, rounded, feasible ? *start : NULL, 0, trace));
    if (feasible)
      trace->box = box;
    else
      trace->infeasible_box = box;
    box = trace->box ? (trace->box + trace->infeasible_box) / 2 : box + (box + 1) / 2;
  }
  rounded->grid.box = trace->box;
  round_weights(reduced, trace, trace->box, slots, heavy);
  trace->rooted = *reduced;
  trace->slots = slots;
  trace->heavy = heavy;
  return AB_OK;
}

/* Infeasible at a: (L a + 2 - n) M c <= (c + 2) OPT D. */
static ab_cost bound_from_infeasibility(const ab_trace *trace, int n) {
  const ab_wide slots = (ab_wide)trace->boxes * trace->infeasible_box + 2 - n;
  if (!trace->infeasible_box || slots <= 0)
    return 0;
  return (ab_cost)(slots * trace->heaviest / trace->grid * trace->c / (trace->c + 2));
}

/* Keeps the cheaper of S, which is in the solution, and S+. */
static ab_status keep_cheaper(ab_pool *scratch, const ab_tree *reduced, ab_solution *solution) {
  int *search_tree = AB_NEW(scratch, int, reduced->n);
  int *order = AB_NEW(scratch, int, reduced->n);
  if (!search_tree || !order)
    return AB_NO_MEMORY;
  ab_cost plain = 0;
  ab_cost extended = 0;
  AB_TRY(ab_sequences_to_search_tree(reduced, &solution->trace.extended, search_tree));
  AB_TRY(ab_search_tree_to_order(reduced->n, search_tree, order));
  AB_TRY(ab_order_evaluate(reduced, solution->order, NULL, &plain));
  AB_TRY(ab_order_evaluate(reduced, order, NULL, &extended));
  for (int i = 0; i < reduced->n && extended < plain; i++)
    solution->order[i] = order[i];
  return AB_OK;
}

static ab_status construct(ab_pool *scratch, const ab_problem *problem, const ab_tree *reduced,
                           ab_solution *solution) {
  ab_trace *trace = &solution->trace;
  /* The guaranteed grids are so fine that the fronts must be kept small by a central root. */
  const int root = trace->guaranteed ? ab_tree_centroid(reduced) : 0;
  ab_tree tree;
  ab_box_problem rounded;
  int *origin = NULL;
  int64_t *start = NULL;
  AB_TRY(ab_tree_reroot(problem->pool, reduced, root, &tree, &origin));
  AB_TRY(ab_theorem_schedule(problem, &tree, ab_repaired_box_rules(), solution, &rounded, &start));
  AB_TRY(ab_schedule_to_order(&rounded, start, solution->order));
  AB_TRY(ab_order_to_sequences(problem->pool, &tree, solution->order, &trace->plain));
  AB_TRY(ab_prefix_extend(problem->pool, &tree, trace));
  AB_TRY(keep_cheaper(scratch, &tree, solution));
  for (int i = 0; i < tree.n; i++)
    solution->order[i] = origin[solution->order[i]];
  const ab_cost bound = bound_from_infeasibility(trace, tree.n);
  solution->lower_bound = AB_MAX(solution->lower_bound, bound);
  return AB_OK;
}

/* With no box size found feasible in time, the best on offer is the DP on its coarsest grid, which
 * qptas runs whatever the budget. */
static ab_status stop_early(const ab_problem *problem, ab_solution *solution) {
  ab_budget spent = {.exhausted = true};
  const ab_problem coarse = {problem->pool, problem->tree, problem->parameters, &spent};
  const ab_cost bound = bound_from_infeasibility(&solution->trace, problem->tree->n);
  AB_TRY(ab_solve_qptas(&coarse, solution));
  solution->lower_bound = AB_MAX(solution->lower_bound, bound);
  solution->stopped = true;
  return AB_OK;
}

ab_status ab_solve_theorem(const ab_problem *problem, ab_solution *solution) {
  ab_pool scratch = {0};
  ab_tree reduced;
  AB_TRY(ab_reduction_begin(problem, solution, &reduced));
  AB_TRY(ab_theorem_parameters(&problem->parameters, reduced.n, &solution->trace));
  const ab_status status =
      solution->trace.heaviest
          ? ab_pool_finish(&scratch, construct(&scratch, problem, &reduced, solution))
          : AB_OK;
  if (status == AB_LIMIT)
    return stop_early(problem, solution);
  AB_TRY(status);
  return ab_reduction_lift(problem, solution);
}
