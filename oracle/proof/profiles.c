/* Redoes the profile DP as docs/oracle.md states it. The proof only says which profiles to replace
 * by their minimum, and no answer to that can raise the bound. */
#include "oracle/proof/rules.h"

#include <stdlib.h>
#include <string.h>

enum { LANES = 16 };

/* Loops over one of these become vector instructions. */
typedef struct {
  int16_t at[LANES];
} block;

/* `count` profiles of `blocks` blocks each, which end in zero. */
typedef struct {
  AB_LIST(block) data;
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
  ab_pool pool;
  const ab_proof *proof;
  const char *groups, *fault;
  set made, sums;
  AB_LIST(entry) entries;
} checker;

static block *profile_at(const set *s, int index) {
  return s->data.at + (size_t)index * (size_t)s->blocks;
}

static void begin(set *s, int blocks) {
  s->data.count = s->count = 0;
  s->blocks = blocks;
}

/* Appends a copy of a profile, filled up with zeros. */
static block *append(checker *c, set *s, const block *profile, int blocks) {
  if (!AB_RESERVE(&c->pool, s->data, s->blocks))
    return NULL;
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
static bool find_least(checker *c) {
  if (!AB_RESERVE(&c->pool, c->entries, c->made.count))
    return false;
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
    while (k > 0 && !is_below(&entries[k - 1], &entries[i]))
      k--;
    if (!k)
      entries[kept++] = entries[i];
  }
  c->entries.count = kept;
  return true;
}

static void lower_to(block *restrict profile, const block *restrict other, int blocks) {
  for (int b = 0; b < blocks; b++)
    for (int j = 0; j < LANES; j++)
      profile[b].at[j] = (int16_t)AB_MIN(profile[b].at[j], other[b].at[j]);
}

/* Turns what was made into a front. */
static bool settle(checker *c, set *front) {
  if (!find_least(c))
    return false;
  const bool merges = c->entries.count > c->proof->width;
  int blocks = 1;
  for (int i = 0; i < c->entries.count; i++)
    while (blocks < c->made.blocks && c->entries.at[i].profile[blocks - 1].at[LANES - 1])
      blocks++;
  begin(front, blocks);
  for (int i = 0; i < c->entries.count; i++) {
    const int group = merges ? *c->groups++ - AB_FIRST_GROUP : i;
    if (group < 0 || group > front->count || group >= c->proof->width) {
      c->fault = "a profile has no group, or one out of turn";
      return false;
    }
    if (group < front->count)
      lower_to(profile_at(front, group), c->entries.at[i].profile, blocks);
    else if (!append(c, front, c->entries.at[i].profile, blocks))
      return false;
  }
  c->entries.count = 0;
  return true;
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

static bool add_child(checker *c, const set *child) {
  begin(&c->made, AB_MAX(c->sums.blocks, child->blocks));
  for (int i = 0; i < c->sums.count; i++)
    for (int j = 0; j < child->count; j++) {
      block *sum = append(c, &c->made, profile_at(&c->sums, i), c->sums.blocks);
      if (!sum)
        return false;
      add_to(sum, profile_at(child, j), child->blocks);
      block_off((int16_t *)sum, c->made.blocks * LANES, c->proof->horizon);
    }
  return settle(c, &c->sums);
}

static bool add_children(checker *c, const fronts *children, int count, bool queried) {
  begin(&c->sums, 1);
  bool fine = append(c, &c->sums, NULL, 0);
  for (int i = count - 1; i >= 0 && fine; i--)
    fine = add_child(c, queried ? &children[i].queried : &children[i].any);
  return fine;
}

/* Makes the profile of a job at a height under a sum, if it ends by the horizon. */
static bool make_query(checker *c, const block *profile, int height, int length) {
  const int16_t *sum = (const int16_t *)profile;
  const int known = c->sums.blocks * LANES;
  int end = sum[height] + height + length;
  int16_t *made = end > c->proof->horizon ? NULL : (int16_t *)append(c, &c->made, NULL, 0);
  if (!made)
    return !c->pool.failed;
  int t = 0;
  for (; t < height; t++)
    made[t] = (int16_t)(sum[height] + length);
  for (; t < known && sum[t]; t++) {
    end = AB_MAX(end, sum[t] + t);
    made[t] = (int16_t)(end - t);
  }
  for (; t < end; t++)
    made[t] = (int16_t)(end - t);
  return true;
}

/* Room for any profile that is made from the sums with a job of this length. */
static int blocks_for(const checker *c, int length) {
  int most = 0;
  for (int i = 0; i < c->sums.count; i++)
    most = AB_MAX(most, profile_at(&c->sums, i)->at[0]);
  return AB_MIN(c->sums.blocks * LANES + most + length, c->proof->horizon) / LANES + 1;
}

static bool do_vertex(checker *c, int length, const fronts *children, int count, fronts *own) {
  if (!length) {
    begin(&own->queried, 1);
    begin(&own->any, 1);
    return append(c, &own->queried, NULL, 0) && append(c, &own->any, NULL, 0);
  }
  bool fine = add_children(c, children, count, false);
  begin(&c->made, blocks_for(c, length));
  for (int i = 0; i < c->sums.count && fine; i++) {
    const int16_t *sum = (const int16_t *)profile_at(&c->sums, i);
    for (int h = 0; (!h || sum[h - 1]) && fine; h++)
      if ((!h || sum[h - 1] > sum[h]) && (!sum[h] || sum[h + 1] == sum[h]))
        fine = make_query(c, profile_at(&c->sums, i), h, length);
  }
  if (!fine || !settle(c, &own->queried) || !add_children(c, children, count, true))
    return false;
  const int blocks = blocks_for(c, 0);
  begin(&c->made, AB_MAX(blocks, own->queried.blocks));
  for (int i = 0; i < c->sums.count && fine; i++)
    fine = make_query(c, profile_at(&c->sums, i), 0, 0);
  for (int i = 0; i < own->queried.count && fine; i++)
    fine = append(c, &c->made, profile_at(&own->queried, i), own->queried.blocks);
  return fine && settle(c, &own->any);
}

static int least_top(const set *front, int horizon) {
  int least = horizon + 1;
  for (int i = 0; i < front->count; i++) {
    const int16_t *profile = (const int16_t *)profile_at(front, i);
    least = AB_MIN(least, front->blocks * LANES);
    while (least && !profile[least - 1])
      least--;
  }
  return least;
}

/* In preorder, a vertex hangs on the path from the root to the one before it. */
static bool count_children(const ab_tree *tree, const ab_ints *listed, int *path, int *children) {
  for (int i = 0, depth = 0; i < listed->count; path[depth++] = i++) {
    while (depth && !ab_are_adjacent(tree, listed->at[path[depth - 1]], listed->at[i]))
      depth--;
    if (i && !depth)
      return false;
    if (i)
      children[path[depth - 1]]++;
  }
  return true;
}

static void replay(checker *c, const ab_tree *tree, int *slots) {
  const ab_proof *proof = c->proof;
  int *path = AB_NEW(&c->pool, int, proof->numbers.count);
  int *children = AB_NEW(&c->pool, int, proof->numbers.count);
  AB_LIST(fronts) waiting = {0};
  if (!path || !children || !AB_RESERVE(&c->pool, waiting, 1))
    return;
  if (!count_children(tree, &proof->numbers, path, children))
    c->fault = "its vertices are not a subtree in preorder";
  for (int i = proof->numbers.count - 1; i >= 0 && !c->fault; i--) {
    fronts own = {0};
    waiting.count -= children[i];
    fronts *below = waiting.at + waiting.count;
    c->groups = proof->groups.at + proof->first_group.at[i];
    if (!do_vertex(c, ab_proof_slots(proof, tree->weight[proof->numbers.at[i]]), below, children[i],
                   &own))
      return;
    for (int child = 0; child < children[i]; child++) {
      ab_pool_free(&c->pool, below[child].queried.data.at);
      ab_pool_free(&c->pool, below[child].any.data.at);
    }
    const int top = least_top(&own.any, proof->horizon);
    *slots = AB_MAX(*slots, top);
    if (*c->groups)
      c->fault = "there are more groups than profiles";
    if (!AB_PUSH(&c->pool, waiting, own))
      return;
  }
}

ab_status ab_replay_profiles(const ab_tree *tree, const ab_proof *proof, int *slots,
                             const char **fault) {
  checker c = {.pool.byte_limit = AB_DEFAULT_MEMORY, .proof = proof};
  *slots = 0;
  replay(&c, tree, slots);
  *fault = c.fault;
  return ab_pool_finish(&c.pool, c.pool.over_limit ? AB_LIMIT
                                 : c.pool.failed   ? AB_NO_MEMORY
                                                   : AB_OK);
}
