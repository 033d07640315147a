#include "oracle/exact/plans.h"

static ab_plan *find_slot(const ab_plans *plans, uint64_t key) {
  for (size_t at = key >> 16;; at++) {
    ab_plan *slot = &plans->slots[at & (plans->slot_count - 1)];
    if (!slot->key || slot->key == key)
      return slot;
  }
}

const ab_plan *ab_plan_find(const ab_plans *plans, uint64_t key) {
  const ab_plan *slot = plans->count ? find_slot(plans, key) : NULL;
  return slot && slot->key ? slot : NULL;
}

bool ab_plan_store(ab_pool *pool, ab_plans *plans, ab_plan plan) {
  if (plans->count * 2 >= plans->slot_count) {
    ab_plans larger = {.slot_count = AB_MAX(plans->slot_count * 2, 32), .count = plans->count};
    larger.slots = AB_NEW(pool, ab_plan, (int64_t)larger.slot_count);
    if (!larger.slots)
      return false;
    for (size_t i = 0; i < plans->slot_count; i++)
      if (plans->slots[i].key)
        *find_slot(&larger, plans->slots[i].key) = plans->slots[i];
    ab_pool_free(pool, plans->slots);
    *plans = larger;
  }
  ab_plan *slot = find_slot(plans, plan.key);
  plans->count += !slot->key;
  *slot = plan;
  return true;
}

typedef struct {
  const ab_tree *tree;
  bool *listed;
  int *order;
  int count;
} listing;

static void list(listing *l, int v) {
  if (!l->listed[v])
    l->order[l->count++] = v;
  l->listed[v] = true;
}

/* The key of the unlisted vertices connected to `top`, or 0 if it stands alone. */
static uint64_t key_below(const listing *l, int top) {
  uint64_t key = 0;
  for (int v = top + 1; v < top + l->tree->size[top];)
    if (l->listed[v])
      v += l->tree->size[v];
    else
      key += ab_plan_vertex_key(v++);
  return key ? key + ab_plan_vertex_key(top) : 0;
}

ab_status ab_plans_to_order(const ab_plans *plans, const ab_tree *tree, int *order) {
  ab_pool scratch = {0};
  listing l = {tree, AB_NEW(&scratch, bool, tree->n), order, 0};
  if (!l.listed)
    return AB_NO_MEMORY;
  for (int top = 0; top < tree->n; top++)
    while (!l.listed[top]) {
      const ab_plan *plan = ab_plan_find(plans, key_below(&l, top));
      if (plan && plan->around)
        AB_EACH_NEIGHBOUR (tree, plan->vertex, u)
          list(&l, u);
      list(&l, plan && !l.listed[plan->vertex] ? plan->vertex : top);
    }
  return ab_pool_finish(&scratch, AB_OK);
}
