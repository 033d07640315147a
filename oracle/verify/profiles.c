/* Rule 2, profiles: redoes the profile DP on rounded weights. The proof only says which profiles to
 * replace by their minimum, and no answer to that can raise the bound.
 *
 * No value in a profile is above the horizon plus one, which is 4,096 at most. So the sum of two
 * fits 16 bits, and the total of one profile fits an int. */
#include "verify.h"

#include <stdlib.h>

enum { LANES = 16 };

/* Loops over one of these become vector instructions. */
typedef struct {
  int16_t at[LANES];
} block;

/* `count` profiles of `blocks` blocks each, which end in zero. */
typedef struct {
  AV_LIST(block) data;
  int count, blocks;
} set;

typedef struct {
  block samples;
  const block *profile;
  int total, blocks;
} entry;

typedef struct {
  set queried, any;
} fronts;

typedef struct {
  av_checker *checker;
  const av_proof *proof;
  const char *groups; /* those of the vertex in hand that are not used yet */
  set made, sums;
  AV_LIST(entry) entries;
} profile_checker;

static block *profile_at(const set *s, int index) {
  return s->data.at + (size_t)index * (size_t)s->blocks;
}

static void begin(set *s, int blocks) {
  s->data.count = s->count = 0;
  s->blocks = blocks;
}

/* Appends a copy of a profile, filled up with zeros. */
static block *append(profile_checker *c, set *s, const block *profile, int blocks) {
  av_spend(c->checker, s->blocks * LANES);
  AV_RESERVE(c->checker, s->data, s->blocks);
  block *added = profile_at(s, s->count++);
  s->data.count += s->blocks;
  for (int b = 0; b < s->blocks; b++)
    added[b] = b < blocks ? profile[b] : (block){{0}};
  return added;
}

static bool block_is_below(const block *a, const block *b) {
  int16_t excess = 0;
  for (int j = 0; j < LANES; j++)
    excess = (int16_t)(excess | (b->at[j] - a->at[j]));
  return excess >= 0;
}

static bool is_below(const entry *a, const entry *b) {
  bool below = block_is_below(&a->samples, &b->samples);
  for (int i = a->blocks - 1; i >= 0 && below; i--)
    below = block_is_below(&a->profile[i], &b->profile[i]);
  return below;
}

static int compare_entries(const void *left, const void *right) {
  const entry *a = left;
  const entry *b = right;
  const int16_t *x = (const int16_t *)a->profile;
  const int16_t *y = (const int16_t *)b->profile;
  for (int t = 0; t < a->blocks * LANES && a->total == b->total; t++)
    if (x[t] != y[t])
      return x[t] - y[t];
  return a->total - b->total;
}

/* Lists in `entries` the profiles that were made and have none below them, in the format's order.
 */
static void find_least(profile_checker *c) {
  c->entries.count = 0;
  AV_RESERVE(c->checker, c->entries, c->made.count);
  entry *entries = c->entries.at;
  for (int i = 0; i < c->made.count; i++) {
    entry e = {.profile = profile_at(&c->made, i), .blocks = c->made.blocks};
    for (int b = 0; b < e.blocks; b++)
      for (int j = 0; j < LANES; j++)
        e.total += e.profile[b].at[j];
    for (int j = 0; j < LANES; j++)
      e.samples.at[j] = ((const int16_t *)e.profile)[j * e.blocks];
    entries[i] = e;
  }
  qsort(entries, (size_t)c->made.count, sizeof *entries, compare_entries);
  int kept = 0;
  for (int i = 0; i < c->made.count; i++) {
    int k = kept;
    av_spend(c->checker, (int64_t)kept * c->made.blocks);
    while (k > 0 && !is_below(&entries[k - 1], &entries[i]))
      k--;
    if (!k)
      entries[kept++] = entries[i];
  }
  c->entries.count = kept;
}

static void lower_to(block *restrict profile, const block *restrict other, int blocks) {
  for (int b = 0; b < blocks; b++)
    for (int j = 0; j < LANES; j++)
      profile[b].at[j] = (int16_t)AV_MIN(profile[b].at[j], other[b].at[j]);
}

/* Turns what was made into a front. */
static void settle(profile_checker *c, set *front) {
  find_least(c);
  const bool merges = c->entries.count > c->proof->width;
  int blocks = 1;
  for (int i = 0; i < c->entries.count; i++)
    while (blocks < c->made.blocks && c->entries.at[i].profile[blocks - 1].at[LANES - 1])
      blocks++;
  begin(front, blocks);
  for (int i = 0; i < c->entries.count; i++) {
    const int group = merges ? *c->groups++ - AV_FIRST_GROUP : i;
    if (group < 0 || group > front->count || group >= c->proof->width)
      av_reject(c->checker, AV_FALSE,
                "the proof fails: a profile has no group, or one out of turn");
    if (group < front->count)
      lower_to(profile_at(front, group), c->entries.at[i].profile, blocks);
    else
      append(c, front, c->entries.at[i].profile, blocks);
  }
}

static void add_to(block *restrict sum, const block *restrict other, int blocks) {
  for (int b = 0; b < blocks; b++)
    for (int j = 0; j < LANES; j++)
      sum[b].at[j] = (int16_t)(sum[b].at[j] + other[b].at[j]);
}

/* Where what is above a height cannot end by the horizon, it and all below are out of use. */
static void block_off(int16_t *sum, int length, int horizon) {
  int t = length - 1;
  while (t >= 0 && (!sum[t] || sum[t] + t <= horizon))
    t -= t % LANES == LANES - 1 && sum[t - LANES + 1] + t <= horizon ? LANES : 1;
  for (; t >= 0; t--)
    sum[t] = (int16_t)(horizon + 1);
}

static void add_child(profile_checker *c, const set *child) {
  begin(&c->made, AV_MAX(c->sums.blocks, child->blocks));
  for (int i = 0; i < c->sums.count; i++)
    for (int j = 0; j < child->count; j++) {
      block *sum = append(c, &c->made, profile_at(&c->sums, i), c->sums.blocks);
      add_to(sum, profile_at(child, j), child->blocks);
      block_off((int16_t *)sum, c->made.blocks * LANES, c->proof->horizon);
    }
  settle(c, &c->sums);
}

static void add_children(profile_checker *c, const fronts *children, int count, bool queried) {
  begin(&c->sums, 1);
  append(c, &c->sums, NULL, 0);
  for (int i = count - 1; i >= 0; i--)
    add_child(c, queried ? &children[i].queried : &children[i].any);
}

/* Makes the profile of a job at a height under a sum, if it ends by the horizon. */
static void make_query(profile_checker *c, const block *profile, int height, int length) {
  const int16_t *sum = (const int16_t *)profile;
  const int known = c->sums.blocks * LANES;
  int end = sum[height] + height + length;
  if (end > c->proof->horizon)
    return;
  int16_t *made = (int16_t *)append(c, &c->made, NULL, 0);
  int t = 0;
  for (; t < height; t++)
    made[t] = (int16_t)(sum[height] + length);
  for (; t < known && sum[t]; t++) {
    end = AV_MAX(end, sum[t] + t);
    made[t] = (int16_t)(end - t);
  }
  for (; t < end; t++)
    made[t] = (int16_t)(end - t);
}

/* Room for any profile that is made from the sums with a job of this length. */
static int blocks_for(const profile_checker *c, int length) {
  int most = 0;
  for (int i = 0; i < c->sums.count; i++)
    most = AV_MAX(most, profile_at(&c->sums, i)->at[0]);
  return AV_MIN(c->sums.blocks * LANES + most + length, c->proof->horizon) / LANES + 1;
}

static fronts do_vertex(profile_checker *c, int length, const fronts *children, int count) {
  fronts own = {.queried.blocks = 1, .any.blocks = 1};
  if (!length) {
    append(c, &own.queried, NULL, 0);
    append(c, &own.any, NULL, 0);
    return own;
  }
  add_children(c, children, count, false);
  begin(&c->made, blocks_for(c, length));
  for (int i = 0; i < c->sums.count; i++) {
    const int16_t *sum = (const int16_t *)profile_at(&c->sums, i);
    for (int h = 0; !h || sum[h - 1]; h++)
      if ((!h || sum[h - 1] > sum[h]) && (!sum[h] || sum[h + 1] == sum[h]))
        make_query(c, profile_at(&c->sums, i), h, length);
  }
  settle(c, &own.queried);
  add_children(c, children, count, true);
  const int blocks = blocks_for(c, 0);
  begin(&c->made, AV_MAX(blocks, own.queried.blocks));
  for (int i = 0; i < c->sums.count; i++)
    make_query(c, profile_at(&c->sums, i), 0, 0);
  for (int i = 0; i < own.queried.count; i++)
    append(c, &c->made, profile_at(&own.queried, i), own.queried.blocks);
  settle(c, &own.any);
  return own;
}

static int least_top(const set *front, int horizon) {
  int least = horizon + 1;
  for (int i = 0; i < front->count; i++) {
    const int16_t *profile = (const int16_t *)profile_at(front, i);
    least = AV_MIN(least, front->blocks * LANES);
    while (least && !profile[least - 1])
      least--;
  }
  return least;
}

/* In preorder, a vertex hangs on the path from the root to the one before it. */
static int *count_children(av_checker *c, const av_tree *tree, const int *listed, int count) {
  int *path = AV_NEW(c, int, count);
  int *children = AV_NEW(c, int, count);
  for (int i = 0, depth = 0; i < count; path[depth++] = i++) {
    while (depth && !av_are_adjacent(tree, listed[path[depth - 1]], listed[i]))
      depth--;
    if (i && !depth)
      av_reject(c, AV_FALSE, "the proof fails: its vertices are not a subtree in preorder");
    if (i)
      children[path[depth - 1]]++;
  }
  return children;
}

int av_measure_profiles(av_checker *checker, const av_tree *tree, const av_proof *proof) {
  profile_checker c = {.checker = checker, .proof = proof};
  const int *children = count_children(checker, tree, proof->numbers.at, proof->numbers.count);
  AV_LIST(fronts) waiting = {0}; /* for their parent */
  int slots = 0;
  AV_RESERVE(checker, waiting, 1);
  for (int i = proof->numbers.count - 1; i >= 0; i--) {
    waiting.count -= children[i];
    const fronts *below = waiting.at + waiting.count;
    c.groups = proof->groups.at + proof->first_group.at[i];
    const fronts own =
        do_vertex(&c, av_slots(proof, tree->weight[proof->numbers.at[i]]), below, children[i]);
    for (int child = 0; child < children[i]; child++) {
      av_free(checker, below[child].queried.data.at);
      av_free(checker, below[child].any.data.at);
    }
    if (*c.groups)
      av_reject(checker, AV_FALSE, "the proof fails: there are more groups than profiles");
    const int top = least_top(&own.any, proof->horizon);
    slots = AV_MAX(slots, top);
    AV_PUSH(checker, waiting, own);
  }
  return slots;
}
