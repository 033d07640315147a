/* The sweep; see "beam" in solver/README.md.
 *
 * Time runs backwards, so a query sits at the cost of all that follows it. Querying v at a height
 * hides the jobs below that height, and only the few best-scoring chains of the rest are kept.
 *
 * Invariant: each kept state is a real strategy for its subtree, and its chain covers every query
 * visible from above. Dropping a state can thus cost quality, but never validity. */
#include "solver/beam/sweep.h"

#include "solver/beam/shortlist.h"

#include <float.h>

typedef struct {
  int first, count; /* in `jobs` */
  bool queried;
} state;

/* The states of a finished vertex, queried ones first. */
typedef struct {
  int first_state, first_job;
  int count;
} front;

typedef struct {
  ab_chain chain;
  double excess; /* its score on top of the vertex's own job, less that job's */
  int state;
} option;

/* A merge of the first children: the one before it, and what was taken from the last. */
typedef struct {
  int previous, child, state;
} merge_link;

typedef struct {
  ab_pool pool;
  const ab_tree *tree;
  ab_sweep_settings settings;
  ab_budget *budget;
  /* Vertices finish in reverse preorder, so the children of the next one are on top of these. */
  AB_LIST(front) fronts;
  AB_LIST(state) states;
  AB_LIST(ab_job) jobs;
  int children;

  ab_shortlist queried, unqueried, partial[2];
  ab_longs heights;
  AB_LIST(option) options;
  ab_ints option_ends, option_children;
  AB_LIST(merge_link) links;

  /* For backtracking: each state's height, and the state it took from each child. */
  int64_t *first_height, *first_choice;
  ab_longs kept_heights;
  AB_LIST(uint16_t) choices;
} sweep;

static const front *child_front(const sweep *s, int child) {
  return &s->fronts.at[s->fronts.count - 1 - child];
}

static ab_chain state_chain(const sweep *s, const front *f, int index) {
  const state *st = &s->states.at[f->first_state + index];
  return (ab_chain){s->jobs.at + st->first, st->count};
}

static int lowest_state(const sweep *s, const front *f) {
  int best = 0;
  for (int i = 1; i < f->count; i++)
    if (ab_chain_top(state_chain(s, f, i)) < ab_chain_top(state_chain(s, f, best)))
      best = i;
  return best;
}

/* Appends the child's useful options in order of excess, and returns the least. A child that can be
 * hidden whole adds none. DBL_MAX if nothing fits. */
static double list_options(sweep *s, int child, ab_cost height, ab_chain own, double own_score) {
  const front *f = child_front(s, child);
  const int first = s->options.count;
  if (own.count && ab_chain_top(state_chain(s, f, f->count - 1)) <= height)
    return 0;
  if (!AB_RESERVE(&s->pool, s->options, f->count))
    return DBL_MAX;
  for (int i = 0; i < f->count && (own.count || s->states.at[f->first_state + i].queried); i++) {
    const ab_chain chain = ab_chain_above(state_chain(s, f, i), height);
    if (!chain.count && own.count) {
      s->options.count = first;
      return 0;
    }
    ab_job jobs[2 * AB_CHAIN_LIMIT];
    const ab_chain merged = {jobs, ab_chain_merge(own, own.count, chain, jobs, NULL)};
    if (ab_chain_top(merged) > s->settings.ceiling)
      continue;
    const option fresh = {chain, ab_chain_score(merged, s->settings.rate) - own_score, i};
    int at = s->options.count++;
    for (; at > first && s->options.at[at - 1].excess > fresh.excess; at--)
      s->options.at[at] = s->options.at[at - 1];
    s->options.at[at] = fresh;
  }
  ab_budget_spend(s->budget, 45LL * f->count);
  if (s->options.count == first || !AB_PUSH(&s->pool, s->option_ends, s->options.count) ||
      !AB_PUSH(&s->pool, s->option_children, child))
    return DBL_MAX;
  return s->options.at[first].excess;
}

/* Merges one more child into each partial chain. Merging only pushes jobs up, so scores at least
 * add up, and `rest` for the children still to come makes a bound on what can reach the goal. */
static void merge_child(sweep *s, int step, ab_cost height, const ab_shortlist *from,
                        ab_shortlist *to, const ab_shortlist *goal, double rest) {
  const int first = step ? s->option_ends.at[step - 1] : 0;
  for (int i = 0; i < from->count; i++) {
    const ab_entry *base = from->ranked[i];
    for (int j = first; j < s->option_ends.at[step]; j++) {
      const option *taken = &s->options.at[j];
      const double least = base->score + taken->excess;
      if (least >= ab_shortlist_bar(to) || least + rest >= ab_shortlist_bar(goal))
        break;
      ab_job jobs[2 * AB_CHAIN_LIMIT];
      const ab_chain merged = {
          jobs, ab_chain_merge(ab_entry_chain(base), height >= 0, taken->chain, jobs, NULL)};
      ab_budget_spend(s->budget, 50 + 4LL * to->count);
      if (ab_chain_top(merged) > s->settings.ceiling)
        continue;
      ab_entry *entry = ab_shortlist_offer(to, merged, ab_chain_score(merged, s->settings.rate));
      if (!entry)
        continue;
      entry->height = height;
      entry->origin = s->links.count;
      if (!AB_PUSH(&s->pool, s->links,
                   (merge_link){base->origin, s->option_children.at[step], taken->state}))
        return;
    }
  }
}

/* Offers the chains for one height. False if no greater height can help. */
static bool try_height(sweep *s, int v, ab_cost height, ab_shortlist *goal) {
  const ab_job job = {height, height + s->tree->weight[v], v};
  const ab_chain own = {&job, height >= 0};
  const double own_score = ab_chain_score(own, s->settings.rate);
  if (ab_chain_top(own) > s->settings.ceiling || own_score >= ab_shortlist_bar(goal))
    return false;
  s->options.count = s->option_ends.count = s->option_children.count = 0;
  double rest = 0;
  for (int child = 0; child < s->children; child++) {
    const double least = list_options(s, child, height, own, own_score);
    rest += least;
    if (least == DBL_MAX || own_score + rest >= ab_shortlist_bar(goal))
      return true;
  }
  const int steps = s->option_ends.count;
  s->partial[0].count = 0;
  ab_entry *start = ab_shortlist_offer(steps ? &s->partial[0] : goal, own, own_score);
  if (start) {
    start->height = height;
    start->origin = AB_NONE;
  }
  for (int step = 0; step < steps; step++) {
    ab_shortlist *next = &s->partial[(step + 1) % 2];
    next->count = 0;
    rest -= s->options.at[step ? s->option_ends.at[step - 1] : 0].excess;
    merge_child(s, step, height, &s->partial[step % 2], step + 1 < steps ? next : goal, goal, rest);
  }
  return steps > 0;
}

/* Height 0 and the ends of the children's jobs, thinned evenly if there are too many. */
static bool list_heights(sweep *s) {
  const int first = s->children ? child_front(s, s->children - 1)->first_job : s->jobs.count;
  const int limit = 6 * s->settings.width + 10;
  ab_longs *heights = &s->heights;
  heights->count = 0;
  if (!AB_RESERVE(&s->pool, *heights, s->jobs.count - first + 1))
    return false;
  heights->at[heights->count++] = 0;
  for (int child = 0; child < s->children; child++) {
    const front *f = child_front(s, child);
    for (int i = 0; i < f->count && state_chain(s, f, f->count - 1).count; i++) {
      const ab_chain chain = state_chain(s, f, i);
      for (int j = 0; j < chain.count; j++)
        heights->at[heights->count++] = chain.jobs[j].end;
    }
  }
  ab_budget_spend(s->budget, 100 + 30LL * heights->count);
  const int count = ab_sort_unique(heights->at, heights->count);
  heights->count = AB_MIN(count, limit);
  for (int i = 1; i < limit && count > limit; i++)
    heights->at[i] = heights->at[(int64_t)i * (count - 1) / (limit - 1)];
  return true;
}

/* A child that was hidden whole left no link; its lowest state serves. */
static bool record_choices(sweep *s, const ab_entry *entry) {
  if (!AB_PUSH(&s->pool, s->kept_heights, entry->height) ||
      !AB_RESERVE(&s->pool, s->choices, s->children))
    return false;
  uint16_t *choices = s->choices.at + s->choices.count;
  s->choices.count += s->children;
  int at = entry->origin;
  for (int child = s->children - 1; child >= 0; child--) {
    const bool linked = at != AB_NONE && s->links.at[at].child == child;
    choices[child] =
        (uint16_t)(linked ? s->links.at[at].state : lowest_state(s, child_front(s, child)));
    at = linked ? s->links.at[at].previous : at;
  }
  return true;
}

static bool keep_state(sweep *s, const ab_entry *entry) {
  if (!AB_PUSH(&s->pool, s->states, (state){s->jobs.count, entry->count, entry->height >= 0}) ||
      !AB_RESERVE(&s->pool, s->jobs, entry->count))
    return false;
  for (int i = 0; i < entry->count; i++)
    s->jobs.at[s->jobs.count++] = entry->jobs[i];
  s->fronts.at[s->fronts.count - 1].count++;
  return true;
}

/* Replaces the children's fronts by the vertex's own. */
static bool finish_vertex(sweep *s, int v) {
  const ab_shortlist *lists[] = {&s->queried, &s->unqueried};
  s->first_height[v] = s->kept_heights.count;
  s->first_choice[v] = s->choices.count;
  for (int kind = 0; kind < 2; kind++)
    for (int i = 0; i < lists[kind]->count; i++)
      if (!record_choices(s, lists[kind]->ranked[i]))
        return false;
  if (s->children) {
    s->states.count = child_front(s, s->children - 1)->first_state;
    s->jobs.count = child_front(s, s->children - 1)->first_job;
    s->fronts.count -= s->children;
  }
  if (!AB_PUSH(&s->pool, s->fronts, (front){s->states.count, s->jobs.count, 0}))
    return false;
  for (int kind = 0; kind < 2; kind++)
    for (int i = 0; i < lists[kind]->count; i++)
      if (!keep_state(s, lists[kind]->ranked[i]))
        return false;
  return true;
}

static bool solve_vertex(sweep *s, int v) {
  const ab_cost weight = s->tree->weight[v];
  s->children = ab_tree_degree(s->tree, v) - (v > 0);
  s->queried.count = s->unqueried.count = s->links.count = 0;
  if (!weight) {
    ab_entry *entry = ab_shortlist_offer(&s->queried, (ab_chain){NULL, 0}, 0);
    entry->height = AB_SWEEP_FREE;
    entry->origin = AB_NONE;
    return finish_vertex(s, v);
  }
  try_height(s, v, AB_SWEEP_UNQUERIED, &s->unqueried);
  if (weight <= ab_tree_neighbour_sum(s->tree, v) && list_heights(s))
    for (int i = 0; i < s->heights.count && try_height(s, v, s->heights.at[i], &s->queried); i++)
      if (s->budget->exhausted)
        break;
  return !s->pool.failed && finish_vertex(s, v);
}

/* Until a vertex is reached, its entry of `height` holds the number of its state. */
static void backtrack(const sweep *s, ab_cost *height) {
  height[0] = lowest_state(s, &s->fronts.at[0]);
  for (int v = 0; v < s->tree->n; v++) {
    const int children = ab_tree_degree(s->tree, v) - (v > 0);
    int64_t choice = s->first_choice[v] + height[v] * children;
    height[v] = s->kept_heights.at[s->first_height[v] + height[v]];
    AB_EACH_CHILD (s->tree, v, child)
      height[child] = s->choices.at[choice++];
  }
}

static ab_status run(sweep *s, bool *found, ab_cost *height) {
  s->first_height = AB_NEW(&s->pool, int64_t, s->tree->n);
  s->first_choice = AB_NEW(&s->pool, int64_t, s->tree->n);
  ab_shortlist *lists[] = {&s->queried, &s->unqueried, &s->partial[0], &s->partial[1]};
  for (int i = 0; i < AB_COUNT(lists); i++)
    ab_shortlist_create(&s->pool, s->settings.width, lists[i]);
  if (s->pool.failed)
    return AB_NO_MEMORY;
  for (int v = s->tree->n - 1; v >= 0; v--) {
    if (!solve_vertex(s, v))
      return AB_NO_MEMORY;
    if (!ab_budget_spend(s->budget, 100))
      return AB_LIMIT;
    if (!child_front(s, 0)->count)
      return AB_OK;
  }
  *found = true;
  backtrack(s, height);
  return AB_OK;
}

ab_status ab_sweep(const ab_tree *tree, ab_sweep_settings settings, ab_budget *budget, bool *found,
                   ab_cost *height) {
  sweep s = {.tree = tree, .settings = settings, .budget = budget};
  *found = false;
  return ab_pool_finish(&s.pool, run(&s, found, height));
}
