#include "harness/solve/plan.h"

static void add_candidate(ab_plan_step *step, int listed, int vertex) {
  int place = listed;
  for (; place > 0 && step->first[place - 1] > vertex; place--)
    if (place < AB_PLAN_SHOWN)
      step->first[place] = step->first[place - 1];
  if (place < AB_PLAN_SHOWN)
    step->first[place] = vertex;
}

static void absorb(ab_plan_step *step, const ab_plan_step *below, ab_cost weight) {
  for (int i = 0; i < AB_MIN(below->candidates, AB_PLAN_SHOWN); i++)
    add_candidate(step, AB_MIN(step->candidates + i, AB_PLAN_SHOWN), below->first[i]);
  step->candidates += below->candidates;
  step->worst = AB_MAX(step->worst, weight + below->worst);
}

/* Sets plan->search, and the vertex of each step. */
static ab_status lay_out(ab_pool *scratch, ab_pool *pool, const ab_tree *tree, const int *order,
                         int count, ab_guide_plan *plan) {
  int *members = AB_NEW(scratch, int, count);
  int *local = AB_NEW(scratch, int, count);
  int *before = AB_NEW(scratch, int, count);
  if (scratch->failed)
    return AB_NO_MEMORY;
  for (int i = 0; i < count; i++)
    plan->step_of[order[i]] = 1;
  for (int v = 0, listed = 0; v < tree->n; v++) {
    if (plan->step_of[v])
      members[listed] = v;
    plan->step_of[v] = plan->step_of[v] ? listed++ : AB_NONE;
  }
  for (int i = 0; i < count; i++)
    local[i] = plan->step_of[order[i]];
  ab_tree part;
  ab_cost cost = 0;
  int *origin = NULL;
  AB_TRY(ab_tree_part(scratch, tree, members, count, &part));
  AB_TRY(ab_order_evaluate(&part, local, before, &cost));
  AB_TRY(ab_tree_build(pool, count, before, part.weight, &plan->search, &origin));
  for (int i = 0; i < count; i++) {
    plan->steps[i].vertex = members[origin[i]];
    plan->step_of[members[origin[i]]] = i;
  }
  return AB_OK;
}

ab_status ab_guide_plan_make(ab_pool *pool, const ab_instance *instance, const bool *untestable,
                             const int *order, int count, ab_guide_plan *plan) {
  ab_pool scratch = {0};
  plan->steps = AB_NEW(pool, ab_plan_step, count);
  plan->step_of = AB_NEW(pool, int, instance->tree.n);
  if (!plan->steps || !plan->step_of)
    return AB_NO_MEMORY;
  AB_TRY(ab_pool_finish(&scratch, lay_out(&scratch, pool, &instance->tree, order, count, plan)));
  for (int i = count - 1; i >= 0; i--) {
    ab_plan_step *step = &plan->steps[i];
    if (step->vertex % ab_instance_vertex(instance, 1) == 0)
      step->first[step->candidates++] = step->vertex;
    AB_EACH_CHILD (&plan->search, i, child)
      absorb(step, &plan->steps[child], untestable[step->vertex] ? 0 : plan->search.weight[i]);
  }
  return AB_OK;
}
