#include "core/number.h"

#include <stdlib.h>

enum { INSERTION_LIMIT = 24 };

static int compare_keyed(const void *left, const void *right) {
  const ab_keyed *a = left;
  const ab_keyed *b = right;
  return a->key != b->key ? (a->key > b->key) - (a->key < b->key) : a->item - b->item;
}

void ab_sort_keyed(ab_keyed *items, int count) {
  if (count > INSERTION_LIMIT) {
    qsort(items, (size_t)count, sizeof *items, compare_keyed);
    return;
  }
  for (int i = 1; i < count; i++) {
    const ab_keyed moving = items[i];
    int at = i;
    for (; at > 0 && compare_keyed(&items[at - 1], &moving) > 0; at--)
      items[at] = items[at - 1];
    items[at] = moving;
  }
}

static int compare_longs(const void *left, const void *right) {
  const int64_t a = *(const int64_t *)left;
  const int64_t b = *(const int64_t *)right;
  return (a > b) - (a < b);
}

int ab_sort_unique(int64_t *values, int count) {
  if (count < 2)
    return count;
  qsort(values, (size_t)count, sizeof *values, compare_longs);
  int kept = 1;
  for (int i = 1; i < count; i++)
    if (values[i] != values[kept - 1])
      values[kept++] = values[i];
  return kept;
}
