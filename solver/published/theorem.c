#include "solver/published/published.h"

#include "solver/qptas/prefix.h"
#include "solver/qptas/theorem.h"
#include "solver/star_reduction.h"

#include <math.h>
#include <stdlib.h>

/* The loops bound where a job starts, and nothing bounds where it ends. */
static int64_t last_start(ab_grid grid, int64_t length, bool heavy) {
  (void)length;
  return (grid.boxes - heavy) * grid.box;
}

/* The test reads the children's loads from a vector that has just been zeroed. */
static bool admits_child(ab_grid grid, ab_loads child, ab_loads job) {
  (void)child;
  return ab_loads_fit((ab_loads){NULL, 0}, job, grid.box);
}

ab_box_rules ab_published_box_rules(unsigned literal) {
  ab_box_rules rules = ab_repaired_box_rules();
  if (literal & AB_LITERAL_HORIZON)
    rules.last_start = last_start;
  if (literal & AB_LITERAL_CHILD_LOAD)
    rules.admits_child = admits_child;
  return rules;
}

typedef struct {
  int64_t first_box, end_box;
  int vertex;
} sort_key;

static int compare_keys(const void *left, const void *right) {
  const sort_key *a = left;
  const sort_key *b = right;
  if (a->first_box != b->first_box)
    return a->first_box < b->first_box ? -1 : 1;
  if (a->end_box != b->end_box)
    return a->end_box < b->end_box ? -1 : 1;
  return a->vertex - b->vertex;
}

ab_status ab_published_sequences(ab_pool *pool, const ab_box_problem *rounded, const int64_t *start,
                                 ab_sequences *sequences) {
  const ab_tree *tree = rounded->tree;
  const int64_t box = rounded->grid.box;
  ab_pool scratch = {0};
  sort_key *keys = AB_NEW(&scratch, sort_key, tree->n);
  if (!keys)
    return AB_NO_MEMORY;
  int count = 0;
  for (int u = 0; u < tree->n; u++)
    if (start[u] != AB_UNQUERIED)
      keys[count++] = (sort_key){start[u] / box, ab_ceil_div(start[u] + rounded->slots[u], box), u};
  qsort(keys, (size_t)count, sizeof *keys, compare_keys);
  ab_sequence_items items = {0};
  for (int i = 0; i < count; i++) {
    const int u = keys[i].vertex;
    const int64_t hidden_before = (start[u] + rounded->slots[u]) / box * box + box;
    for (int v = u; v != AB_NONE; v = tree->parent[v]) {
      if (v != u && start[v] != AB_UNQUERIED && start[v] < hidden_before)
        break;
      if (!AB_PUSH(&scratch, items, (ab_sequence_item){v, u}))
        return ab_pool_finish(&scratch, AB_NO_MEMORY);
    }
  }
  return ab_pool_finish(&scratch, ab_sequences_collect(pool, tree->n, &items, sequences));
}

/* c = 168 / eps, L = c^2 log2 n, and c n slots to the heaviest weight. */
static ab_status published_parameters(const ab_parameters *parameters, int n, ab_trace *trace) {
  if (!parameters->c && !parameters->eps.num)
    return AB_BAD_INPUT;
  const int64_t c = parameters->c
                        ? parameters->c
                        : ab_ceil_div((ab_wide)168 * parameters->eps.den, parameters->eps.num);
  AB_TRY(ab_theorem_require_size(c, 1, n));
  trace->c = c;
  trace->boxes = parameters->boxes ? parameters->boxes : (int64_t)ceil((double)(c * c) * log2(n));
  trace->grid = c * n;
  trace->guaranteed = !parameters->c && !parameters->boxes;
  return ab_theorem_require_size(c, trace->boxes, n);
}

static ab_status build_sequences(const ab_problem *problem, const ab_tree *reduced,
                                 ab_solution *solution) {
  const unsigned literal = problem->parameters.literal;
  ab_trace *trace = &solution->trace;
  ab_box_problem rounded;
  int64_t *start = NULL;
  AB_TRY(ab_theorem_schedule(problem, reduced, ab_published_box_rules(literal), solution, &rounded,
                             &start));
  if (literal & AB_LITERAL_VISIBILITY) {
    AB_TRY(ab_published_sequences(problem->pool, &rounded, start, &trace->plain));
  } else {
    AB_TRY(ab_schedule_to_order(&rounded, start, solution->order));
    AB_TRY(ab_order_to_sequences(problem->pool, reduced, solution->order, &trace->plain));
  }
  return ab_prefix_extend(problem->pool, reduced, trace);
}

ab_status ab_solve_published_theorem(const ab_problem *problem, ab_solution *solution) {
  const unsigned literal = problem->parameters.literal;
  ab_trace *trace = &solution->trace;
  ab_tree reduced;
  AB_TRY(ab_reduction_begin(problem, solution, &reduced));
  AB_TRY((literal & AB_LITERAL_GRID ? published_parameters : ab_theorem_parameters)(
      &problem->parameters, reduced.n, trace));
  if (trace->heaviest) {
    AB_TRY(build_sequences(problem, &reduced, solution));
    int *search_tree = AB_NEW(problem->pool, int, reduced.n);
    if (!search_tree)
      return AB_NO_MEMORY;
    const ab_status status = ab_sequences_to_search_tree(&reduced, &trace->extended, search_tree);
    /* If S+ gets stuck it is returned as it is, for the simulator to show where. */
    if (status == AB_BAD_INPUT) {
      solution->order = NULL;
      solution->sequences = trace->extended;
      return AB_OK;
    }
    AB_TRY(status);
    AB_TRY(ab_search_tree_to_order(reduced.n, search_tree, solution->order));
  }
  return literal & AB_LITERAL_NO_LIFT ? AB_OK : ab_reduction_lift(problem, solution);
}
