/* Sets of dense profiles: G(t), the visible length above each height t. */
#ifndef AB_ORACLE_PROFILE_TABLE_H
#define AB_ORACLE_PROFILE_TABLE_H

#include "core/number.h"
#include "core/pool.h"

/* Rows are whole strips long, so that loops over a strip become vector instructions. */
enum { AB_STRIP = 16 };

/* Each row falls to zero, and ends with it. */
typedef struct {
  AB_LIST(int16_t) cells;
  int rows, length;
} ab_table;

typedef struct {
  int16_t samples[AB_STRIP];
  int row;
} ab_table_pick;

typedef struct {
  AB_LIST(ab_keyed) by_total;
  AB_LIST(ab_table_pick) picks;
} ab_table_pruner;

static inline int16_t *ab_table_row(const ab_table *table, int row) {
  return table->cells.at + (size_t)row * (size_t)table->length;
}

/* Empties the table, for profiles that are zero from `top` on. */
static inline void ab_table_reset(ab_table *table, int top) {
  table->cells.count = table->rows = 0;
  table->length = (top / AB_STRIP + 1) * AB_STRIP;
}

/* A new row that begins with the given cells and goes on with zeros, or NULL. A strip past its end
 * may be read and written. */
int16_t *ab_table_add(ab_pool *pool, ab_table *table, const int16_t *cells, int length);

/* The first height at which a row is zero. */
int ab_row_top(const int16_t *row, int length);

/* Picks the rows that no other lies below, in the order of the proof format. Returns the work. */
int64_t ab_table_prune(ab_pool *pool, const ab_table *table, ab_table_pruner *pruner);

#endif
