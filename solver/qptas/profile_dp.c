/* See "The profile DP" in solver/README.md.
 *
 * Invariant: once v is done, each feasible schedule of its subtree has a profile in v's front that
 * is nowhere greater, and one in the queried front if it queries v. So an empty front proves that
 * there is no schedule, unless fronts were capped. */
#include "solver/qptas/profile_dp.h"

#include "solver/qptas/merging.h"
#include "solver/qptas/profile_front.h"

#include <string.h>

enum { QUERIED, ANY, KINDS };

enum { HUB_DEGREE = 32, MOST_SUMS_FOR_A_WIDTH = 100 };

/* A sum over the first children: the sum before it, and the choice taken in the last. */
typedef struct {
  int previous, choice;
} sum_link;

typedef struct {
  int64_t height;
  int last_link;
} choice;

typedef struct {
  ab_pool pool;
  const ab_profile_problem *problem;
  ab_budget *budget;
  double rate;
  ab_profile_front (*fronts)[KINDS]; /* of the vertices whose parents are still to come */
  ab_profile_front sums, next, options;
  AB_LIST(ab_change) room[2];
  AB_LIST(ab_keyed) ranking;
  AB_LIST(sum_link) links;
  AB_LIST(choice) choices;
  AB_LIST(choice) option_choices;
  ab_merger *merger; /* or NULL */
} engine;

/* The bits of a double that is not negative sort as it does. */
static bool rank(engine *e, double score, int item) {
  int64_t key = 0;
  memcpy(&key, &score, sizeof key);
  return AB_PUSH(&e->pool, e->ranking, (ab_keyed){key, item});
}

static ab_status sort_ranking(engine *e) {
  const int count = e->ranking.count;
  if (!ab_budget_spend(e->budget, 8LL * count * (ab_floor_log2(count + 1) + 1)))
    return AB_LIMIT;
  ab_sort_keyed(e->ranking.at, count);
  return AB_OK;
}

static bool is_full(const engine *e, const ab_profile_front *front) {
  return e->problem->cap && front->states.count >= e->problem->cap;
}

static ab_status offer_sum(engine *e, int kind, const ab_profile_front *child, int pair) {
  const int i = pair / child->states.count;
  const int j = pair % child->states.count;
  const int64_t horizon = e->problem->horizon;
  const ab_profile before = ab_profile_at(&e->sums, i);
  const ab_loads added = ab_profile_at(child, j).loads;
  for (int r = 0; r < AB_COUNT(e->room); r++)
    if (!AB_RESERVE(&e->pool, e->room[r], before.loads.count + added.count + 2))
      return AB_NO_MEMORY;
  ab_profile sum = {{e->room[0].at, ab_loads_add(before.loads, added, INT64_MAX, e->room[0].at)},
                    before.floor};
  /* Under an unqueried vertex nothing will be hidden, so the sum can be stacked at once. */
  if (kind == QUERIED)
    sum.loads =
        (ab_loads){e->room[1].at, ab_profile_stack(sum.loads, 0, 0, horizon, e->room[1].at)};
  else
    sum = ab_profile_trim(sum, horizon);
  if (sum.loads.count < 0)
    return ab_budget_spend(e->budget, 20 + 6LL * added.count) ? AB_OK : AB_LIMIT;
  const ab_profile_state state = {ab_profile_sample(sum, horizon),
                                  .score = e->sums.states.at[i].score + child->states.at[j].score,
                                  .origin = pair};
  return ab_profile_front_offer(&e->pool, e->budget, &e->next, sum, state);
}

static ab_status add_child(engine *e, int kind, const ab_profile_front *child, bool first) {
  const int width = child->states.count;
  if (ab_budget_note_memory(e->budget, (int64_t)width * e->sums.states.count > INT32_MAX))
    return AB_LIMIT;
  ab_profile_front_clear(&e->next);
  e->ranking.count = 0;
  for (int j = 0; j < width && first; j++) {
    ab_profile_state state = child->states.at[j];
    state.origin = j;
    AB_TRY(ab_profile_front_add(&e->pool, &e->next, ab_profile_at(child, j), state));
  }
  for (int i = 0; i < e->sums.states.count && !first; i++)
    for (int j = 0; j < width; j++)
      if (!rank(e, e->sums.states.at[i].score + child->states.at[j].score, i * width + j))
        return AB_NO_MEMORY;
  AB_TRY(sort_ranking(e));
  for (int i = 0; i < e->ranking.count && !is_full(e, &e->next); i++)
    AB_TRY(offer_sum(e, kind, child, e->ranking.at[i].item));
  for (int i = 0; i < e->next.states.count && width; i++) {
    int *origin = &e->next.states.at[i].origin;
    const sum_link made = {e->sums.states.at[*origin / width].origin,
                           child->states.at[*origin % width].origin};
    *origin = e->links.count;
    if (!AB_PUSH(&e->pool, e->links, made))
      return AB_NO_MEMORY;
  }
  const ab_profile_front used = e->sums;
  e->sums = e->next;
  e->next = used;
  return AB_OK;
}

/* Sums one state of the given kind from each child. */
static ab_status add_children(engine *e, int v, int kind) {
  ab_profile_front_clear(&e->sums);
  AB_TRY(ab_profile_front_add(&e->pool, &e->sums, (ab_profile){0},
                              (ab_profile_state){.origin = AB_NONE}));
  const bool may_give_up =
      ab_is_relaxed(e->problem) && ab_tree_degree(e->problem->tree, v) >= HUB_DEGREE;
  AB_EACH_CHILD (e->problem->tree, v, child) {
    AB_TRY(add_child(e, kind, &e->fronts[child][kind], child == v + 1));
    if (may_give_up && e->sums.states.count > MOST_SUMS_FOR_A_WIDTH * e->problem->width)
      return AB_LIMIT;
  }
  return AB_OK;
}

static ab_status add_option(engine *e, ab_loads loads, choice made) {
  const ab_profile_state state = {.score = ab_profile_score(loads, e->rate),
                                  .origin = e->option_choices.count};
  if (!rank(e, state.score, e->options.states.count) || !AB_PUSH(&e->pool, e->option_choices, made))
    return AB_NO_MEMORY;
  return ab_profile_front_add(&e->pool, &e->options, (ab_profile){loads, 0}, state);
}

/* While a sum is busy, a higher query is no worse. So only the starts of its gaps are tried. */
static ab_status list_queries(engine *e, int64_t length, ab_profile sum, int last_link) {
  const ab_change *c = sum.loads.changes;
  if (!AB_RESERVE(&e->pool, e->room[0], sum.loads.count + 2))
    return AB_NO_MEMORY;
  for (int skipped = 0; skipped <= sum.loads.count; skipped++) {
    if (skipped ? c[skipped - 1].load != 0 : sum.loads.count && c[0].box == sum.floor)
      continue;
    const int64_t height = skipped ? c[skipped - 1].box : sum.floor;
    const ab_loads above = {c + skipped, sum.loads.count - skipped};
    const int count = ab_profile_stack(above, height, length, e->problem->horizon, e->room[0].at);
    ab_budget_spend(e->budget, 30 + 8LL * above.count);
    if (count >= 0)
      AB_TRY(add_option(e, (ab_loads){e->room[0].at, count}, (choice){height, last_link}));
  }
  return AB_OK;
}

static ab_status list_options(engine *e, int v) {
  ab_profile_front_clear(&e->options);
  e->option_choices.count = 0;
  AB_TRY(add_children(e, v, ANY));
  e->ranking.count = 0;
  for (int i = 0; i < e->sums.states.count; i++)
    AB_TRY(list_queries(e, e->problem->slots[v], ab_profile_at(&e->sums, i),
                        e->sums.states.at[i].origin));
  return AB_OK;
}

/* Offers the ranked options, best first, and records the choices of those that are taken. */
static ab_status keep_options(engine *e, ab_profile_front *front) {
  AB_TRY(sort_ranking(e));
  for (int i = 0; i < e->ranking.count && !is_full(e, front); i++) {
    const ab_profile option = ab_profile_at(&e->options, e->ranking.at[i].item);
    ab_profile_state state = e->options.states.at[e->ranking.at[i].item];
    const choice made = e->option_choices.at[state.origin];
    state.samples = ab_profile_sample(option, e->problem->horizon);
    state.origin = e->choices.count;
    AB_TRY(ab_profile_front_offer(&e->pool, e->budget, front, option, state));
    if (front->states.at[front->states.count - 1].origin == state.origin &&
        !AB_PUSH(&e->pool, e->choices, made))
      return AB_NO_MEMORY;
  }
  return e->merger ? ab_merge_front(&e->pool, e->merger, e->budget, front) : AB_OK;
}

static ab_status keep_either_kind(engine *e, int v) {
  const ab_profile_front *queried = &e->fronts[v][QUERIED];
  AB_TRY(add_children(e, v, QUERIED));
  ab_profile_front_clear(&e->options);
  e->option_choices.count = e->ranking.count = 0;
  for (int i = 0; i < e->sums.states.count; i++)
    AB_TRY(add_option(e, ab_profile_at(&e->sums, i).loads,
                      (choice){AB_UNQUERIED, e->sums.states.at[i].origin}));
  for (int i = 0; i < queried->states.count; i++)
    AB_TRY(add_option(e, ab_profile_at(queried, i).loads,
                      e->choices.at[queried->states.at[i].origin]));
  return keep_options(e, &e->fronts[v][ANY]);
}

/* A job of no length goes first and hides everything, so any choice in each child will do. */
static ab_status query_for_free(engine *e, int v) {
  int last_link = AB_NONE;
  AB_EACH_CHILD (e->problem->tree, v, child) {
    if (!AB_PUSH(&e->pool, e->links,
                 (sum_link){last_link, e->fronts[child][ANY].states.at[0].origin}))
      return AB_NO_MEMORY;
    last_link = e->links.count - 1;
  }
  const ab_profile_state state = {.origin = e->choices.count};
  for (int kind = 0; kind < KINDS; kind++)
    AB_TRY(ab_profile_front_add(&e->pool, &e->fronts[v][kind], (ab_profile){0}, state));
  return AB_PUSH(&e->pool, e->choices, (choice){0, last_link}) ? AB_OK : AB_NO_MEMORY;
}

static ab_status solve_vertex(engine *e, int v) {
  if (!ab_budget_spend(e->budget, 200))
    return AB_LIMIT;
  if (e->problem->slots[v]) {
    AB_TRY(list_options(e, v));
    AB_TRY(keep_options(e, &e->fronts[v][QUERIED]));
    AB_TRY(keep_either_kind(e, v));
  } else {
    AB_TRY(query_for_free(e, v));
  }
  AB_EACH_CHILD (e->problem->tree, v, child)
    for (int kind = 0; kind < KINDS; kind++)
      ab_profile_front_free(&e->pool, &e->fronts[child][kind]);
  return AB_OK;
}

/* Until a vertex is reached, its entry of `height` holds the number of its choice. */
static void backtrack(const engine *e, int64_t *height) {
  const ab_tree *tree = e->problem->tree;
  const ab_profile_front *front = &e->fronts[0][ANY];
  int best = 0;
  for (int i = 1; i < front->states.count; i++)
    if (ab_profile_top(ab_profile_at(front, i).loads) <
        ab_profile_top(ab_profile_at(front, best).loads))
      best = i;
  height[0] = front->states.at[best].origin;
  for (int v = 0; v < tree->n; v++) {
    const choice made = e->choices.at[height[v]];
    height[v] = made.height;
    int child = tree->first_neighbour[v + 1];
    for (int at = made.last_link; at != AB_NONE; at = e->links.at[at].previous)
      height[tree->neighbours[--child]] = e->links.at[at].choice;
  }
}

static ab_status run(engine *e, bool *feasible, int64_t *start) {
  const ab_tree *tree = e->problem->tree;
  e->fronts = ab_pool_alloc(&e->pool, tree->n, sizeof *e->fronts);
  e->merger = e->problem->width ? AB_NEW(&e->pool, ab_merger, 1) : NULL;
  if (e->pool.failed)
    return AB_NO_MEMORY;
  if (e->merger)
    *e->merger = (ab_merger){e->problem->width, ab_is_relaxed(e->problem), e->rate,
                             .horizon = e->problem->horizon};
  for (int v = tree->n - 1; v >= 0; v--) {
    AB_TRY(solve_vertex(e, v));
    if (!e->fronts[v][ANY].states.count)
      return AB_OK;
  }
  *feasible = true;
  if (ab_is_relaxed(e->problem))
    return AB_OK;
  backtrack(e, start);
  return ab_heights_to_starts(e->problem, start);
}

ab_status ab_profile_dp(const ab_profile_problem *problem, ab_budget *budget, bool *feasible,
                        int64_t *start) {
  engine e = {.pool.byte_limit = ab_budget_memory(budget),
              .problem = problem,
              .budget = budget,
              .rate = problem->urgency / (double)AB_MAX(problem->horizon, 1)};
  *feasible = false;
  const ab_status status = run(&e, feasible, start);
  return ab_pool_finish(&e.pool,
                        ab_budget_note_memory(budget, e.pool.over_limit) ? AB_LIMIT : status);
}
