#include "harness/solve/guide.h"

#include "harness/solve/portfolio.h"

#define REPLANNING_WORK (AB_WORK_SECOND / 2)

static ab_guide_step *last_step(const ab_guide *guide) {
  return &guide->steps.at[guide->steps.count - 1];
}

/* The candidates as a tree. With `fuse`, untestable neighbours become one vertex, since nothing can
 * tell them apart. */
static ab_status candidate_tree(ab_pool *pool, const ab_guide *guide, bool fuse, ab_tree *part,
                                int **members) {
  const ab_tree *tree = &guide->instance->tree;
  int count = 0;
  *members = AB_NEW(pool, int, tree->n);
  if (!*members)
    return AB_NO_MEMORY;
  for (int v = 0; v < tree->n; v++)
    if (ab_guide_is_candidate(guide, v) &&
        !(fuse && count && guide->untestable[v] && guide->untestable[tree->parent[v]]))
      (*members)[count++] = v;
  return ab_tree_part(pool, tree, *members, count, part);
}

static ab_status survey(ab_pool *scratch, ab_guide *guide) {
  const ab_instance *instance = guide->instance;
  ab_tree part;
  int *members = NULL;
  AB_TRY(candidate_tree(scratch, guide, false, &part, &members));
  int *place = AB_NEW(scratch, int, instance->tree.n);
  int *order = AB_NEW(scratch, int, part.n);
  if (!place || !order)
    return AB_NO_MEMORY;
  int listed = 0;
  int unlisted = part.n;
  guide->candidates = 0;
  for (int i = 0; i < part.n; i++) {
    place[members[i]] = i;
    guide->candidates += members[i] % ab_instance_vertex(instance, 1) == 0;
    if (guide->untestable[members[i]]) {
      part.weight[i] = 0;
      order[--unlisted] = i;
    }
  }
  for (const int *v = last_step(guide)->order; listed < unlisted; v++)
    if (ab_guide_is_candidate(guide, *v) && !guide->untestable[*v])
      order[listed++] = place[*v];
  guide->query = listed && part.n > 1 ? members[order[0]] : AB_NONE;
  return ab_order_evaluate(&part, order, NULL, &guide->worst_left);
}

static ab_status refresh(ab_guide *guide) {
  ab_pool scratch = {0};
  return ab_pool_finish(&scratch, survey(&scratch, guide));
}

ab_status ab_guide_start(ab_guide *guide, const ab_instance *instance, const int *order) {
  const int n = instance->tree.n;
  *guide = (ab_guide){.instance = instance};
  guide->removed_at = AB_NEW(&guide->pool, int, n);
  guide->untestable = instance->blocked ? AB_COPY(&guide->pool, bool, instance->blocked, n)
                                        : AB_NEW(&guide->pool, bool, n);
  if (guide->pool.failed || !AB_PUSH(&guide->pool, guide->steps, (ab_guide_step){.order = order}))
    return AB_NO_MEMORY;
  return refresh(guide);
}

ab_status ab_guide_reply(ab_guide *guide, int toward) {
  const ab_tree *tree = &guide->instance->tree;
  const int query = guide->query;
  const ab_guide_step step = {query, false, last_step(guide)->order,
                              ab_guide_spent(guide) + tree->weight[query]};
  if (!AB_PUSH(&guide->pool, guide->steps, step))
    return AB_NO_MEMORY;
  const int side = toward == query ? query : ab_tree_toward(tree, query, toward);
  for (int v = 0; v < tree->n; v++) {
    const bool stays = side == query  ? v == query
                       : side > query ? ab_tree_within(tree, side, v)
                                      : !ab_tree_within(tree, query, v);
    if (!stays && !guide->removed_at[v])
      guide->removed_at[v] = guide->steps.count;
  }
  return refresh(guide);
}

static ab_status replan(ab_pool *scratch, ab_guide *guide, int *order) {
  ab_tree part;
  int *members = NULL;
  AB_TRY(candidate_tree(scratch, guide, true, &part, &members));
  bool *avoided = AB_NEW(scratch, bool, part.n);
  if (!avoided)
    return AB_NO_MEMORY;
  ab_wide sum = 0;
  for (int i = 0; i < part.n; i++) {
    avoided[i] = guide->untestable[members[i]];
    if (avoided[i])
      part.weight[i] = ab_tree_neighbour_sum(&part, i) + 1;
    sum += part.weight[i];
  }
  /* Weights at the very limit leave no room for the stand-ins; the plan is then for rounded ones.
   */
  for (int i = 0; i < part.n && sum >= AB_COST_LIMIT; i++)
    part.weight[i] /= 1 + (ab_cost)(sum / AB_COST_LIMIT);
  ab_budget budget = {.work_limit = REPLANNING_WORK};
  const ab_problem problem = {scratch, &part, {.eps = {0, 1}}, &budget};
  ab_solution solution = {0};
  AB_TRY(ab_solve_auto(&problem, &solution, NULL));
  AB_TRY(ab_order_avoid(&part, avoided, solution.order));
  for (int i = 0; i < part.n; i++)
    order[i] = members[solution.order[i]];
  return AB_OK;
}

ab_status ab_guide_skip(ab_guide *guide) {
  int *order = AB_NEW(&guide->pool, int, guide->instance->tree.n);
  const ab_guide_step step = {guide->query, true, order, ab_guide_spent(guide)};
  if (!order || !AB_PUSH(&guide->pool, guide->steps, step))
    return AB_NO_MEMORY;
  guide->untestable[guide->query] = true;
  ab_pool scratch = {0};
  AB_TRY(ab_pool_finish(&scratch, replan(&scratch, guide, order)));
  return refresh(guide);
}

ab_status ab_guide_undo(ab_guide *guide) {
  for (int v = 0; v < guide->instance->tree.n; v++)
    if (guide->removed_at[v] == guide->steps.count)
      guide->removed_at[v] = 0;
  if (last_step(guide)->skipped)
    guide->untestable[last_step(guide)->vertex] = false;
  guide->steps.count--;
  return refresh(guide);
}
