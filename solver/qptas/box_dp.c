/* The box DP; see "The box DP" in solver/README.md.
 *
 * Each query is a job on a time line that is cut into boxes. Of a subtree's schedule, its ancestors
 * need to know only how full each box is with the jobs that are visible from above.
 *
 * Invariant: once v is done, each feasible schedule of its subtree has a state in v's front that
 * loads no box more, and that queries v if the schedule does. So an empty front proves that there
 * is no schedule, unless fronts were capped. */
#include "solver/qptas/box_dp.h"

#include "solver/qptas/front.h"
#include "solver/qptas/starts.h"

/* A partial sum over the first children: the one before it, and the state taken from the last. */
typedef struct {
  int previous, child_state;
} merge_link;

typedef struct {
  int64_t start;
  int last_link;
} attempt;

typedef struct {
  ab_pool pool;
  const ab_box_problem *problem;
  ab_pruner pruner;
  ab_starts starts;
  ab_front *fronts; /* of the vertices whose parents are still to come */
  ab_front sums, options, unpruned, results;
  AB_LIST(merge_link) links;
  AB_LIST(attempt) attempts;
  /* For backtracking, each kept state leaves its start, then the record chosen in each child. */
  ab_longs records;
} engine;

static int64_t last_start(ab_grid grid, int64_t length, bool heavy) {
  (void)heavy;
  return grid.boxes * grid.box - length;
}

static bool admits_child(ab_grid grid, ab_loads child, ab_loads job) {
  return ab_loads_fit(child, job, grid.box);
}

ab_box_rules ab_repaired_box_rules(void) {
  return (ab_box_rules){last_start, admits_child};
}

/* What a child can contribute beside this job: its admitted states, less the boxes now hidden. */
static ab_status list_options(engine *e, int child, int64_t start, ab_loads job, int64_t hidden) {
  const ab_front *front = &e->fronts[child];
  const ab_grid grid = e->problem->grid;
  ab_front_clear(&e->unpruned);
  ab_budget_spend(e->pruner.budget, 20 + 10LL * front->states.count);
  for (int i = 0; i < front->states.count; i++) {
    const ab_state *state = &front->states.at[i];
    const ab_loads loads = ab_front_loads(front, i);
    if (start == AB_UNQUERIED ? !state->queried : !e->problem->rules.admits_child(grid, loads, job))
      continue;
    const bool vanishes = !loads.count || loads.changes[0].box >= hidden;
    if (vanishes)
      ab_front_clear(&e->unpruned);
    ab_change *room = ab_front_open(&e->pool, &e->unpruned, loads.count + 1);
    if (!room)
      return AB_NO_MEMORY;
    ab_front_commit(&e->unpruned, ab_loads_before(loads, hidden, room), state->origin, true);
    if (vanishes)
      break;
  }
  return ab_front_prune(&e->pruner, &e->unpruned, &e->options);
}

static ab_status add_options(engine *e) {
  const int width = e->options.states.count;
  const int count = e->sums.states.count;
  if (ab_budget_note_memory(e->pruner.budget, (int64_t)width * count > INT32_MAX))
    return AB_LIMIT;
  ab_front_clear(&e->unpruned);
  for (int i = 0; i < count; i++) {
    const ab_loads sum = ab_front_loads(&e->sums, i);
    if (!ab_budget_spend(e->pruner.budget, 20LL * width))
      return AB_LIMIT;
    for (int j = 0; j < width; j++) {
      const ab_loads option = ab_front_loads(&e->options, j);
      ab_change *room = ab_front_open(&e->pool, &e->unpruned, sum.count + option.count);
      if (!room)
        return AB_NO_MEMORY;
      const int changes = ab_loads_add(sum, option, e->problem->grid.box, room);
      if (changes >= 0)
        ab_front_commit(&e->unpruned, changes, i * width + j, true);
    }
  }
  /* The sums of one step have consecutive links, so the first one locates them all. */
  const int first_link = e->sums.states.at[0].origin;
  AB_TRY(ab_front_prune(&e->pruner, &e->unpruned, &e->sums));
  for (int i = 0; i < e->sums.states.count; i++) {
    int *origin = &e->sums.states.at[i].origin;
    const merge_link made = {first_link + *origin / width,
                             e->options.states.at[*origin % width].origin};
    *origin = e->links.count;
    if (!AB_PUSH(&e->pool, e->links, made))
      return AB_NO_MEMORY;
  }
  return AB_OK;
}

static ab_status try_start(engine *e, int v, int64_t start) {
  const ab_box_problem *problem = e->problem;
  const bool queried = start != AB_UNQUERIED;
  const int64_t length = queried ? problem->slots[v] : 0;
  const int64_t hidden = queried ? (start + length) / problem->grid.box : problem->grid.boxes;
  ab_change changes[AB_JOB_CHANGES];
  const ab_loads job = ab_loads_of_job(problem->grid, start, length, changes);
  ab_front_clear(&e->sums);
  if (!ab_front_add(&e->pool, &e->sums, job, AB_NONE, true))
    return AB_NO_MEMORY;
  AB_EACH_CHILD (problem->tree, v, child) {
    AB_TRY(list_options(e, child, start, job, hidden));
    AB_TRY(add_options(e));
    if (!e->sums.states.count)
      return AB_OK;
  }
  for (int i = 0; i < e->sums.states.count; i++)
    if (!ab_front_add(&e->pool, &e->results, ab_front_loads(&e->sums, i), e->attempts.count,
                      queried) ||
        !AB_PUSH(&e->pool, e->attempts, (attempt){start, e->sums.states.at[i].origin}))
      return AB_NO_MEMORY;
  return AB_OK;
}

static ab_status record_states(engine *e, int v) {
  const int children = ab_tree_degree(e->problem->tree, v) - (v > 0);
  ab_front *front = &e->fronts[v];
  for (int i = 0; i < front->states.count; i++) {
    const attempt made = e->attempts.at[front->states.at[i].origin];
    if (!AB_RESERVE(&e->pool, e->records, children + 1))
      return AB_NO_MEMORY;
    int64_t *record = e->records.at + e->records.count;
    front->states.at[i].origin = e->records.count;
    e->records.count += children + 1;
    record[0] = made.start;
    for (int slot = children, at = made.last_link; slot > 0; at = e->links.at[at].previous)
      record[slot--] = e->links.at[at].child_state;
  }
  return AB_OK;
}

static ab_status solve_vertex(engine *e, int v) {
  ab_front_clear(&e->results);
  e->links.count = e->attempts.count = 0;
  AB_TRY(ab_starts_list(&e->pool, &e->starts, v));
  /* The root needs only one state. */
  for (int i = 0; i < e->starts.times.count && (v || !e->results.states.count); i++)
    AB_TRY(try_start(e, v, e->starts.times.at[i]));
  if (v || !e->results.states.count)
    AB_TRY(try_start(e, v, AB_UNQUERIED));
  AB_EACH_CHILD (e->problem->tree, v, child)
    ab_front_free(&e->pool, &e->fronts[child]);
  AB_TRY(ab_front_prune(&e->pruner, &e->results, &e->fronts[v]));
  return record_states(e, v);
}

/* Until a vertex is reached, its entry of `start` holds the place of its record. */
static void backtrack(const engine *e, int64_t *start) {
  const ab_tree *tree = e->problem->tree;
  start[0] = e->fronts[0].states.at[0].origin;
  for (int v = 0; v < tree->n; v++) {
    const int64_t *record = e->records.at + start[v];
    start[v] = *record++;
    AB_EACH_CHILD (tree, v, child)
      start[child] = *record++;
  }
}

static ab_status run(engine *e, bool *feasible, int64_t *start) {
  const ab_tree *tree = e->problem->tree;
  e->fronts = AB_NEW(&e->pool, ab_front, tree->n);
  if (!e->fronts)
    return AB_NO_MEMORY;
  AB_TRY(ab_starts_prepare(&e->pool, e->problem, e->pruner.budget, &e->starts));
  for (int v = tree->n - 1; v >= 0; v--) {
    AB_TRY(solve_vertex(e, v));
    if (!e->fronts[v].states.count)
      return AB_OK;
  }
  *feasible = true;
  backtrack(e, start);
  return AB_OK;
}

ab_status ab_box_dp(const ab_box_problem *problem, ab_budget *budget, bool *feasible,
                    int64_t *start) {
  engine e = {.pool.byte_limit = ab_budget_memory(budget), .problem = problem};
  e.pruner = (ab_pruner){.pool = &e.pool,
                         .budget = budget,
                         .grid = problem->grid,
                         .cap = problem->cap,
                         .urgency = 1.5 * ab_floor_log2(problem->tree->n) + 3};
  *feasible = false;
  const ab_status status = run(&e, feasible, start);
  return ab_pool_finish(&e.pool,
                        ab_budget_note_memory(budget, e.pool.over_limit) ? AB_LIMIT : status);
}

ab_status ab_schedule_to_order(const ab_box_problem *problem, const int64_t *start, int *order) {
  const int n = problem->tree->n;
  ab_pool scratch = {0};
  ab_keyed *keys = AB_NEW(&scratch, ab_keyed, n);
  if (!keys)
    return AB_NO_MEMORY;
  for (int v = 0; v < n; v++)
    keys[v] = (ab_keyed){start[v] == AB_UNQUERIED
                             ? INT64_MAX
                             : ab_ceil_div(start[v] + problem->slots[v], problem->grid.box),
                         v};
  ab_sort_keyed(keys, n);
  for (int i = 0; i < n; i++)
    order[i] = keys[i].item;
  return ab_pool_finish(&scratch, AB_OK);
}
