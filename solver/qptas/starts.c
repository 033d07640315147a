#include "solver/qptas/starts.h"

#include "core/intern.h"

enum { EVENT_VERTEX_LIMIT = 20 };

static bool is_heavy(const ab_box_problem *problem, int v) {
  return problem->heavy && problem->heavy[v];
}

static int64_t align(const ab_box_problem *problem, int v, int64_t time) {
  const int64_t box = problem->grid.box;
  return is_heavy(problem, v) ? (time + box - 1) / box * box : time;
}

bool ab_starts_are_events(const ab_box_problem *problem) {
  const int n = problem->tree->n;
  return n <= EVENT_VERTEX_LIMIT &&
         ((int64_t)1 << n) / 4 <= problem->grid.boxes * problem->grid.box;
}

ab_status ab_starts_prepare(ab_pool *pool, const ab_box_problem *problem, ab_budget *budget,
                            ab_starts *starts) {
  const int n = problem->tree->n;
  const int64_t horizon = problem->grid.boxes * problem->grid.box;
  *starts = (ab_starts){.problem = problem};
  if (!ab_starts_are_events(problem))
    return AB_OK;
  ab_intern seen = {.keys.pool = pool};
  if (!AB_PUSH(pool, starts->events, (ab_event){0, 0}))
    return AB_NO_MEMORY;
  for (int i = 0; i < starts->events.count; i++) {
    if (!ab_budget_spend(budget, 30LL * n))
      return AB_LIMIT;
    for (int v = 0; v < n; v++) {
      const ab_event from = starts->events.at[i];
      const ab_event next = {align(problem, v, from.time) + problem->slots[v], from.jobs | 1 << v};
      if (next.jobs == from.jobs || next.time > horizon)
        continue;
      const int id = ab_intern_add(&seen, &next, sizeof next);
      if (id < 0 || (id + 1 == starts->events.count && !AB_PUSH(pool, starts->events, next)))
        return AB_NO_MEMORY;
    }
  }
  return AB_OK;
}

/* A job that stays inside one box does best at the start of it. */
static int64_t settle(const ab_box_problem *problem, int v, int64_t time) {
  const int64_t offset = time % problem->grid.box;
  return offset + problem->slots[v] <= problem->grid.box ? time - offset : time;
}

ab_status ab_starts_list(ab_pool *pool, ab_starts *starts, int v) {
  const ab_box_problem *problem = starts->problem;
  const bool heavy = is_heavy(problem, v);
  const int64_t box = problem->grid.box;
  const int64_t length = problem->slots[v];
  const int64_t last = length ? problem->rules.last_start(problem->grid, length, heavy) : 0;
  ab_longs *times = &starts->times;
  times->count = 0;
  for (int64_t time = 0; time <= last && !starts->events.count;) {
    if (!AB_PUSH(pool, *times, time))
      return AB_NO_MEMORY;
    time += heavy ? box : time % box ? 1 : AB_MAX(box - length + 1, 1);
  }
  if (!starts->events.count || last < 0)
    return AB_OK;
  if (!AB_RESERVE(pool, *times, starts->events.count + 1))
    return AB_NO_MEMORY;
  /* Rules that let a job pass the horizon offer a start that no event reaches. */
  if (last + length > problem->grid.boxes * box)
    times->at[times->count++] = last;
  for (int i = 0; i < starts->events.count; i++) {
    const int64_t time = align(problem, v, starts->events.at[i].time);
    if (!(starts->events.at[i].jobs >> v & 1) && time <= last)
      times->at[times->count++] = settle(problem, v, time);
  }
  times->count = ab_sort_unique(times->at, times->count);
  return AB_OK;
}
