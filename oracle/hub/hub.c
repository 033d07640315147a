#include "oracle/hub/hub.h"

#include "core/strategy.h"
#include "oracle/hub/multipliers.h"

#include <stdlib.h>

enum { FIRST_WIDTH = 16, MOST_ROUNDS = 1000 };

typedef struct {
  ab_pool *pool; /* for the results */
  ab_hub_workspace workspace;
  ab_tree tree; /* hung from the hub */
  int *original;
  ab_ratio enough;
  ab_exact *exact;
  ab_cost lower; /* `exact` gets its proof at the end */
  ab_cost
      hidden; /* the most that is needed beyond a free edge, of which no schedule shows a trace */

  ab_pareto_front *fronts; /* of each vertex whose parent is still to come */
  int branch_count;
  int *branches; /* in the order in which they are added */
  ab_multipliers multipliers;
  /* The least that the branches from each on add. */
  ab_wide *price_to_come;
  ab_cost *load_to_come;
  ab_pareto_front sums;
} search;

static bool is_open(search *s) {
  ab_budget_report(s->workspace.budget, s->exact->cost, s->lower);
  return !ab_within_ratio(s->exact->cost, s->enough, s->lower) &&
         ab_budget_look(s->workspace.budget);
}

/* AB_LIMIT if the checker would not take so many. */
static ab_status prune_whole(search *s, ab_pareto_front *front) {
  bool is_cut = false;
  AB_TRY(ab_prune_drafts(&s->workspace, AV_MOST_AT_A_HUB, front, &is_cut));
  return is_cut ? AB_LIMIT : AB_OK;
}

static ab_status make_idle(search *s, ab_origin origin, ab_pareto_front *front) {
  return ab_draft_schedule(&s->workspace, NULL, 0, NULL, 0, origin) ? prune_whole(s, front)
                                                                    : AB_NO_MEMORY;
}

static const ab_hub_schedule *lowest_of(const ab_pareto_front *front) {
  const ab_hub_schedule *lowest = front->schedules.at;
  for (int i = 1; i < front->schedules.count; i++)
    lowest = front->schedules.at[i].top < lowest->top ? &front->schedules.at[i] : lowest;
  return lowest;
}

static ab_status query_edge(search *s, int edge) {
  const ab_pareto_front *below = &s->fronts[edge + 1];
  const ab_cost weight = s->tree.weight[edge];
  if (!weight && below->schedules.count) {
    s->hidden = AB_MAX(s->hidden, lowest_of(below)->top);
    return make_idle(s, (ab_origin){lowest_of(below)->origin, AB_NONE, edge, AB_COST_LIMIT},
                     &s->fronts[edge]);
  }
  for (int i = 0; i < below->schedules.count; i++) {
    const ab_interval *intervals = ab_intervals_of(below, i);
    const int count = below->schedules.at[i].count;
    for (int skipped = count && !intervals->start; skipped <= count; skipped++) {
      const ab_cost height = skipped ? intervals[skipped - 1].end : 0;
      const ab_hub_schedule *made = ab_draft_schedule(
          &s->workspace, &(ab_interval){height, height + weight}, 1, intervals + skipped,
          count - skipped, (ab_origin){below->schedules.at[i].origin, AB_NONE, edge, height});
      if (!made)
        return AB_NO_MEMORY;
      if (made->top >= s->exact->cost)
        ab_withdraw_draft(&s->workspace);
    }
  }
  return prune_whole(s, &s->fronts[edge]);
}

/* What a sum must keep within. Without multipliers, only the horizon counts. */
typedef struct {
  ab_cost horizon, load;
  const ab_multipliers *multipliers;
  ab_wide price;
} allowance;

/* The branch's schedules are in order of price. */
static ab_status draft_sums(search *s, const ab_pareto_front *sums, const ab_pareto_front *branch,
                            allowance most) {
  for (int i = 0; i < sums->schedules.count; i++) {
    const ab_hub_schedule *a = &sums->schedules.at[i];
    int64_t work = 5;
    for (int j = 0;
         j < branch->schedules.count && a->price + branch->schedules.at[j].price <= most.price;
         j++) {
      const ab_hub_schedule *b = &branch->schedules.at[j];
      work += 3;
      if (a->load + b->load > most.load)
        continue;
      ab_hub_schedule *made = ab_draft_schedule(&s->workspace, ab_intervals_of(sums, i), a->count,
                                                ab_intervals_of(branch, j), b->count,
                                                (ab_origin){a->origin, b->origin, AB_NONE, 0});
      if (!made)
        return AB_NO_MEMORY;
      work += 40 + 30LL * made->count;
      if (most.multipliers && made->top <= most.horizon)
        made->price = ab_price_of(most.multipliers, s->workspace.drafts.intervals.at + made->first,
                                  made->count);
      if (made->top > most.horizon || made->price > most.price)
        ab_withdraw_draft(&s->workspace);
    }
    if (!ab_budget_spend(s->workspace.budget, work))
      return AB_LIMIT;
  }
  return AB_OK;
}

/* Edges are the vertices at an odd depth. Only schedules that would beat the best strategy are
 * kept.
 */
static ab_status solve_branches(search *s) {
  const ab_tree *tree = &s->tree;
  const allowance most = {s->exact->cost - 1, s->exact->cost - 1, NULL, 0};
  for (int v = tree->n - 1; v > 0; v--) {
    ab_pareto_front *own = &s->fronts[v];
    const bool is_edge = tree->size[v] % 2 == 0;
    AB_TRY(is_edge ? query_edge(s, v)
                   : make_idle(s, (ab_origin){AB_NONE, AB_NONE, AB_NONE, 0}, own));
    AB_EACH_CHILD (tree, v, child) {
      if (!is_edge && child == v + 1) {
        ab_pareto_front_free(&s->workspace, own);
        *own = s->fronts[child];
        continue;
      }
      AB_TRY(is_edge ? AB_OK : draft_sums(s, own, &s->fronts[child], most));
      AB_TRY(is_edge ? AB_OK : prune_whole(s, own));
      ab_pareto_front_free(&s->workspace, &s->fronts[child]);
    }
  }
  return AB_OK;
}

static int by_price(const void *left, const void *right) {
  const ab_hub_schedule *a = left;
  const ab_hub_schedule *b = right;
  if (a->price != b->price)
    return a->price < b->price ? -1 : 1;
  return a->origin - b->origin;
}

static void price_branch(search *s, ab_pareto_front *branch, ab_wide *least_price,
                         ab_cost *least_load) {
  for (int i = 0; i < branch->schedules.count; i++)
    branch->schedules.at[i].price =
        ab_price_of(&s->multipliers, ab_intervals_of(branch, i), branch->schedules.at[i].count);
  qsort(branch->schedules.at, (size_t)branch->schedules.count, sizeof(ab_hub_schedule), by_price);
  *least_price = branch->schedules.at[0].price;
  *least_load = AB_COST_LIMIT;
  for (int i = 0; i < branch->schedules.count; i++)
    *least_load = AB_MIN(*least_load, branch->schedules.at[i].load);
}

/* The height from which the lightest schedule of a branch could run. Above all of those, nothing is
 * short of time. */
static ab_cost release_of(const ab_pareto_front *branch) {
  const ab_hub_schedule *lightest = branch->schedules.at;
  for (int i = 1; i < branch->schedules.count; i++)
    lightest = branch->schedules.at[i].load < lightest->load ? &branch->schedules.at[i] : lightest;
  return lightest->top - lightest->load;
}

static ab_status set_prices(search *s, int rounds) {
  ab_pool *pool = &s->workspace.pool;
  const int count = s->branch_count;
  const ab_pareto_front **fronts = AB_NEW(pool, const ab_pareto_front *, count);
  ab_keyed *keyed = AB_NEW(pool, ab_keyed, count);
  ab_cost highest = 0;
  if (!fronts || !keyed)
    return AB_NO_MEMORY;
  for (int i = 0; i < count; i++) {
    fronts[i] = &s->fronts[s->branches[i]];
    highest = AB_MAX(highest, release_of(fronts[i]));
    keyed[i] = (ab_keyed){release_of(fronts[i]), s->branches[i]};
  }
  AB_TRY(ab_multipliers_find(fronts, count, highest, rounds, s->workspace.budget, &s->multipliers));
  ab_sort_keyed(keyed, count);
  for (int i = count - 1; i >= 0; i--) {
    s->branches[i] = keyed[i].item;
    price_branch(s, &s->fronts[s->branches[i]], &s->price_to_come[i], &s->load_to_come[i]);
    s->price_to_come[i] += s->price_to_come[i + 1];
    s->load_to_come[i] += s->load_to_come[i + 1];
  }
  return AB_OK;
}

static ab_status adopt_best_sum(search *s) {
  int *order = AB_NEW(s->pool, int, s->tree.n);
  ab_cost cost = 0;
  if (!order)
    return AB_NO_MEMORY;
  AB_TRY(ab_hub_schedule_to_order(&s->workspace, &s->tree, lowest_of(&s->sums)->origin, order));
  AB_TRY(ab_order_evaluate(&s->tree, order, NULL, &cost));
  for (int i = 0; i < s->tree.n; i++)
    order[i] = s->original[order[i]];
  if (cost < s->exact->cost)
    s->exact->order = order, s->exact->cost = cost;
  return AB_OK;
}

/* Adds up the branches within the horizon. If that leaves nothing and no front was cut, the
 * horizon is refuted. One that only `refutes` gives up at the first cut. */
static ab_status add_branches(search *s, ab_cost horizon, int width, bool refutes) {
  const int origins = s->workspace.origins.count;
  const ab_wide price = ab_price_of(&s->multipliers, &(ab_interval){0, horizon}, 1);
  bool is_cut = false;
  AB_TRY(make_idle(s, (ab_origin){AB_NONE, AB_NONE, AB_NONE, 0}, &s->sums));
  for (int i = 0; i < s->branch_count && s->sums.schedules.count && !(refutes && is_cut); i++) {
    AB_TRY(draft_sums(s, &s->sums, &s->fronts[s->branches[i]],
                      (allowance){horizon, horizon - s->load_to_come[i + 1], &s->multipliers,
                                  price - s->price_to_come[i + 1]}));
    AB_TRY(ab_prune_drafts(&s->workspace, width, &s->sums, &is_cut));
  }
  if (!s->sums.schedules.count && !is_cut)
    s->lower = horizon + 1;
  if (s->sums.schedules.count && !(refutes && is_cut))
    AB_TRY(adopt_best_sum(s));
  s->workspace.origins.count = origins;
  return AB_OK;
}

/* The least horizon that the prices alone leave open. */
static ab_cost priced_bound(const search *s) {
  const ab_multipliers *t = &s->multipliers;
  return ab_ceil_div(s->price_to_come[0] + t->offset[t->count], t->rate[t->count]);
}

/* At each width, first from above and then from below. */
static ab_status close_gap(search *s) {
  if (is_open(s) && priced_bound(s) > s->lower)
    AB_TRY(add_branches(s, AB_MIN(priced_bound(s), s->exact->cost) - 1, FIRST_WIDTH, true));
  for (int width = FIRST_WIDTH; width <= AV_MOST_AT_A_HUB && is_open(s); width *= 3) {
    for (ab_cost before = 0; before != s->exact->cost && is_open(s);) {
      before = s->exact->cost;
      AB_TRY(add_branches(s, before - 1, width, false));
    }
    ab_cost too_wide = ab_ceil_div((ab_wide)s->exact->cost * s->enough.den, s->enough.num);
    for (int tries = 0; tries < 4 && is_open(s); tries++) {
      const ab_cost horizon =
          s->lower + AB_MAX(AB_MIN(too_wide, s->exact->cost) - 1 - s->lower, 0) / 2;
      AB_TRY(add_branches(s, horizon, width, true));
      too_wide = s->lower > horizon ? too_wide : horizon;
    }
  }
  return AB_OK;
}

static ab_status run(search *s, const ab_tree *tree, int hub) {
  ab_pool *pool = &s->workspace.pool;
  const int count = ab_tree_degree(tree, hub);
  s->fronts = AB_NEW(pool, ab_pareto_front, tree->n);
  s->branches = AB_NEW(pool, int, count);
  s->price_to_come = AB_NEW(pool, ab_wide, count + 1);
  s->load_to_come = AB_NEW(pool, ab_cost, count + 1);
  if (pool->failed)
    return AB_NO_MEMORY;
  AB_TRY(ab_tree_reroot(pool, tree, hub, &s->tree, &s->original));
  AB_TRY(solve_branches(s));
  s->lower = AB_MAX(s->lower, s->hidden);
  AB_EACH_CHILD (&s->tree, 0, edge) {
    s->branches[s->branch_count++] = edge;
    if (!s->fronts[edge].schedules.count)
      s->lower = s->exact->cost;
  }
  AB_TRY(is_open(s) ? set_prices(s, AB_MIN(50 + 4 * tree->n, MOST_ROUNDS)) : AB_OK);
  return close_gap(s);
}

static ab_status write_proof(const search *s, av_proof *proof) {
  const ab_multipliers *t = &s->multipliers;
  *proof = (av_proof){.rule = AV_BY_HUB, .bound = s->lower};
  for (int i = -1; i < s->branch_count; i++)
    if (!AB_PUSH(s->pool, proof->numbers, s->original[i < 0 ? 0 : s->branches[i]]))
      return AB_NO_MEMORY;
  for (int k = 0; k < t->count; k++)
    if (!AB_PUSH(s->pool, proof->prices,
                 (av_price){t->heights[k], (ab_cost)(t->rate[k + 1] - t->rate[k])}))
      return AB_NO_MEMORY;
  return AB_OK;
}

ab_status ab_hub_solve(ab_pool *pool, const ab_tree *tree, int hub, ab_ratio enough,
                       ab_budget *budget, ab_exact *exact) {
  search s = {pool,
              {.pool.byte_limit = ab_budget_memory(budget),
               .budget = budget,
               .tie_breaking = 1e3 / (double)(exact->cost + 1)},
              .enough = enough,
              exact,
              exact->lower_bound};
  ab_status status = is_open(&s) ? run(&s, tree, hub) : AB_OK;
  if (status == AB_LIMIT || ab_budget_note_memory(budget, s.workspace.pool.over_limit))
    status = AB_OK;
  if (status == AB_OK && s.lower > exact->lower_bound) {
    exact->lower_bound = s.lower;
    status = write_proof(&s, &exact->proof);
  }
  return ab_pool_finish(&s.workspace.pool, status);
}

/* The reduction from the edge model numbers its vertices evenly, each after the edge above it. */
static bool is_of_edge_model(const ab_tree *tree) {
  for (int v = 0; v < tree->n; v += 2)
    if (tree->weight[v] <= ab_tree_neighbour_sum(tree, v) ||
        (v && (tree->parent[v] != v - 1 || tree->parent[v - 1] % 2)))
      return false;
  return tree->n % 2;
}

int ab_find_hub(const ab_tree *tree, int least) {
  int hub = AB_NONE;
  for (int v = is_of_edge_model(tree) ? 0 : tree->n; v < tree->n; v += 2) {
    int branches = 0;
    AB_EACH_NEIGHBOUR (tree, v, u)
      branches += (u < v ? tree->n - tree->size[v] : tree->size[u]) > 2;
    if (branches >= least)
      hub = v, least = branches + 1;
  }
  return hub;
}
