#include "harness/judge/checks/schedule_search.h"

enum { SEARCHED_BOXES = 8, SEARCHED_BOX = 63, SEARCH_STEPS = 300000, STRATEGY_VERTICES = 10 };

static bool is_heavy(const ab_dp_run *run, int v) {
  return run->heavy && run->heavy[v];
}

static int64_t slots_in_box(const ab_dp_run *run, int v, int64_t start, int64_t box) {
  if (start == AB_UNQUERIED)
    return 0;
  const int64_t from = AB_MAX(start, box * run->box);
  const int64_t to = AB_MIN(start + run->slots[v], (box + 1) * run->box);
  return AB_MAX(to - from, 0);
}

/* Whether the ancestors of v see its children's jobs in a box. */
static bool shows_children(const ab_dp_run *run, int v, int64_t start, int64_t box) {
  return start == AB_UNQUERIED || (box + 1) * run->box <= start + run->slots[v];
}

static const char *job_fault(const ab_dp_run *run, int v) {
  const int64_t start = run->start[v];
  if (start == AB_UNQUERIED)
    return v && run->start[run->tree.parent[v]] == AB_UNQUERIED
               ? "it and its parent are both unqueried"
               : NULL;
  if (start < 0 || start + run->slots[v] > run->boxes * run->box)
    return "its job lies outside the horizon";
  return is_heavy(run, v) && start % run->box ? "its heavy job starts inside a box" : NULL;
}

static const char *box_fault(const ab_dp_run *run, int64_t box, int64_t *load, int *vertex) {
  for (int v = run->tree.n - 1; v >= 0; v--) {
    const int64_t own = slots_in_box(run, v, run->start[v], box);
    *vertex = v;
    load[v] = own;
    AB_EACH_CHILD (&run->tree, v, child) {
      if (own + load[child] > run->box)
        return "a child's load does not fit beside its job";
      load[v] += shows_children(run, v, run->start[v], box) ? load[child] : 0;
    }
    if (load[v] > run->box)
      return "the jobs visible from it overfill a box";
  }
  return NULL;
}

ab_status ab_schedule_fault(const ab_dp_run *run, const char **fault, int *vertex) {
  const int n = run->tree.n;
  for (*vertex = 0; *vertex < n; ++*vertex)
    if ((*fault = job_fault(run, *vertex)))
      return AB_OK;
  ab_pool scratch = {0};
  int64_t *load = AB_NEW(&scratch, int64_t, n);
  int64_t *boxes = AB_NEW(&scratch, int64_t, 4 * (int64_t)n + 1);
  if (scratch.failed)
    return ab_pool_finish(&scratch, AB_NO_MEMORY);
  /* A box is like the one before it unless a job begins or ends in either. */
  int count = 1;
  for (int v = 0; v < n; v++)
    for (int corner = 0; corner < 4 && run->start[v] != AB_UNQUERIED; corner++)
      boxes[count++] = (run->start[v] + corner / 2 * run->slots[v]) / run->box + corner % 2;
  count = ab_sort_unique(boxes, count);
  for (int i = 0; i < count && !*fault; i++)
    *fault = box_fault(run, boxes[i], load, vertex);
  return ab_pool_finish(&scratch, AB_OK);
}

/* A load vector has a byte for each box. No byte passes 127, so they add without carries. */
#define TOP_BITS 0x8080808080808080ULL
typedef AB_LIST(uint64_t) vectors;

typedef struct {
  ab_pool pool;
  const ab_dp_run *run;
  uint64_t full;
  vectors *queried, *any; /* what each subtree can show, with its top queried and either way */
  vectors sums, next;
  int64_t steps;
} search;

static bool is_within(uint64_t a, uint64_t b) {
  return (((b | TOP_BITS) - a) & TOP_BITS) == TOP_BITS;
}

/* A vector that loads every box at least as much as another is of no use. */
static void offer(search *s, vectors *set, uint64_t vector) {
  int kept = 0;
  s->steps += 1 + set->count;
  for (int i = 0; i < set->count; i++)
    if (is_within(set->at[i], vector))
      return;
  for (int i = 0; i < set->count; i++)
    if (!is_within(vector, set->at[i]))
      set->at[kept++] = set->at[i];
  set->count = kept;
  (void)AB_PUSH(&s->pool, *set, vector);
}

static void try_start(search *s, int v, int64_t start) {
  uint64_t job = 0;
  uint64_t shown = 0;
  for (int box = 0; box < s->run->boxes; box++) {
    job |= (uint64_t)slots_in_box(s->run, v, start, box) << 8 * box;
    shown |= shows_children(s->run, v, start, box) ? 0xffULL << 8 * box : 0;
  }
  s->sums.count = 0;
  offer(s, &s->sums, job);
  AB_EACH_CHILD (&s->run->tree, v, child) {
    const vectors below = (start == AB_UNQUERIED ? s->queried : s->any)[child];
    const vectors before = s->sums;
    s->sums = s->next;
    s->sums.count = 0;
    s->next = before;
    for (int i = 0; i < below.count && s->steps < SEARCH_STEPS; i++)
      for (int j = 0; j < before.count && is_within(below.at[i] + job, s->full); j++)
        if (s->steps++, is_within(before.at[j] + (below.at[i] & shown), s->full))
          offer(s, &s->sums, before.at[j] + (below.at[i] & shown));
  }
  for (int i = 0; i < s->sums.count; i++) {
    offer(s, &s->any[v], s->sums.at[i]);
    if (start != AB_UNQUERIED)
      offer(s, &s->queried[v], s->sums.at[i]);
  }
}

ab_status ab_search_all_starts(const ab_dp_run *run, bool *found) {
  if (run->boxes > SEARCHED_BOXES || run->box > SEARCHED_BOX)
    return AB_LIMIT;
  search s = {.run = run, .full = (uint64_t)run->box * (TOP_BITS >> 7)};
  s.queried = AB_NEW(&s.pool, vectors, run->tree.n);
  s.any = AB_NEW(&s.pool, vectors, run->tree.n);
  for (int v = run->tree.n - 1; v >= 0 && !s.pool.failed && s.steps < SEARCH_STEPS; v--) {
    try_start(&s, v, AB_UNQUERIED);
    for (int64_t start = 0; start + run->slots[v] <= run->boxes * run->box;
         start += is_heavy(run, v) ? run->box : 1)
      try_start(&s, v, start);
  }
  *found = !s.pool.failed && s.any[0].count;
  return ab_pool_finish(&s.pool, s.pool.failed             ? AB_NO_MEMORY
                                 : s.steps >= SEARCH_STEPS ? AB_LIMIT
                                                           : AB_OK);
}

/* The latest time at which a search of `set` can begin by querying v; negative if there is none. */
static int64_t latest_with(const ab_dp_run *run, const int64_t *latest, unsigned set, int v) {
  int64_t end = run->boxes * run->box;
  AB_EACH_NEIGHBOUR (&run->tree, v, u) {
    const int lower = AB_MAX(u, v);
    const unsigned below = ((1U << run->tree.size[lower]) - 1) << lower;
    end = AB_MIN(end, latest[set & (u > v ? below : ~below)]);
  }
  const int64_t start = end - run->slots[v];
  return start < 0 ? -1 : is_heavy(run, v) ? start - start % run->box : start;
}

ab_status ab_search_back_to_back(const ab_dp_run *run, bool *found) {
  const int n = run->tree.n;
  if (n > STRATEGY_VERTICES)
    return AB_LIMIT;
  int64_t latest[1 << STRATEGY_VERTICES] = {0};
  for (unsigned set = 0; set < 1U << n; set++) {
    int tops = 0;
    for (int v = 0; v < n; v++)
      tops += set >> v & 1 && (!v || !(set >> run->tree.parent[v] & 1));
    latest[set] = set & (set - 1) ? -1 : run->boxes * run->box;
    for (int v = 0; v < n && tops == 1 && set & (set - 1); v++) {
      const int64_t start = set >> v & 1 ? latest_with(run, latest, set, v) : -1;
      latest[set] = AB_MAX(latest[set], start);
    }
  }
  *found = latest[(1U << n) - 1] >= 0;
  return AB_OK;
}
