#include "solver/mean/rotation.h"

#include "core/strategy.h"

/* The place in `neighbours` of the one that leads from v toward `to`. */
static int slot_toward(const ab_tree *tree, int v, int to) {
  int low = tree->first_neighbour[v];
  if (!ab_tree_within(tree, v, to))
    return low;
  low += v > 0;
  for (int count = tree->first_neighbour[v + 1] - low; count > 1; count -= count / 2)
    low += tree->neighbours[low + count / 2] <= to ? count / 2 : 0;
  return low;
}

/* Of the replies to v, apart from one. */
static ab_cost tallest_reply(ab_rotation *r, int v, int left_out) {
  ab_cost tallest = 0;
  for (int slot = r->tree->first_neighbour[v]; slot < r->tree->first_neighbour[v + 1]; slot++)
    if (slot != left_out && r->next[slot] != AB_NONE)
      tallest = AB_MAX(tallest, r->queries[r->next[slot]].height);
  r->work += 2 + ab_tree_degree(r->tree, v);
  return tallest;
}

static void measure(ab_rotation *r, int v) {
  r->queries[v].height =
      r->queries[v].followers ? r->tree->weight[v] + tallest_reply(r, v, AB_NONE) : 0;
}

ab_status ab_rotation_begin(ab_pool *pool, const ab_tree *tree, const int *order, int stride,
                            ab_rotation *r) {
  const int slots = tree->first_neighbour[tree->n];
  int *before = AB_NEW(pool, int, tree->n);
  ab_cost cost = 0;
  *r = (ab_rotation){tree, AB_NEW(pool, ab_query, tree->n), AB_NEW(pool, int, slots),
                     AB_NEW(pool, int, slots), .first = order[0]};
  if (pool->failed)
    return AB_NO_MEMORY;
  AB_TRY(ab_order_evaluate(tree, order, before, &cost));
  int widest = 0;
  for (int slot = 0; slot < slots; slot++)
    r->next[slot] = AB_NONE;
  for (int i = tree->n - 1; i >= 0; i--) {
    const int v = order[i];
    ab_query *own = &r->queries[v];
    own->before = before[v];
    own->targets += v % stride == 0;
    r->first_total += own->followers ? (ab_wide)tree->weight[v] * own->targets : 0;
    widest = AB_MAX(widest, ab_tree_degree(tree, v));
    if (own->before == AB_NONE)
      continue;
    ab_query *above = &r->queries[own->before];
    r->next[own->slot = slot_toward(tree, own->before, v)] = v;
    above->targets += own->targets;
    above->followers++;
    above->height = AB_MAX(above->height, tree->weight[own->before] + own->height);
  }
  ab_pool_free(pool, before);
  return (r->sides = AB_NEW(pool, ab_side, widest)) ? AB_OK : AB_NO_MEMORY;
}

static double share(const ab_rotation *r, int v, int targets, bool is_asked) {
  return is_asked ? (double)r->tree->weight[v] * targets : 0;
}

/* Each query that v passes goes to its own side of v, ahead of what is there so far. */
ab_cost ab_rotation_try(ab_rotation *r, int v, int top, double *change) {
  const ab_query *queries = r->queries;
  ab_cost tallest = tallest_reply(r, v, AB_NONE);
  int sides = 0;
  *change = share(r, v, queries[top].targets, true) -
            share(r, v, queries[v].targets, queries[v].followers);
  for (int below = v; below != top; below = queries[below].before) {
    const int passed = queries[below].before;
    const int slot = slot_toward(r->tree, v, passed);
    const int there = r->next[slot];
    const bool is_asked = r->side_of[slot] || there != AB_NONE || queries[passed].followers > 1;
    if (!r->side_of[slot]) {
      r->sides[sides++] = there == AB_NONE
                              ? (ab_side){slot, 0, 0}
                              : (ab_side){slot, queries[there].targets, queries[there].height};
      r->side_of[slot] = sides;
    }
    ab_side *side = &r->sides[r->side_of[slot] - 1];
    const ab_cost beside = tallest_reply(r, passed, queries[below].slot);
    side->targets += queries[passed].targets - queries[below].targets;
    side->height = is_asked ? r->tree->weight[passed] + AB_MAX(side->height, beside) : 0;
    *change +=
        share(r, passed, side->targets, is_asked) - share(r, passed, queries[passed].targets, true);
    tallest = AB_MAX(tallest, side->height);
  }
  while (sides)
    r->side_of[r->sides[--sides].slot] = 0;
  return r->tree->weight[v] + tallest;
}

static void attach(ab_rotation *r, int v, int before, int slot) {
  if (before == AB_NONE)
    r->first = v;
  else
    r->next[slot] = v;
  if (v != AB_NONE) {
    r->queries[v].before = before;
    r->queries[v].slot = slot;
  }
}

/* v swaps places with the query before it, which takes over the candidates between the two. */
static void rotate(ab_rotation *r, int v) {
  ab_query *own = &r->queries[v];
  const int passed = own->before;
  const ab_query old = r->queries[passed];
  const int slot = slot_toward(r->tree, v, passed);
  const int between = r->next[slot];
  r->queries[passed].targets +=
      (between == AB_NONE ? 0 : r->queries[between].targets) - own->targets;
  r->queries[passed].followers -= between == AB_NONE;
  own->targets = old.targets;
  own->followers += between == AB_NONE;
  attach(r, between, passed, own->slot);
  attach(r, v, old.before, old.slot);
  attach(r, passed, v, slot);
  measure(r, passed);
}

void ab_rotation_lift(ab_rotation *r, int v, int top) {
  for (const int before = r->queries[top].before; r->queries[v].before != before;)
    rotate(r, v);
  measure(r, v);
}

ab_wide ab_rotation_list(ab_rotation *r, int *order) {
  const ab_tree *tree = r->tree;
  ab_wide total = 0;
  int count = 0;
  order[count++] = r->first;
  for (int i = 0; i < count; i++)
    for (int slot = tree->first_neighbour[order[i]];
         r->queries[order[i]].followers && slot < tree->first_neighbour[order[i] + 1]; slot++)
      if (r->next[slot] != AB_NONE)
        order[count++] = r->next[slot];
  for (int i = count - 1; i >= 0; i--) {
    measure(r, order[i]);
    total += r->queries[order[i]].followers
                 ? (ab_wide)tree->weight[order[i]] * r->queries[order[i]].targets
                 : 0;
  }
  return total;
}
