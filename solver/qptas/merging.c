#include "solver/qptas/merging.h"

/* Poor profiles are merged first, by taking only this share of their score to be at stake. */
#define RELAXING_STAKE 0.92
#define THINNING_STAKE 0.98

/* Walks down from the top, busy wherever the lower of the two is. Writes backwards from `end`. */
static ab_loads minimum(ab_loads a, ab_loads b, ab_change *end) {
  ab_change *out = end;
  int64_t height = AB_MAX(ab_profile_top(a), ab_profile_top(b));
  int64_t lead = 0; /* of b's work above `height` over a's */
  int64_t load = 0;
  for (int i = a.count, j = b.count; i || j;) {
    i -= i && a.changes[i - 1].box == height;
    j -= j && b.changes[j - 1].box == height;
    const int64_t load_of_a = i ? a.changes[i - 1].load : 0;
    const int64_t slope = (j ? b.changes[j - 1].load : 0) - load_of_a;
    const int64_t now = slope ? slope * lead < 0 : load_of_a;
    int64_t next = AB_MAX(i ? a.changes[i - 1].box : 0, j ? b.changes[j - 1].box : 0);
    if (slope * lead < 0)
      next = AB_MAX(next, height + slope * lead);
    if (now != load)
      *--out = (ab_change){height, load};
    load = now;
    lead += slope * (height - next);
    height = next;
  }
  return (ab_loads){out, (int)(end - out)};
}

typedef struct {
  ab_pool *pool;
  ab_merger *merger;
  ab_profile_front *front;
  int64_t work;
} narrowing;

/* Valid until the next one is made. */
static ab_loads minimum_of(narrowing *n, int i, int j) {
  const ab_loads a = ab_profile_at(n->front, i).loads;
  const ab_loads b = ab_profile_at(n->front, j).loads;
  n->work += 20 + 9LL * (a.count + b.count);
  return AB_RESERVE(n->pool, n->merger->room, 2 * (a.count + b.count))
             ? minimum(a, b, n->merger->room.at + n->merger->room.room)
             : (ab_loads){0};
}

/* Two are alike if their minimum scores little less than the better of them. */
static void price_pairs(narrowing *n, int changed, int count) {
  const ab_profile_state *states = n->front->states.at;
  const double stake = n->merger->relaxes ? RELAXING_STAKE : THINNING_STAKE;
  for (int j = 0; j < count; j++)
    if (j != changed)
      n->merger->loss[AB_MAX(changed, j)][AB_MIN(changed, j)] =
          stake * AB_MIN(states[changed].score, states[j].score) -
          ab_profile_score(minimum_of(n, changed, j), n->merger->rate);
}

/* Of the states up to `last`. Sets the place that it frees. */
static ab_status merge_cheapest(narrowing *n, int last, int *freed) {
  int kept = 0;
  *freed = 1;
  for (int i = 1; i <= last; i++)
    for (int j = 0; j < i; j++)
      if (n->merger->loss[i][j] < n->merger->loss[*freed][kept])
        *freed = i, kept = j;
  n->work += last * last;
  if (!n->merger->relaxes) {
    *freed = n->front->states.at[*freed].score < n->front->states.at[kept].score ? kept : *freed;
    return AB_OK;
  }
  const ab_profile merged = {minimum_of(n, kept, *freed), 0};
  AB_TRY(ab_profile_front_add(
      n->pool, n->front, merged,
      (ab_profile_state){ab_profile_sample(merged, n->merger->horizon),
                         .score = ab_profile_score(merged.loads, n->merger->rate)}));
  n->front->states.at[kept] = n->front->states.at[--n->front->states.count];
  price_pairs(n, kept, last + 1);
  return AB_OK;
}

ab_status ab_merge_front(ab_pool *pool, ab_merger *merger, ab_budget *budget,
                         ab_profile_front *front) {
  narrowing n = {pool, merger, front, 0};
  const int count = front->states.count;
  const int width = merger->width;
  int freed = 0;
  if (count <= width)
    return AB_OK;
  for (int i = 1; i <= width; i++)
    price_pairs(&n, i, i + 1);
  for (int next = width + 1; next <= count; next++) {
    AB_TRY(merge_cheapest(&n, width, &freed));
    front->states.at[freed] = front->states.at[next < count ? next : width];
    if (next < count)
      price_pairs(&n, freed, width + 1);
  }
  front->states.count = width;
  return pool->failed ? AB_NO_MEMORY : ab_budget_spend(budget, n.work) ? AB_OK : AB_LIMIT;
}
