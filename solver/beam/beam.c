/* Starts from the better of centroid and greedy search, then sweeps again and again: the whole
 * tree, and the parts of it that lie on the costliest branches, from changing roots. */
#include "core/random.h"
#include "solver/approximate.h"
#include "solver/beam/sweep.h"
#include "solver/splitting.h"
#include "solver/star_reduction.h"

enum { DEFAULT_EFFORT = 4, SMALLEST_PART = 24, WIDEST = 512 };

typedef struct {
  const ab_tree *tree;
  ab_budget *budget;
  ab_random random;
  int *order;
  ab_cost cost, lower_bound;
  int longest_caterpillar; /* shrinks when the exact method gives up on one */
  int sweeps;
  int *search_tree;
  int *count;              /* of the candidates when a vertex is reached */
  ab_cost *before, *after; /* the cost of reaching it, and the worst cost from there on */
  int *part_of;            /* the first query of the part to redo that holds it, or AB_NONE */
  int *members, *slots, *next_free;
} search;

static ab_status measure(search *s) {
  const int n = s->tree->n;
  ab_budget_spend(s->budget, 100LL * n);
  AB_TRY(ab_order_evaluate(s->tree, s->order, s->search_tree, &s->cost));
  for (int v = 0; v < n; v++) {
    s->count[v] = 1;
    s->after[v] = 0;
  }
  for (int i = n - 1; i > 0; i--) {
    const int v = s->order[i];
    const int above = s->search_tree[v];
    s->count[above] += s->count[v];
    s->after[above] = AB_MAX(s->after[above], s->after[v] + s->tree->weight[above]);
  }
  for (int i = 0; i < n; i++) {
    const int above = s->search_tree[s->order[i]];
    s->before[s->order[i]] = i ? s->before[above] + s->tree->weight[above] : 0;
  }
  return AB_OK;
}

/* Long spines are where the sweep is weakest, and where the interval DP is exact. */
static ab_status try_caterpillar(ab_pool *scratch, search *s, const ab_tree *part, int **order) {
  if (part->n > s->longest_caterpillar || !ab_is_caterpillar(part))
    return AB_OK;
  ab_budget slice = ab_budget_slice(s->budget, (s->budget->work_limit - s->budget->spent) / 3 + 1);
  const ab_problem problem = {.pool = scratch, .tree = part, .budget = &slice};
  ab_solution exact = {0};
  slice.memory_limit = AB_MIN(ab_budget_memory(&slice), (size_t)256 << 20);
  AB_TRY(ab_solve_path(&problem, &exact));
  ab_budget_spend(s->budget, slice.spent);
  s->lower_bound = AB_MAX(s->lower_bound, exact.lower_bound);
  if (exact.stopped)
    s->longest_caterpillar = part->n / 8;
  else
    *order = exact.order;
  return AB_OK;
}

/* Sets `order` if a sweep finds one that costs no more than `cost`. */
static ab_status try_sweep(ab_pool *scratch, search *s, const ab_tree *part, ab_cost cost,
                           int width, int **order) {
  const bool first = !s->sweeps++;
  const int root = first || ab_random_one_in(&s->random, 3) ? ab_tree_centroid(part)
                                                            : ab_random_below(&s->random, part->n);
  const double boldness = first ? 1 : 0.5 * ab_rough_exp2(ab_random_below(&s->random, 230) / 100.0);
  const ab_sweep_settings settings = {
      width, boldness * ab_rough_log2(part->n) / (double)cost,
      cost - ab_random_below(&s->random, 2)}; /* taking an equal one shakes up the parts below */
  ab_tree rooted;
  int *origin = NULL;
  AB_TRY(ab_tree_reroot(scratch, part, root, &rooted, &origin));
  ab_cost *height = AB_NEW(scratch, ab_cost, part->n);
  int *swept = AB_NEW(scratch, int, part->n);
  if (!height || !swept)
    return AB_NO_MEMORY;
  bool found = false;
  AB_TRY(ab_sweep(&rooted, settings, s->budget, &found, height));
  if (!found)
    return AB_OK;
  AB_TRY(ab_heights_to_order(&rooted, height, swept));
  for (int i = 0; i < part->n; i++)
    swept[i] = origin[swept[i]];
  *order = swept;
  return AB_OK;
}

/* A new strategy for the part that `top` begins takes over the part's places in the order. */
static ab_status redo_part(ab_pool *scratch, search *s, int top, int width) {
  const int *members = s->members + s->next_free[top];
  const int *slots = s->slots + s->next_free[top];
  ab_tree part;
  int *order = NULL;
  if (!ab_budget_spend(s->budget, 2000 + 150LL * s->count[top]))
    return AB_LIMIT;
  AB_TRY(ab_tree_part(scratch, s->tree, members, s->count[top], &part));
  AB_TRY(try_caterpillar(scratch, s, &part, &order));
  if (!order)
    AB_TRY(try_sweep(scratch, s, &part, s->after[top], width, &order));
  for (int i = 0; i < part.n && order; i++)
    s->order[slots[i]] = members[order[i]];
  return AB_OK;
}

/* Redoes the largest parts of at most `size` candidates in which some target costs `bar` or more.
 */
static ab_status redo_parts(search *s, int size, ab_cost bar, int width) {
  const int n = s->tree->n;
  int used = 0;
  for (int i = 0; i < n; i++) {
    const int v = s->order[i];
    s->part_of[v] = i ? s->part_of[s->search_tree[v]] : AB_NONE;
    if (s->part_of[v] == AB_NONE && s->count[v] <= size && s->count[v] > 2 && s->after[v] &&
        s->before[v] + s->after[v] >= bar) {
      s->part_of[v] = v;
      s->next_free[v] = used;
      used += s->count[v];
    }
    if (s->part_of[v] != AB_NONE)
      s->slots[s->next_free[s->part_of[v]]++] = i;
  }
  for (int v = n - 1; v >= 0; v--)
    if (s->part_of[v] != AB_NONE)
      s->members[--s->next_free[s->part_of[v]]] = v;
  for (int at = 0; at < used;) {
    const int top = s->part_of[s->members[at]];
    ab_pool scratch = {0};
    AB_TRY(ab_pool_finish(&scratch, redo_part(&scratch, s, top, width)));
    at += s->count[top];
  }
  return measure(s);
}

/* The widest beam for which a sweep of `count` vertices takes about `work`. */
static int width_for(int64_t work, int count) {
  int width = 1;
  while (width < WIDEST && (int64_t)count * 400 * (width + 1) * (width + 9) / 8 <= work)
    width++;
  return width;
}

/* Small trees are given more per vertex, since they can be solved outright, and huge ones less. */
static int64_t work_for(int n, int64_t effort) {
  return effort * (1000LL * n + 1500LL * AB_MIN(n, 100000) +
                   300LL * AB_MIN(n, 2000) * AB_MIN(n, 100) + 10000);
}

static ab_status improve(search *s, int64_t effort) {
  const int n = s->tree->n;
  const int64_t work = s->budget->work_limit;
  AB_TRY(measure(s));
  if (s->cost > s->lower_bound)
    AB_TRY(redo_parts(s, n, 0, AB_MIN(width_for(work / 3, n), 8)));
  for (int size = SMALLEST_PART; s->cost > s->lower_bound && ab_budget_look(s->budget);) {
    const int width = width_for(AB_MIN(work / 12, work - s->budget->spent), AB_MIN(size, n));
    /* A large tree has many branches close to the costliest, and all of them must come down. */
    const ab_cost slack = n > 2000 ? s->cost / 100 : 0;
    AB_TRY(redo_parts(s, size, s->cost - slack, AB_MIN(width, size < n ? 16 : 8 * (int)effort)));
    size = size >= n ? SMALLEST_PART : size * (2 + ab_random_below(&s->random, 3));
  }
  return AB_OK;
}

static ab_status start_from_baselines(const ab_problem *problem, ab_solution *solution,
                                      const ab_tree *reduced) {
  ab_cost least = AB_COST_LIMIT;
  int *best = NULL;
  int *orders[] = {solution->order, AB_NEW(problem->pool, int, reduced->n)};
  if (!orders[1])
    return AB_NO_MEMORY;
  for (int i = 0; i < AB_COUNT(orders); i++) {
    ab_cost cost = 0;
    solution->order = orders[i];
    AB_TRY(ab_split_order(reduced, i ? AB_SPLIT_PER_BIT : AB_SPLIT_CENTROID, orders[i], NULL));
    AB_TRY(ab_reduction_lift(problem, solution));
    AB_TRY(ab_order_evaluate(problem->tree, orders[i], NULL, &cost));
    best = cost < least ? orders[i] : best;
    least = AB_MIN(least, cost);
  }
  solution->order = best;
  return AB_OK;
}

static ab_status solve(ab_pool *scratch, const ab_problem *problem, ab_solution *solution) {
  const int n = problem->tree->n;
  ab_tree reduced;
  AB_TRY(ab_reduction_begin(problem, solution, &reduced));
  AB_TRY(start_from_baselines(problem, solution, &reduced));
  const int64_t effort = problem->parameters.effort ? problem->parameters.effort : DEFAULT_EFFORT;
  ab_budget slice = ab_budget_slice(problem->budget, work_for(n, effort));
  search s = {.tree = problem->tree,
              .budget = &slice,
              .order = solution->order,
              .lower_bound = solution->lower_bound,
              .longest_caterpillar = n};
  int **arrays[] = {&s.search_tree, &s.count, &s.part_of, &s.members, &s.slots, &s.next_free};
  for (int i = 0; i < AB_COUNT(arrays); i++)
    *arrays[i] = AB_NEW(scratch, int, n);
  s.before = AB_NEW(scratch, ab_cost, n);
  s.after = AB_NEW(scratch, ab_cost, n);
  if (scratch->failed)
    return AB_NO_MEMORY;
  const ab_status status = improve(&s, effort);
  ab_budget_spend(problem->budget, slice.spent);
  solution->lower_bound = s.lower_bound;
  solution->trace = (ab_trace){0};
  return status == AB_LIMIT ? AB_OK : status;
}

ab_status ab_solve_beam(const ab_problem *problem, ab_solution *solution) {
  ab_pool scratch = {0};
  return ab_pool_finish(&scratch, solve(&scratch, problem, solution));
}
