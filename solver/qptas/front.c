#include "solver/qptas/front.h"

#include "solver/approximate.h"

ab_change *ab_front_open(ab_pool *pool, ab_front *front, int changes) {
  if (!AB_RESERVE(pool, front->changes, changes) || !AB_RESERVE(pool, front->states, 1))
    return NULL;
  return front->changes.at + front->changes.count;
}

void ab_front_commit(ab_front *front, int changes, int origin, bool queried) {
  front->states.at[front->states.count++] = (ab_state){.first = front->changes.count,
                                                       .count = changes,
                                                       .origin = origin,
                                                       .queried = queried,
                                                       .sketch = 0};
  front->changes.count += changes;
}

bool ab_front_add(ab_pool *pool, ab_front *front, ab_loads loads, int origin, bool queried) {
  ab_change *room = ab_front_open(pool, front, loads.count);
  if (!room)
    return false;
  for (int i = 0; i < loads.count; i++)
    room[i] = loads.changes[i];
  ab_front_commit(front, loads.count, origin, queried);
  return true;
}

/* A key that grows with every load, so that dominators sort first. With a cap it also prices early
 * boxes higher: they are the ones the ancestors need. */
static int64_t rank(const ab_pruner *pruner, ab_loads loads) {
  if (!pruner->cap) {
    int64_t total = 0;
    for (int i = 0; i + 1 < loads.count; i++)
      total += loads.changes[i].load * (loads.changes[i + 1].box - loads.changes[i].box);
    return total;
  }
  const double rate = pruner->urgency / (double)pruner->grid.boxes;
  double price = 0;
  for (int i = 0; i < loads.count; i++) {
    const int64_t rise = loads.changes[i].load - (i ? loads.changes[i - 1].load : 0);
    price +=
        (double)rise * ab_rough_exp2(rate * (double)(pruner->grid.boxes - loads.changes[i].box));
  }
  int64_t bits = 0; /* positive doubles sort as their bit patterns do */
  memcpy(&bits, &price, sizeof bits);
  return AB_MAX(bits, 0) / 2;
}

static bool is_dominated(const ab_front *kept, ab_loads loads, uint64_t sketch, bool queried) {
  for (int i = 0; i < kept->states.count; i++) {
    const ab_state *other = &kept->states.at[i];
    if (!(other->sketch & ~sketch) && other->queried >= queried &&
        ab_loads_within(ab_front_loads(kept, i), loads))
      return true;
  }
  return false;
}

ab_status ab_front_prune(ab_pruner *pruner, const ab_front *in, ab_front *out) {
  const int count = in->states.count;
  ab_front_clear(out);
  if (!AB_RESERVE(pruner->pool, pruner->ranking, count))
    return AB_NO_MEMORY;
  for (int i = 0; i < count; i++)
    pruner->ranking.at[i] =
        (ab_keyed){2 * rank(pruner, ab_front_loads(in, i)) + !in->states.at[i].queried, i};
  ab_sort_keyed(pruner->ranking.at, count);
  int kept[2] = {0, 0};
  for (int i = 0; i < count; i++) {
    const int index = pruner->ranking.at[i].item;
    const ab_state *state = &in->states.at[index];
    if (!ab_budget_spend(pruner->budget, 120 + out->states.count / 2))
      return AB_LIMIT;
    if (pruner->cap && kept[state->queried] == pruner->cap)
      continue;
    const ab_loads loads = ab_front_loads(in, index);
    const uint64_t sketch = ab_loads_sketch(pruner->grid, loads);
    if (is_dominated(out, loads, sketch, state->queried))
      continue;
    if (!ab_front_add(pruner->pool, out, loads, state->origin, state->queried))
      return AB_NO_MEMORY;
    out->states.at[out->states.count - 1].sketch = sketch;
    kept[state->queried]++;
  }
  return AB_OK;
}

void ab_front_free(ab_pool *pool, ab_front *front) {
  ab_pool_free(pool, front->changes.at);
  ab_pool_free(pool, front->states.at);
  *front = (ab_front){0};
}
