/* The core-guided search; see "The search" in oracle/README.md.
 *
 * A frame tries first queries for one set of candidates and one allowed cost. A piece that fails
 * returns a core: a subtree that alone needs too much, which rules out many other queries at once.
 *
 * Invariant: each query ruled out in a frame is ruled out by a core inside the frame's span. So
 * when none is left in the span's body, the span is a core, and those cores are its proof. */
#include "oracle/exact/decide.h"

struct ab_frame {
  ab_cost allowed;
  uint64_t key;
  int first, count; /* in `candidates` */
  int active_count;
  int first_known, first_strong, first_used, first_new_core;
  ab_cost least_strong; /* a core must need more than this to rule out any query here */

  int query; /* being tried, or AB_NONE */
  /* A query is tried on the active candidates before all of them. Most fail there already, and the
   * core that shows it then adds nothing to the span. */
  bool active_only;
  int largest_piece, next_piece;
  ab_cost worst; /* of the pieces solved so far */
};

/* What a step did to the frame on top. */
typedef enum { GOES_ON, ANSWERED } progress;

static ab_frame *top_frame(const ab_decider *d) {
  return &d->frames.at[d->frames.count - 1];
}

static ab_candidates candidates_of(const ab_decider *d, const ab_frame *f) {
  return (ab_candidates){d->candidates.at + f->first, f->count};
}

static int list_vertices(ab_decider *d, ab_candidates set, bool all) {
  int count = 0;
  for (int i = 0; i < set.count; i++)
    if (all || set.at[i].active)
      d->vertices[count++] = set.at[i].vertex;
  return count;
}

static progress refute(ab_decider *d, bool all, ab_cost bound, ab_answer *answer) {
  const ab_frame *f = top_frame(d);
  const int count = list_vertices(d, candidates_of(d, f), all);
  answer->core = ab_core_add(&d->pool, &d->store, bound, d->vertices, count,
                             d->used.at + f->first_used, d->used.count - f->first_used);
  return ANSWERED;
}

static progress succeed(ab_decider *d, int index, ab_cost cost, bool around, ab_answer *answer) {
  const ab_frame *f = top_frame(d);
  const int vertex = candidates_of(d, f).at[index].vertex;
  ab_plan_store(&d->pool, &d->plans, (ab_plan){f->key, cost, vertex, around});
  *answer = (ab_answer){AB_NONE, cost};
  return ANSWERED;
}

/* A core that needs more than the frame allows is its answer; a weaker one rules out queries. */
static progress use_core(ab_decider *d, int id, ab_answer *answer) {
  ab_frame *f = top_frame(d);
  const ab_core *core = &d->store.cores.at[id];
  answer->core = id;
  if (core->bound > f->allowed)
    return ANSWERED;
  f->active_count += ab_candidates_absorb(candidates_of(d, f), &d->store, core);
  f->query = AB_NONE;
  (void)AB_PUSH(&d->pool, d->used, id);
  return GOES_ON;
}

/* The smallest known core that avoids a vertex and needs more than `over`. */
static int find_core_without(const ab_decider *d, int vertex, ab_cost over) {
  const int first = top_frame(d)->first_strong;
  int best = AB_NONE;
  int best_size = INT32_MAX;
  for (int i = first; i < d->strong.count; i++) {
    const ab_core *core = &d->strong.at[i];
    if (((core->bound > over) & (core->size < best_size)) &&
        !ab_core_has(&d->store, core, vertex)) {
      best = core->id;
      best_size = core->size;
    }
  }
  ab_budget_spend(d->budget, 3LL * (d->strong.count - first));
  return best;
}

static void begin_query(ab_frame *f, const ab_candidate *c, int query) {
  f->query = f->largest_piece = query;
  f->active_only = c[query].active && f->active_count < f->count;
  f->next_piece = AB_NONE;
  f->worst = 0;
  int largest = f->count - c[query].size;
  for (int child = query + 1; child < query + c[query].size; child += c[child].size)
    if (c[child].size > largest) {
      largest = c[child].size;
      f->largest_piece = child;
    }
}

/* Only the span of the cores in use has to be refuted, so the next query is taken from there. */
static progress choose_query(ab_decider *d, ab_answer *answer) {
  ab_frame *f = top_frame(d);
  const ab_candidates set = candidates_of(d, f);
  for (bool all = !f->active_count;; all = true) {
    int centre = 0;
    ab_cost bound = ab_candidates_mark_body(set, all, &centre);
    if (all && bound <= f->allowed)
      return succeed(d, centre, bound, true, answer);
    const int query = ab_candidates_choose(set, f->allowed);
    if (query != AB_NONE) {
      const int core =
          find_core_without(d, set.at[query].vertex, f->allowed - set.at[query].weight);
      if (core != AB_NONE)
        return use_core(d, core, answer);
      begin_query(f, set.at, query);
      return GOES_ON;
    }
    if (bound <= f->allowed)
      continue;
    for (int i = 0; i < set.count; i++)
      if (set.at[i].body)
        bound = AB_MIN(bound, set.at[i].weight + set.at[i].remainder);
    return refute(d, all, bound, answer);
  }
}

/* The largest piece first, since it is the likeliest to fail; AB_NONE after the last. */
static int take_piece(ab_frame *f, const ab_candidate *c) {
  if (f->next_piece == AB_NONE) {
    f->next_piece = f->query;
    return f->largest_piece;
  }
  while (f->next_piece < f->query + c[f->query].size) {
    const int piece = f->next_piece;
    f->next_piece += piece == f->query ? 1 : c[piece].size;
    if (piece != f->largest_piece)
      return piece;
  }
  return AB_NONE;
}

static bool make_room_for_cores(ab_decider *d, int count) {
  return AB_RESERVE(&d->pool, d->known, count) && AB_RESERVE(&d->pool, d->strong, count);
}

static void note_core(ab_decider *d, const ab_frame *f, const ab_core *core) {
  d->known.at[d->known.count++] = *core;
  if (core->bound > f->least_strong)
    d->strong.at[d->strong.count++] = *core;
}

/* Hands down the cores that lie within the frame just pushed. For a whole piece it is enough that
 * they start in it and avoid the query. */
static void inherit_cores(ab_decider *d) {
  const ab_frame *f = top_frame(d);
  const ab_frame *outer = f - 1;
  const int query = candidates_of(d, outer).at[outer->query].vertex;
  const int count = list_vertices(d, candidates_of(d, f), true);
  ab_core whole;
  if (!make_room_for_cores(d, f->first_known - outer->first_known) ||
      !ab_core_sketch(&d->pool, &d->store, d->vertices, count, &whole))
    return;
  int64_t work = 0;
  for (int i = outer->first_known; i < f->first_known; i++, work += 6) {
    const ab_core *core = &d->known.at[i];
    if (core->size > count || !ab_core_has(&d->store, &whole, core->top) ||
        !ab_core_has(&d->store, &whole, core->last) || ab_core_has(&d->store, core, query))
      continue;
    work += 20 + (outer->active_only ? ab_core_word_count(core) / 2 : 0);
    if (!outer->active_only || ab_core_inside(&d->store, core, &whole))
      note_core(d, f, core);
  }
  ab_budget_spend(d->budget, work);
}

/* Opens a frame on the `count` candidates written past the end of their stack. */
static progress push_frame(ab_decider *d, int count, ab_cost allowed, uint64_t key,
                           ab_answer *answer) {
  const ab_candidates set = {d->candidates.at + d->candidates.count, count};
  const ab_frame frame = {.allowed = allowed,
                          .least_strong = allowed - ab_candidates_heaviest_query(set, allowed),
                          .first_strong = d->strong.count,
                          .key = key,
                          .first = d->candidates.count,
                          .count = count,
                          .first_known = d->known.count,
                          .first_used = d->used.count,
                          .first_new_core = d->store.cores.count,
                          .query = AB_NONE};
  if (!AB_PUSH(&d->pool, d->frames, frame))
    return GOES_ON;
  d->candidates.count += count;
  const ab_cost star = ab_candidates_find_star(set, allowed, d->keys);
  if (star)
    return refute(d, false, star, answer);
  if (d->frames.count > 1)
    inherit_cores(d);
  return GOES_ON;
}

static progress try_next_piece(ab_decider *d, ab_answer *answer) {
  ab_frame *f = top_frame(d);
  if (!AB_RESERVE(&d->pool, d->candidates, f->count))
    return GOES_ON;
  const ab_candidates set = candidates_of(d, f);
  const ab_cost weight = set.at[f->query].weight;
  for (int piece = 0; (piece = take_piece(f, set.at)) != AB_NONE;) {
    ab_candidates part = {d->candidates.at + d->candidates.count, 0};
    part.count = ab_candidates_copy_piece(set, f->query, piece, f->active_only, part.at);
    if (part.count < 2)
      continue;
    const uint64_t key = ab_candidates_prepare(part, f->allowed - weight);
    const ab_plan *plan = ab_plan_find(&d->plans, key);
    ab_budget_spend(d->budget, 50 + 8LL * part.count);
    if (!plan || plan->cost > f->allowed - weight)
      return push_frame(d, part.count, f->allowed - weight, key, answer);
    f->worst = AB_MAX(f->worst, plan->cost);
  }
  if (!f->active_only)
    return succeed(d, f->query, weight + f->worst, false, answer);
  f->active_only = false;
  f->next_piece = AB_NONE;
  f->worst = 0;
  return GOES_ON;
}

static void learn_cores(ab_decider *d, int first) {
  if (!d->pool.failed && make_room_for_cores(d, d->store.cores.count - first))
    for (int id = first; id < d->store.cores.count; id++)
      note_core(d, top_frame(d), &d->store.cores.at[id]);
}

/* Passes the answer of the frame on top to the one below. */
static progress pop_frame(ab_decider *d, ab_answer *answer) {
  const ab_frame closed = d->frames.at[--d->frames.count];
  d->candidates.count = closed.first;
  d->known.count = closed.first_known;
  d->strong.count = closed.first_strong;
  d->used.count = closed.first_used;
  learn_cores(d, closed.first_new_core);
  if (answer->core != AB_NONE)
    return use_core(d, answer->core, answer);
  top_frame(d)->worst = AB_MAX(top_frame(d)->worst, answer->cost);
  return GOES_ON;
}

static progress push_whole_tree(ab_decider *d, ab_cost allowed, ab_answer *answer) {
  const ab_tree *tree = d->tree;
  d->frames.count = d->candidates.count = d->known.count = d->strong.count = d->used.count = 0;
  if (!d->vertices) {
    d->vertices = AB_NEW(&d->pool, int, tree->n);
    d->keys = AB_NEW(&d->pool, ab_keyed, tree->n);
  }
  if (d->pool.failed || !AB_RESERVE(&d->pool, d->candidates, 3 * (int64_t)tree->n) ||
      !AB_RESERVE(&d->pool, d->used, 16))
    return GOES_ON;
  const ab_candidates set = {d->candidates.at, tree->n};
  for (int v = 0; v < tree->n; v++)
    set.at[v] = (ab_candidate){.weight = tree->weight[v], .vertex = v, .parent = tree->parent[v]};
  const progress made =
      push_frame(d, tree->n, allowed, ab_candidates_prepare(set, allowed), answer);
  learn_cores(d, 0);
  return made;
}

ab_status ab_decide(ab_decider *d, ab_cost allowed, ab_budget *budget, ab_answer *answer) {
  d->budget = budget;
  for (progress made = push_whole_tree(d, allowed, answer); !d->pool.failed;) {
    if (made == ANSWERED && d->frames.count == 1)
      return AB_OK;
    const ab_frame *f = top_frame(d);
    if (!ab_budget_spend(budget, 30 + 6LL * f->count))
      return AB_LIMIT;
    made = made == ANSWERED      ? pop_frame(d, answer)
           : f->query == AB_NONE ? choose_query(d, answer)
                                 : try_next_piece(d, answer);
  }
  return AB_NO_MEMORY;
}
