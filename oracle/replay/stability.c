#include "oracle/replay/stability.h"

#include "core/intern.h"
#include "oracle/replay/walk.h"

#include <string.h>

/* Whether S(v) passes. `matched` counts, for each child, the entries of its sequence met so far. */
static bool passes_at(const ab_tree *tree, const ab_sequences *s, int v, int *listed_in,
                      int *matched) {
  const int end = s->first[v + 1];
  for (int i = s->first[v]; i < end; i++) {
    const int u = s->entries[i];
    if (!ab_tree_within(tree, v, u) || listed_in[u] == v + 1)
      return false;
    listed_in[u] = v + 1;
    if (u == v)
      return i + 1 == end;
    const int child = ab_tree_toward(tree, v, u);
    const int expected = s->first[child] + matched[child]++;
    if (expected >= s->first[child + 1] || s->entries[expected] != u)
      return false;
  }
  AB_EACH_CHILD (tree, v, child)
    if (listed_in[child] != v + 1)
      return false;
  return true;
}

ab_status ab_prefix_test(const ab_tree *tree, const ab_sequences *sequences, bool *passes) {
  ab_pool scratch = {0};
  int *listed_in = AB_NEW(&scratch, int, tree->n);
  int *matched = AB_NEW(&scratch, int, tree->n);
  if (!listed_in || !matched)
    return ab_pool_finish(&scratch, AB_NO_MEMORY);
  *passes = true;
  for (int v = 0; v < tree->n && *passes; v++)
    *passes = passes_at(tree, sequences, v, listed_in, matched);
  return ab_pool_finish(&scratch, AB_OK);
}

/* A run is cut into stages, each from a landing to the next down reply. A stage is fixed by these
 * numbers and the vertices already excluded below the landing, so each is played only once. */
enum { LANDING, MATCHED, STAGE_HEAD };

typedef struct {
  int from, after;
} jump;

typedef struct {
  const ab_sequences *sequences;
  ab_budget *budget;
  ab_walk walk;
  int *plain;
  int plain_count;
  int *stage, *key; /* a head, then the excluded vertices */
  int stage_length;

  ab_pool pool; /* for one target */
  ab_intern stages;
  AB_LIST(jump) jumps;
} explorer;

/* Queues a stage for each place the top may jump to, itself included. */
static bool queue_landings(explorer *e, int top, int after) {
  const ab_tree *tree = e->walk.tree;
  for (int landing = e->walk.target; landing >= top; landing = tree->parent[landing]) {
    int length = STAGE_HEAD;
    e->key[LANDING] = landing;
    e->key[MATCHED] = e->stage[MATCHED];
    for (int i = STAGE_HEAD; i < e->stage_length; i++)
      if (ab_tree_within(tree, landing, e->stage[i]))
        e->key[length++] = e->stage[i];
    const int id = ab_intern_add(&e->stages, e->key, (size_t)length * sizeof(int));
    if (id < 0 || (id == e->jumps.count && !AB_PUSH(&e->pool, e->jumps, (jump){top, after})))
      return false;
    ab_budget_spend(e->budget, 30LL + e->stage_length);
  }
  return true;
}

static ab_status play_stage(explorer *e, int id, ab_stability *result) {
  ab_walk *walk = &e->walk;
  memcpy(e->stage, ab_intern_key(&e->stages, id), ab_intern_length(&e->stages, id));
  e->stage_length = (int)(ab_intern_length(&e->stages, id) / sizeof(int));
  ab_walk_start(walk, walk->target, e->stage[LANDING]);
  for (int i = STAGE_HEAD; i < e->stage_length; i++)
    ab_walk_exclude(walk, e->stage[i]);
  if (!ab_budget_spend(e->budget, (int64_t)walk->tree->n * e->stage_length))
    return AB_LIMIT;
  while (walk->count > 1) {
    if (!ab_budget_spend(e->budget, 2LL * walk->tree->n))
      return AB_LIMIT;
    const int query = ab_walk_next(walk, e->sequences);
    int *matched = &e->stage[MATCHED];
    while (*matched < e->plain_count && e->plain[*matched] != query)
      ++*matched;
    if ((*matched)++ == e->plain_count) {
      const jump last = e->jumps.at[id];
      *result = (ab_stability){.stable = false,
                               .target = walk->target,
                               .jump_from = last.from,
                               .jump_to = e->stage[LANDING],
                               .jump_after = last.after,
                               .stray_query = query};
      return AB_OK;
    }
    const ab_reply reply = ab_walk_ask(walk, query);
    if (reply == AB_REPLY_DOWN)
      return queue_landings(e, walk->top, query) ? AB_OK : AB_NO_MEMORY;
    e->stage[e->stage_length++] = query;
  }
  return AB_OK;
}

static ab_status explore_target(explorer *e, int target, ab_stability *result) {
  e->plain_count = 0;
  ab_walk_start(&e->walk, target, 0);
  while (e->walk.count > 1) {
    if (!ab_budget_spend(e->budget, 2LL * e->walk.tree->n))
      return AB_LIMIT;
    e->plain[e->plain_count] = ab_walk_next(&e->walk, e->sequences);
    ab_walk_ask(&e->walk, e->plain[e->plain_count++]);
  }
  e->stages = (ab_intern){.keys.pool = &e->pool};
  e->jumps.at = NULL;
  e->jumps.count = e->jumps.room = 0;
  e->stage[MATCHED] = 0;
  e->stage_length = STAGE_HEAD;
  if (!queue_landings(e, 0, AB_NONE))
    return AB_NO_MEMORY;
  for (int id = 0; id < e->jumps.count && result->stable; id++)
    AB_TRY(play_stage(e, id, result));
  return AB_OK;
}

ab_status ab_stability_by_definition(const ab_tree *tree, const ab_sequences *sequences,
                                     ab_budget *budget, ab_stability *stability) {
  ab_pool scratch = {0};
  explorer e = {.sequences = sequences,
                .budget = budget,
                .plain = AB_NEW(&scratch, int, tree->n),
                .stage = AB_NEW(&scratch, int, tree->n + STAGE_HEAD),
                .key = AB_NEW(&scratch, int, tree->n + STAGE_HEAD)};
  ab_walk_create(&scratch, tree, &e.walk);
  ab_status status = scratch.failed ? AB_NO_MEMORY : AB_OK;
  *stability = (ab_stability){.stable = true};
  for (int target = 0; target < tree->n && status == AB_OK && stability->stable; target++)
    status = ab_pool_finish(&e.pool, explore_target(&e, target, stability));
  return ab_pool_finish(&scratch, status);
}
