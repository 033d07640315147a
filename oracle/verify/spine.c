/* Rule 2, a spine. For a path with the vertices beside it: how far each budget reaches along the
 * path. */
#include "verify.h"

/* For one budget and each gap between positions: the furthest gaps on either side that it covers.
 */
typedef struct {
  int back, forth;
} reach;

typedef struct {
  const int *length; /* of a query to each position, in slots */
  const int *alone;  /* what a position still needs when it is the last one left */
  int count;
} row;

/* A query to v joins what the rest of the budget covers on its two sides. */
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
    now[from].forth = AV_MAX(now[from].forth, to);
    now[to].back = AV_MIN(now[to].back, from);
  }
  for (int i = 1, j = r.count - 1; i <= r.count; i++, j--) {
    now[i].forth = AV_MAX(now[i].forth, now[i - 1].forth);
    now[j].back = AV_MIN(now[j].back, now[j + 1].back);
  }
}

/* What a row of positive lengths needs. The table keeps only the budgets that can still be read. */
static int measure_row(av_checker *c, row r, int horizon) {
  int rows = 1;
  for (int v = 0; v < r.count; v++)
    rows = r.length[v] <= horizon ? AV_MAX(rows, r.length[v] + 1) : rows;
  const int64_t cells = (int64_t)rows * (r.count + 1);
  int room = 0;
  reach *table = av_grow(c, NULL, &room, cells, sizeof(reach));
  /* Neighbouring positions read different rows, so a large table misses the cache. */
  const int64_t steps_a_cell = cells > 4 << 20 ? 40 : 6;
  int needed = 0;
  for (; needed <= horizon; needed++) {
    av_spend(c, steps_a_cell * r.count + 10);
    fill(r, table, rows, needed);
    if (table[(size_t)(needed % rows) * ((size_t)r.count + 1)].forth == r.count)
      break;
  }
  av_free(c, table);
  return needed;
}

int av_measure_spine(av_checker *c, const av_tree *tree, const av_proof *proof) {
  const int *path = proof->numbers.at;
  const int count = proof->numbers.count;
  int *length = AV_NEW(c, int, count);
  int *alone = AV_NEW(c, int, count);
  for (int i = 1; i < count; i++)
    if (!av_are_adjacent(tree, path[i - 1], path[i]))
      av_reject(c, AV_FALSE, "the proof fails: its vertices are not a path");
  for (int i = 0; i < count; i++) {
    const av_cost beside = av_neighbour_weight(c, tree, path[i]) -
                           (i ? tree->weight[path[i - 1]] : 0) -
                           (i + 1 < count ? tree->weight[path[i + 1]] : 0);
    length[i] = av_slots(proof, tree->weight[path[i]]);
    alone[i] = AV_MIN(length[i], av_slots(proof, beside));
  }
  /* Free queries come first, and cut the path into rows. */
  int slots = 0;
  for (int first = 0, end = 0; first < count; first = end + 1) {
    for (end = first; end < count && length[end];)
      end++;
    const int needed =
        measure_row(c, (row){length + first, alone + first, end - first}, proof->horizon);
    slots = AV_MAX(slots, needed);
  }
  return slots;
}
