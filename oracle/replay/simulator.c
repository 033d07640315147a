#include "oracle/replay/simulator.h"

/* The targets that share a history: those under `top` with no queried vertex in between. */
typedef struct {
  int top;
  int last_query;
  int cursor; /* in the top's sequence, or the search tree's next step */
  ab_cost spent;
} group;

typedef struct {
  const ab_tree *tree;
  const ab_sequences *sequences; /* or NULL for a search tree */
  int *step_below, *step_above;  /* the search tree's next step, by the edge a reply names */
  int *queried_above;            /* Fenwick tree: queried vertices from the root to each vertex */
  int *open_children;
  AB_LIST(group) groups;
  ab_replay *replay;
} simulator;

static void add_from(const simulator *s, int first, int amount) {
  for (int i = first + 1; i <= s->tree->n; i += i & -i)
    s->queried_above[i] += amount;
}

static int queried_down_to(const simulator *s, int v) {
  int count = 0;
  for (int i = v + 1; i > 0; i -= i & -i)
    count += s->queried_above[i];
  return count;
}

static bool is_candidate(const simulator *s, const group *g, int v) {
  return v == g->top || (ab_tree_within(s->tree, g->top, v) &&
                         queried_down_to(s, v) == queried_down_to(s, g->top));
}

static void report(ab_replay *replay, ab_replay_fault fault, int target, int last, int culprit) {
  replay->fault = fault;
  replay->target = target;
  replay->last_query = last;
  replay->culprit = culprit;
}

/* The strategy's next step for a group, or AB_NONE. Entries that were passed over stay useless. */
static int next_step(const simulator *s, group *g) {
  if (!s->sequences)
    return g->cursor;
  if (!s->open_children[g->top])
    return g->top;
  for (; g->cursor < s->sequences->first[g->top + 1]; g->cursor++)
    if (is_candidate(s, g, s->sequences->entries[g->cursor]))
      return s->sequences->entries[g->cursor];
  return AB_NONE;
}

static void finish_target(ab_replay *replay, int target, ab_cost cost) {
  if (cost > replay->cost || replay->target == AB_NONE) {
    replay->cost = cost;
    replay->target = target;
  }
}

/* Splits the group by the replies to one query. */
static bool ask(ab_pool *scratch, simulator *s, group g, int query) {
  const ab_tree *tree = s->tree;
  const ab_cost spent = g.spent + tree->weight[query];
  s->replay->source[query] = s->sequences ? g.cursor : 0;
  finish_target(s->replay, query, spent);
  add_from(s, query, 1);
  add_from(s, query + tree->size[query], -1);
  if (query)
    s->open_children[tree->parent[query]]--;
  if (query != g.top &&
      !AB_PUSH(scratch, s->groups,
               (group){g.top, query, s->sequences ? g.cursor : s->step_above[query], spent}))
    return false;
  AB_EACH_CHILD (tree, query, child) {
    const int cursor = s->sequences ? s->sequences->first[child] : s->step_below[child];
    if (s->replay->source[child] == AB_NONE &&
        !AB_PUSH(scratch, s->groups, (group){child, query, cursor, spent}))
      return false;
  }
  return true;
}

static ab_status play(ab_pool *scratch, simulator *s, int first_step) {
  ab_replay *replay = s->replay;
  if (!AB_RESERVE(scratch, s->groups, AB_MIN(s->tree->n, 32)) ||
      !AB_PUSH(scratch, s->groups, (group){0, AB_NONE, first_step, 0}))
    return AB_NO_MEMORY;
  while (s->groups.count) {
    group g = s->groups.at[--s->groups.count];
    const int step = next_step(s, &g);
    if (step == AB_NONE || !is_candidate(s, &g, step)) {
      report(replay, step == AB_NONE ? AB_REPLAY_STUCK : AB_REPLAY_OUTSIDE, g.top, g.last_query,
             step);
      return AB_OK;
    }
    replay->previous[step] = g.last_query;
    if (!s->open_children[g.top])
      finish_target(replay, step, g.spent);
    else if (!ask(scratch, s, g, step))
      return AB_NO_MEMORY;
  }
  return AB_OK;
}

static int *filled_with_none(ab_pool *pool, int n) {
  int *values = AB_NEW(pool, int, n);
  for (int i = 0; values && i < n; i++)
    values[i] = AB_NONE;
  return values;
}

static bool prepare(ab_pool *pool, ab_pool *scratch, simulator *s) {
  const int n = s->tree->n;
  *s->replay = (ab_replay){.target = AB_NONE,
                           .previous = filled_with_none(pool, n),
                           .source = filled_with_none(pool, n)};
  s->queried_above = AB_NEW(scratch, int, n + 1);
  s->open_children = AB_NEW(scratch, int, n);
  if (!s->replay->previous || !s->replay->source || !s->queried_above || !s->open_children)
    return false;
  for (int v = 1; v < n; v++)
    s->open_children[s->tree->parent[v]]++;
  return true;
}

ab_status ab_replay_sequences(ab_pool *pool, const ab_tree *tree, const ab_sequences *sequences,
                              ab_replay *replay) {
  ab_pool scratch = {0};
  simulator s = {.tree = tree, .sequences = sequences, .replay = replay};
  return ab_pool_finish(&scratch,
                        prepare(pool, &scratch, &s) ? play(&scratch, &s, 0) : AB_NO_MEMORY);
}

static ab_status replay_tree(ab_pool *pool, ab_pool *scratch, simulator *s, const int *before) {
  const ab_tree *tree = s->tree;
  s->step_below = filled_with_none(scratch, tree->n);
  s->step_above = filled_with_none(scratch, tree->n);
  if (!s->step_below || !s->step_above || !prepare(pool, scratch, s))
    return AB_NO_MEMORY;
  int first_step = AB_NONE;
  for (int v = 0; v < tree->n; v++) {
    const int query = before[v];
    if (query == AB_UNLISTED || query == v)
      continue;
    int *slot = query == AB_NONE                 ? &first_step
                : ab_tree_within(tree, query, v) ? &s->step_below[ab_tree_toward(tree, query, v)]
                                                 : &s->step_above[query];
    if (*slot != AB_NONE) {
      report(s->replay, AB_REPLAY_AMBIGUOUS, *slot, query, v);
      return AB_OK;
    }
    *slot = v;
  }
  return play(scratch, s, first_step);
}

ab_status ab_replay_search_tree(ab_pool *pool, const ab_tree *tree, const int *search_tree,
                                ab_replay *replay) {
  AB_QUICK_POOL(scratch, 4096);
  simulator s = {.tree = tree, .replay = replay};
  return ab_pool_finish(&scratch, replay_tree(pool, &scratch, &s, search_tree));
}
