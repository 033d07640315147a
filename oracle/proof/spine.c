/* The rule for a path with the vertices beside it: how far each budget reaches along the path. */
#include "oracle/proof/rules.h"

/* For one budget and each gap between positions: the furthest gaps on either side that it covers.
 */
typedef struct {
  int back, forth;
} reach;

typedef struct {
  const int *length, *alone;
  int count;
} row;

static void fill(row r, reach *table, int rows, int budget) {
  const size_t stride = (size_t)r.count + 1;
  const int own = budget % rows;
  reach *now = table + (size_t)own * stride;
  for (int i = 0; i <= r.count; i++)
    now[i] =
        (reach){i - (i && r.alone[i - 1] <= budget), i + (i < r.count && r.alone[i] <= budget)};
  for (int v = 0; v < r.count; v++) {
    if (r.length[v] > budget)
      continue;
    const int earlier = own - r.length[v] + (own < r.length[v] ? rows : 0);
    const reach *rest = table + (size_t)earlier * stride;
    const int from = rest[v].back;
    const int to = rest[v + 1].forth;
    now[from].forth = AB_MAX(now[from].forth, to);
    now[to].back = AB_MIN(now[to].back, from);
  }
  for (int i = 1, j = r.count - 1; i <= r.count; i++, j--) {
    now[i].forth = AB_MAX(now[i].forth, now[i - 1].forth);
    now[j].back = AB_MIN(now[j].back, now[j + 1].back);
  }
}

/* Raises `*slots` to what a row of positive lengths needs. */
static ab_status measure_row(row r, int horizon, ab_budget *budget, int *slots) {
  int rows = 1;
  for (int v = 0; v < r.count; v++)
    rows = r.length[v] <= horizon ? AB_MAX(rows, r.length[v] + 1) : rows;
  ab_pool scratch = {.byte_limit = ab_budget_memory(budget)};
  reach *table = ab_pool_resize(&scratch, NULL, (int64_t)rows * (r.count + 1), sizeof(reach));
  if (!table)
    return scratch.over_limit ? AB_LIMIT : AB_NO_MEMORY;
  /* Neighbouring positions read different rows, so a large table misses the cache. */
  const int64_t step = scratch.bytes > (size_t)32 << 20 ? 40 : 6;
  int needed = 0;
  for (; needed <= horizon; needed++) {
    if (!ab_budget_spend(budget, step * r.count + 10))
      return ab_pool_finish(&scratch, AB_LIMIT);
    fill(r, table, rows, needed);
    if (table[(size_t)(needed % rows) * ((size_t)r.count + 1)].forth == r.count)
      break;
  }
  *slots = AB_MAX(*slots, needed);
  return ab_pool_finish(&scratch, AB_OK);
}

ab_status ab_measure_spine(const ab_tree *tree, const ab_proof *proof, ab_budget *budget,
                           int *slots, const char **fault) {
  const int *path = proof->numbers.at;
  const int count = proof->numbers.count;
  for (int i = 1; i < count; i++)
    if (!ab_are_adjacent(tree, path[i - 1], path[i])) {
      *fault = "its vertices are not a path";
      return AB_OK;
    }
  ab_pool scratch = {0};
  int *length = AB_NEW(&scratch, int, count);
  int *alone = AB_NEW(&scratch, int, count);
  ab_status status = scratch.failed ? AB_NO_MEMORY : AB_OK;
  for (int i = 0; i < count && status == AB_OK; i++) {
    const ab_cost beside = ab_tree_neighbour_sum(tree, path[i]) -
                           (i ? tree->weight[path[i - 1]] : 0) -
                           (i + 1 < count ? tree->weight[path[i + 1]] : 0);
    length[i] = ab_proof_slots(proof, tree->weight[path[i]]);
    alone[i] = AB_MIN(length[i], ab_proof_slots(proof, beside));
  }
  /* Free queries come first, and cut the path into rows. */
  *slots = 0;
  for (int first = 0, end = 0; first < count && status == AB_OK; first = end + 1) {
    for (end = first; end < count && length[end];)
      end++;
    status = measure_row((row){length + first, alone + first, end - first}, proof->horizon, budget,
                         slots);
  }
  return ab_pool_finish(&scratch, status);
}
