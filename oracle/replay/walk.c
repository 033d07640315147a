#include "oracle/replay/walk.h"

bool ab_walk_create(ab_pool *pool, const ab_tree *tree, ab_walk *walk) {
  *walk = (ab_walk){.tree = tree, .candidate = AB_NEW(pool, bool, tree->n)};
  return walk->candidate;
}

void ab_walk_start(ab_walk *walk, int target, int top) {
  for (int v = 0; v < walk->tree->n; v++)
    walk->candidate[v] = ab_tree_within(walk->tree, top, v);
  walk->count = walk->tree->size[top];
  walk->top = top;
  walk->target = target;
}

static void keep_if(ab_walk *walk, int v, bool inside) {
  for (int u = 0; u < walk->tree->n; u++)
    if (walk->candidate[u] && ab_tree_within(walk->tree, v, u) != inside) {
      walk->candidate[u] = false;
      walk->count--;
    }
}

void ab_walk_exclude(ab_walk *walk, int v) {
  keep_if(walk, v, false);
}

ab_reply ab_walk_ask(ab_walk *walk, int query) {
  if (query == walk->target) {
    walk->count = 1;
    return AB_REPLY_HERE;
  }
  int below = walk->target;
  while (below != AB_NONE && walk->tree->parent[below] != query)
    below = walk->tree->parent[below];
  if (below == AB_NONE) {
    ab_walk_exclude(walk, query);
    return AB_REPLY_UP;
  }
  keep_if(walk, below, true);
  walk->top = below;
  return AB_REPLY_DOWN;
}

int ab_walk_next(const ab_walk *walk, const ab_sequences *sequences) {
  for (int i = sequences->first[walk->top]; i < sequences->first[walk->top + 1]; i++)
    if (walk->candidate[sequences->entries[i]])
      return sequences->entries[i];
  return AB_NONE;
}

/* The only candidate that the search tree puts after `last`, or AB_NONE. */
static int next_in_search_tree(const ab_walk *walk, const int *search_tree, int last) {
  int next = AB_NONE;
  int found = 0;
  for (int v = 0; v < walk->tree->n; v++)
    if (walk->candidate[v] && search_tree[v] == last)
      next = found++ ? AB_NONE : v;
  return next;
}

int ab_walk_play(ab_walk *walk, const ab_strategy *strategy, int target, int *queries) {
  const int *search_tree = strategy->search_tree;
  int count = 0;
  int last = AB_NONE;
  ab_walk_start(walk, target, 0);
  while (walk->count > 1) {
    last = search_tree ? next_in_search_tree(walk, search_tree, last)
                       : ab_walk_next(walk, &strategy->sequences);
    if (last == AB_NONE)
      return -1;
    queries[count++] = last;
    ab_walk_ask(walk, last);
  }
  return search_tree && last != target && search_tree[target] != last ? -1 : count;
}
