#include "harness/solve/guide.h"

#include "harness/solve/portfolio.h"

#define REPLANNING_WORK (AB_WORK_SECOND / 2)

static ab_guide_step *last_step(const ab_guide *guide) {
  return &guide->steps.at[guide->steps.count - 1];
}

static void refresh(ab_guide *guide) {
  const ab_guide_step *step = last_step(guide);
  const ab_plan_step *planned = &step->plan->steps[step->at];
  const bool ended =
      step->hit || step->plan->search.size[step->at] == 1 || guide->untestable[planned->vertex];
  guide->query = ended ? AB_NONE : planned->vertex;
  guide->candidates = step->hit ? 1 : planned->candidates;
  guide->first = step->hit ? &planned->vertex : planned->first;
  guide->worst_left = ended ? 0 : planned->worst;
}

/* Gives the last step a new plan for the candidates: the testable ones of `order`, which has them
 * all, and then the others. Before the first plan, every vertex is a candidate. */
static ab_status adopt(ab_guide *guide, const int *order, int count) {
  ab_guide_step *step = last_step(guide);
  const int n = guide->instance->tree.n;
  ab_guide_plan *plan = AB_NEW(&guide->pool, ab_guide_plan, 1);
  int *whole = AB_NEW(&guide->pool, int, n);
  int listed = 0;
  if (!plan || !whole)
    return AB_NO_MEMORY;
  for (int i = 0; i < count; i++)
    if (!guide->untestable[order[i]])
      whole[listed++] = order[i];
  for (int v = 0; v < n; v++)
    if (guide->untestable[v] && (!step->plan || ab_guide_is_candidate(guide, v)))
      whole[listed++] = v;
  AB_TRY(ab_guide_plan_make(&guide->pool, guide->instance, guide->untestable, whole, listed, plan));
  ab_pool_free(&guide->pool, whole);
  step->plan = plan;
  step->at = 0;
  refresh(guide);
  return AB_OK;
}

ab_status ab_guide_start(ab_guide *guide, const ab_instance *instance, const int *order) {
  const int n = instance->tree.n;
  *guide = (ab_guide){.instance = instance};
  guide->untestable = instance->blocked ? AB_COPY(&guide->pool, bool, instance->blocked, n)
                                        : AB_NEW(&guide->pool, bool, n);
  if (guide->pool.failed || !AB_PUSH(&guide->pool, guide->steps, (ab_guide_step){0}))
    return AB_NO_MEMORY;
  return adopt(guide, order, n);
}

ab_status ab_guide_reply(ab_guide *guide, int toward) {
  const ab_tree *tree = &guide->instance->tree;
  const int query = guide->query;
  const ab_guide_step *last = last_step(guide);
  ab_guide_step step = {.vertex = query,
                        .skipped = false,
                        .hit = toward == query,
                        .plan = last->plan,
                        .at = last->at,
                        .spent = last->spent + tree->weight[query]};
  if (!step.hit)
    step.at = ab_tree_toward(&step.plan->search, step.at,
                             step.plan->step_of[ab_tree_toward(tree, query, toward)]);
  if (!AB_PUSH(&guide->pool, guide->steps, step))
    return AB_NO_MEMORY;
  refresh(guide);
  return AB_OK;
}

ab_status ab_guide_insist(ab_guide *guide, int query) {
  const ab_guide_step *step = last_step(guide);
  const int count = step->plan->search.size[step->at];
  ab_pool scratch = {0};
  int *order = AB_NEW(&scratch, int, count);
  if (!order)
    return AB_NO_MEMORY;
  order[0] = query;
  for (int i = 0, listed = 1; i < count; i++)
    if (step->plan->steps[step->at + i].vertex != query)
      order[listed++] = step->plan->steps[step->at + i].vertex;
  return ab_pool_finish(&scratch, adopt(guide, order, count));
}

/* The candidates as a tree. Untestable neighbours become one vertex, since nothing can tell them
 * apart. */
static ab_status candidate_tree(ab_pool *pool, const ab_guide *guide, ab_tree *part,
                                int **members) {
  const ab_tree *tree = &guide->instance->tree;
  int count = 0;
  *members = AB_NEW(pool, int, tree->n);
  if (!*members)
    return AB_NO_MEMORY;
  for (int v = 0; v < tree->n; v++)
    if (ab_guide_is_candidate(guide, v) &&
        !(count && guide->untestable[v] && guide->untestable[tree->parent[v]]))
      (*members)[count++] = v;
  return ab_tree_part(pool, tree, *members, count, part);
}

static ab_status replan(ab_pool *scratch, ab_guide *guide) {
  ab_tree part;
  int *members = NULL;
  AB_TRY(candidate_tree(scratch, guide, &part, &members));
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
  AB_TRY(ab_lower_mean(&part, avoided, 1, solution.order));
  for (int i = 0; i < part.n; i++)
    solution.order[i] = members[solution.order[i]];
  return adopt(guide, solution.order, part.n);
}

ab_status ab_guide_skip(ab_guide *guide) {
  ab_guide_step step = *last_step(guide);
  step.vertex = guide->query;
  step.skipped = true;
  if (!AB_PUSH(&guide->pool, guide->steps, step))
    return AB_NO_MEMORY;
  guide->untestable[guide->query] = true;
  ab_pool scratch = {0};
  return ab_pool_finish(&scratch, replan(&scratch, guide));
}

void ab_guide_undo(ab_guide *guide) {
  if (last_step(guide)->skipped)
    guide->untestable[last_step(guide)->vertex] = false;
  guide->steps.count--;
  refresh(guide);
}
