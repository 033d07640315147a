/* For a query left of the balance point the right side is the worse one, and beyond it the left.
 * The balance point moves monotonically, so both minima are over sliding windows. */
#include "solver/path/full_table.h"

/* The positions that may yet be a window's minimum, best first. */
typedef struct {
  uint16_t *head, *tail;
} window;

static int64_t cell(int start, int end) {
  return (int64_t)end * (end + 1) / 2 + start;
}

bool ab_full_table_fits(int count, size_t memory) {
  return count < UINT16_MAX && (size_t)cell(0, count + 1) * 12 < memory;
}

static ab_cost via_left(const ab_cost *table, const ab_cost *weight, int start, int query) {
  return weight[query] + table[cell(start, query)];
}

static ab_cost via_right(const ab_cost *table, const ab_cost *weight, int query, int end) {
  return weight[query] + table[cell(query + 1, end)];
}

static void fill_column(ab_cost *table, ab_row row, int end, window *rows, window right) {
  const ab_cost *weight = row.weight;
  int balance = end - 1; /* the first query whose left side is at least as hard as its right */
  for (int start = end - 1; start >= 0; start--) {
    window *left = &rows[start];
    while (left->tail > left->head && via_left(table, weight, start, left->tail[-1]) >=
                                          via_left(table, weight, start, end - 1))
      left->tail--;
    *left->tail++ = (uint16_t)(end - 1);
    while (right.tail > right.head &&
           via_right(table, weight, right.tail[-1], end) >= via_right(table, weight, start, end))
      right.tail--;
    *right.tail++ = (uint16_t)start;
    while (balance > start && table[cell(start, balance - 1)] >= table[cell(balance, end)])
      balance--;
    while (*left->head < balance)
      left->head++;
    while (right.tail > right.head && *right.head >= balance)
      right.head++;
    ab_cost best = via_left(table, weight, start, *left->head);
    if (right.tail > right.head)
      best = AB_MIN(best, via_right(table, weight, *right.head, end));
    table[cell(start, end)] = start + 1 == end ? row.alone[start] : best;
  }
}

ab_status ab_full_table_create(ab_pool *pool, ab_row row, ab_budget *budget, const ab_cost **table,
                               ab_cost *cost) {
  const int count = row.count;
  ab_cost *cells = AB_NEW(pool, ab_cost, cell(0, count + 1));
  uint16_t *room = AB_NEW(pool, uint16_t, cell(count, count));
  window *rows = AB_NEW(pool, window, count);
  if (!cells || !room || !rows)
    return AB_NO_MEMORY;
  for (int start = 0; start < count; room += count - start++)
    rows[start] = (window){room, room};
  for (int end = 1; end <= count; end++) {
    if (!ab_budget_spend(budget, 30LL * end))
      return AB_OK;
    fill_column(cells, row, end, rows, (window){room, room});
  }
  *table = cells;
  *cost = cells[cell(0, count)];
  return AB_OK;
}

int ab_full_table_query(const ab_cost *table, const ab_cost *weight, int start, int end) {
  const ab_cost optimum = table[cell(start, end)];
  const int middle = (start + end - 1) / 2;
  /* Looking outward from the middle prefers a shallow search among equally good ones. */
  for (int step = 0;; step++) {
    const int query = step % 2 ? middle + (step + 1) / 2 : middle - step / 2;
    if (query >= start && query < end && via_left(table, weight, start, query) <= optimum &&
        via_right(table, weight, query, end) <= optimum)
      return query;
  }
}
