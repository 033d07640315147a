#include "oracle/profile/table.h"

#include <string.h>

int16_t *ab_table_add(ab_pool *pool, ab_table *table, const int16_t *cells, int length) {
  if (!AB_RESERVE(pool, table->cells, table->length + AB_STRIP))
    return NULL;
  int16_t *row = ab_table_row(table, table->rows++);
  const int copied = AB_MIN(length, table->length);
  table->cells.count += table->length;
  if (copied)
    memcpy(row, cells, (size_t)copied * sizeof *row);
  memset(row + copied, 0, (size_t)(table->length + AB_STRIP - copied) * sizeof *row);
  return row;
}

int ab_row_top(const int16_t *row, int length) {
  int low = 0;
  for (int high = length - 1; low < high;) {
    const int middle = (low + high) / 2;
    if (row[middle])
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static bool exceeds_in_strip(const int16_t *a, const int16_t *b) {
  int16_t signs = 0;
  for (int t = 0; t < AB_STRIP; t++)
    signs = (int16_t)(signs | (b[t] - a[t]));
  return signs < 0;
}

static bool lies_below(const int16_t *a, const int16_t *b, int length) {
  while (length && !exceeds_in_strip(a + length - AB_STRIP, b + length - AB_STRIP))
    length -= AB_STRIP;
  return !length;
}

static int total_of(const int16_t *row, int length) {
  int total = 0;
  for (const int16_t *strip = row; strip < row + length; strip += AB_STRIP)
    for (int t = 0; t < AB_STRIP; t++)
      total += strip[t];
  return total;
}

/* Of two different rows with one total, the one that is less where they first differ goes first. */
static bool belongs_before(const int16_t *a, const int16_t *b) {
  int t = 0;
  while (a[t] == b[t])
    t++;
  return a[t] < b[t];
}

int64_t ab_table_prune(ab_pool *pool, const ab_table *table, ab_table_pruner *pruner) {
  const int length = table->length;
  int64_t work = 40 + (int64_t)table->rows * (60 + length / 2);
  pruner->picks.count = 0;
  if (!AB_RESERVE(pool, pruner->by_total, table->rows) ||
      !AB_RESERVE(pool, pruner->picks, table->rows))
    return work;
  ab_keyed *sorted = pruner->by_total.at;
  ab_table_pick *picks = pruner->picks.at;
  for (int r = 0; r < table->rows; r++)
    sorted[r] = (ab_keyed){total_of(ab_table_row(table, r), length), r};
  ab_sort_keyed(sorted, table->rows);
  for (int i = 0, first_tied = 0; i < table->rows; i++) {
    const int16_t *row = ab_table_row(table, sorted[i].item);
    ab_table_pick pick = {.row = sorted[i].item};
    int at = pruner->picks.count;
    first_tied = i && sorted[i].key == sorted[i - 1].key ? first_tied : at;
    for (int s = 0; s < AB_STRIP; s++)
      pick.samples[s] = row[s * (length / AB_STRIP)];
    int left = at;
    while (left && (exceeds_in_strip(picks[left - 1].samples, pick.samples) ||
                    !lies_below(ab_table_row(table, picks[left - 1].row), row, length)))
      left--;
    work += 2LL * (at - left);
    if (left)
      continue;
    for (; at > first_tied && belongs_before(row, ab_table_row(table, picks[at - 1].row)); at--)
      picks[at] = picks[at - 1];
    picks[at] = pick;
    pruner->picks.count++;
  }
  return work;
}
