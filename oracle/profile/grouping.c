/* The profiles are taken best first. Whenever there is one too many, the pair is merged whose
 * minimum scores least below the better of the two. Poor profiles are allowed to lose more. */
#include "oracle/profile/grouping.h"

#include <float.h>
#include <string.h>

enum { WAYS = 8 };
#define LENIENCY 0.95F

/* The sums are kept apart in a fixed way, so vector instructions round as plain ones do. */
static float score_of_minimum(const ab_priced *a, const ab_priced *b) {
  float sums[WAYS] = {0};
  for (int i = 0; i < AB_PRICED_POINTS; i += WAYS)
    for (int j = 0; j < WAYS; j++)
      sums[j] += a->at[i + j] < b->at[i + j] ? a->at[i + j] : b->at[i + j];
  return ((sums[0] + sums[4]) + (sums[1] + sums[5])) + ((sums[2] + sums[6]) + (sums[3] + sums[7]));
}

static void find_partner(ab_grouping *g, int i, int count) {
  int best = i;
  for (int j = 0; j < count; j++)
    best = g->gain[i][j] > g->gain[i][best] ? j : best;
  g->partner[i] = best;
}

/* Brings the gains up to date after the profile at `changed` was replaced. */
static void reprice(ab_grouping *g, int changed, int count) {
  const ab_priced *own = &g->kept[changed];
  for (int j = 0; j < count; j++)
    g->gain[changed][j] = g->gain[j][changed] =
        j == changed
            ? -FLT_MAX
            : score_of_minimum(own, &g->kept[j]) - LENIENCY * AB_MIN(own->score, g->kept[j].score);
  for (int j = 0; j < count; j++)
    if (j == changed || g->partner[j] == changed)
      find_partner(g, j, count);
    else if (g->gain[j][changed] > g->gain[j][g->partner[j]])
      g->partner[j] = changed;
}

/* Returns the place that it frees. */
static int merge_best_pair(ab_grouping *g, int count) {
  int best = 0;
  for (int i = 1; i < count; i++)
    best = g->gain[i][g->partner[i]] > g->gain[best][g->partner[best]] ? i : best;
  const int freed = g->partner[best];
  ab_priced *into = &g->kept[best];
  const ab_priced other = g->kept[freed];
  for (int i = 0; i < AB_PRICED_POINTS; i++)
    into->at[i] = into->at[i] < other.at[i] ? into->at[i] : other.at[i];
  into->score = score_of_minimum(into, into);
  g->merged_into.at[other.member] = into->member;
  reprice(g, best, count);
  return freed;
}

static void number_groups(ab_grouping *g, int count) {
  int *into = g->merged_into.at;
  int *group = g->group.at;
  for (int i = 0; i < count; i++)
    group[i] = AB_NONE;
  for (int i = 0, groups = 0; i < count; i++) {
    int head = i;
    while (into[head] != head)
      head = into[head] = into[into[head]];
    group[head] = group[head] == AB_NONE ? groups++ : group[head];
    group[i] = group[head];
  }
}

int64_t ab_group_profiles(ab_pool *pool, ab_grouping *g, const ab_table *table,
                          const ab_table_pruner *pruner, int top) {
  const int count = pruner->picks.count;
  if (!AB_RESERVE(pool, g->priced, count) || !AB_RESERVE(pool, g->by_score, count) ||
      !AB_RESERVE(pool, g->merged_into, count) || !AB_RESERVE(pool, g->group, count))
    return 0;
  for (int i = 0; i < count; i++) {
    const int16_t *row = ab_table_row(table, pruner->picks.at[i].row);
    ab_priced *p = &g->priced.at[i];
    int32_t bits = 0;
    for (int point = 0; point < AB_PRICED_POINTS; point++) {
      const int height = point * top / AB_PRICED_POINTS;
      p->at[point] = (float)row[height] * g->price[height];
    }
    p->score = score_of_minimum(p, p);
    p->member = g->merged_into.at[i] = i;
    memcpy(&bits, &p->score, sizeof bits);
    g->by_score.at[i] = (ab_keyed){bits, i};
  }
  ab_sort_keyed(g->by_score.at, count);
  for (int i = 0, place = 0; i < count; i++) {
    const int held = AB_MIN(i, g->width) + 1;
    g->kept[place] = g->priced.at[g->by_score.at[i].item];
    reprice(g, place, held);
    place = held > g->width ? merge_best_pair(g, held) : held;
  }
  number_groups(g, count);
  return (int64_t)count * (150 + 18 * g->width);
}
