#include "solver/qptas/record.h"

#include "solver/qptas/starts.h"

ab_status ab_record_run(const ab_problem *problem, const ab_box_problem *rounded,
                        const int64_t *start, ab_cost bound, ab_trace *trace) {
  /* With cut fronts, "infeasible" claims nothing. */
  if (!problem->parameters.shows_working || (rounded->cap && !start))
    return AB_OK;
  ab_pool *pool = problem->pool;
  const int n = rounded->tree->n;
  const ab_dp_run run = {.tree = *rounded->tree,
                         .slots = AB_COPY(pool, int64_t, rounded->slots, n),
                         .heavy = rounded->heavy ? AB_COPY(pool, bool, rounded->heavy, n) : NULL,
                         .boxes = rounded->grid.boxes,
                         .box = rounded->grid.box,
                         .start = start ? AB_COPY(pool, int64_t, start, n) : NULL,
                         .every_start = bound || !ab_starts_are_events(rounded),
                         .bound = bound};
  return !pool->failed && AB_PUSH(pool, trace->runs, run) ? AB_OK : AB_NO_MEMORY;
}
