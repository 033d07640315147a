/* The prices come from multiplicative updates: each branch takes its cheapest schedule, and a
 * height gets dearer if the work above it then ends late. They only guide and prune, so doubles
 * will do.
 */
#include "oracle/hub/multipliers.h"

#include <string.h>

enum { K = AB_MOST_MULTIPLIERS, TOTAL_AMOUNT = 1 << 30 };

/* A point where an interval starts or ends, with how many of the heights are below it. */
typedef struct {
  double at;
  int above;
} corner;

typedef struct {
  const ab_pareto_front *const *branches;
  int count;
  ab_cost heights[K];
  int height_count;
  corner *corners; /* two for each interval of each branch */
  int64_t corner_count;
  double share[K], best[K], best_bound;
  double scale;     /* by how much the latest height usually overruns */
  double finish[K]; /* when the chosen work above each height ends */
} dual_ascent;

static int count_below(const ab_cost *heights, int count, ab_cost x) {
  int low = 0;
  while (count) {
    const int half = count / 2;
    const bool is_below = heights[low + half] < x;
    low += is_below ? half + 1 : 0;
    count = is_below ? count - half - 1 : half;
  }
  return low;
}

ab_wide ab_price_of(const ab_multipliers *multipliers, const ab_interval *intervals, int count) {
  ab_wide charge = 0;
  for (int i = 0; i < 2 * count; i++) {
    const ab_cost x = i % 2 ? intervals[i / 2].end : intervals[i / 2].start;
    const int k = count_below(multipliers->heights, multipliers->count, x);
    const ab_wide below = multipliers->rate[k] * x - multipliers->offset[k];
    charge += i % 2 ? below : -below;
  }
  return charge;
}

/* Work above a height ends latest where some of it starts, so those heights are the ones to price.
 */
static ab_status prepare(ab_pool *scratch, dual_ascent *b, ab_cost highest) {
  ab_longs starts = {0};
  if (!AB_PUSH(scratch, starts, 0))
    return AB_NO_MEMORY;
  for (int i = 0; i < b->count; i++)
    for (int j = 0; j < b->branches[i]->intervals.count; j++, b->corner_count += 2)
      if (b->branches[i]->intervals.at[j].start <= highest &&
          !AB_PUSH(scratch, starts, b->branches[i]->intervals.at[j].start))
        return AB_NO_MEMORY;
  const int distinct = ab_sort_unique(starts.at, starts.count);
  b->height_count = AB_MIN(distinct, K);
  for (int k = 0; k < b->height_count; k++) {
    b->heights[k] = starts.at[(int64_t)k * distinct / b->height_count];
    b->share[k] = k ? 0.5 / b->height_count : 0.5;
  }
  corner *next = b->corners = AB_NEW(scratch, corner, b->corner_count);
  for (int i = 0; next && i < b->count; i++)
    for (int j = 0; j < 2 * b->branches[i]->intervals.count; j++) {
      const ab_interval *interval = &b->branches[i]->intervals.at[j / 2];
      const ab_cost x = j % 2 ? interval->end : interval->start;
      *next++ = (corner){(double)x, count_below(b->heights, b->height_count, x)};
    }
  return next ? AB_OK : AB_NO_MEMORY;
}

/* Fills in `finish`, and returns the bound that these shares give. */
static double choose(dual_ascent *b) {
  double rate[K + 1] = {0};
  double offset[K + 1] = {0};
  double slope[K + 1] = {0}; /* of the chosen work, and its sum, by the heights below a corner */
  double sum[K + 1] = {0};
  for (int k = 0; k < b->height_count; k++) {
    rate[k + 1] = rate[k] + b->share[k];
    offset[k + 1] = offset[k] + b->share[k] * (double)b->heights[k];
  }
  const corner *corners = b->corners;
  for (int i = 0; i < b->count; corners += 2 * (size_t)b->branches[i++]->intervals.count) {
    const ab_hub_schedule *schedules = b->branches[i]->schedules.at;
    int cheapest = 0;
    double least = 0;
    for (int s = 0; s < b->branches[i]->schedules.count; s++) {
      double price = 0;
      const corner *c = corners + 2 * (size_t)schedules[s].first;
      for (int j = 0; j < schedules[s].count; j++, c += 2)
        price += rate[c[1].above] * c[1].at - offset[c[1].above] - rate[c->above] * c->at +
                 offset[c->above];
      if (!s || price < least)
        least = price, cheapest = s;
    }
    for (int j = 0; j < 2 * schedules[cheapest].count; j++) {
      const corner *c = corners + 2 * (size_t)schedules[cheapest].first + j;
      slope[c->above] += j % 2 ? 1 : -1;
      sum[c->above] += j % 2 ? c->at : -c->at;
    }
  }
  double bound = 0;
  for (int k = b->height_count - 1; k >= 0; k--) {
    b->finish[k] = (double)b->heights[k] * (1 - slope[k + 1]) + sum[k + 1];
    slope[k] += slope[k + 1];
    sum[k] += sum[k + 1];
    bound += b->share[k] * b->finish[k];
  }
  return bound / rate[b->height_count];
}

static void update(dual_ascent *b, double bound, double step) {
  double spread = 0;
  double total = 0;
  for (int k = 0; k < b->height_count; k++)
    spread = AB_MAX(spread, b->finish[k] - bound);
  b->scale = b->scale > 0 ? 0.95 * b->scale + 0.05 * spread : spread;
  for (int k = 0; k < b->height_count; k++) {
    const double x = AB_MIN(step * (b->finish[k] - bound) / (b->scale + 1e-9), 1);
    total += b->share[k] = AB_MAX(b->share[k] * (x > 0 ? 1 + x : 1 / (1 - x)), 1e-12);
  }
  for (int k = 0; k < b->height_count; k++)
    b->share[k] /= total;
}

static void publish(const dual_ascent *b, ab_multipliers *multipliers) {
  multipliers->count = 0;
  multipliers->rate[0] = multipliers->offset[0] = 0;
  for (int k = 0; k < b->height_count; k++) {
    const ab_cost amount = (ab_cost)(AB_MIN(b->best[k], 1) * TOTAL_AMOUNT);
    const int at = multipliers->count;
    if (amount < TOTAL_AMOUNT >> 20)
      continue;
    multipliers->heights[multipliers->count++] = b->heights[k];
    multipliers->rate[at + 1] = multipliers->rate[at] + amount;
    multipliers->offset[at + 1] = multipliers->offset[at] + (ab_wide)amount * b->heights[k];
  }
}

ab_status ab_multipliers_find(const ab_pareto_front *const *branches, int count, ab_cost highest,
                              int rounds, ab_budget *budget, ab_multipliers *multipliers) {
  ab_pool scratch = {0};
  dual_ascent b = {branches, count, .best_bound = -1};
  if (prepare(&scratch, &b, highest) != AB_OK)
    return ab_pool_finish(&scratch, AB_NO_MEMORY);
  double step = 0.5;
  for (int round = 0; round < rounds && (!round || !budget->exhausted); round++) {
    const double bound = choose(&b);
    if (bound > b.best_bound)
      memcpy(b.best, b.share, sizeof b.best);
    b.best_bound = AB_MAX(b.best_bound, bound);
    update(&b, bound, step);
    step *= 1 - 5.0 / rounds;
    ab_budget_spend(budget, 500 + 10LL * b.height_count + 2 * b.corner_count);
  }
  publish(&b, multipliers);
  return ab_pool_finish(&scratch, AB_OK);
}
