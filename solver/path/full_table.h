/* The optimum of every interval of a row, in O(n^2) time and memory whatever the weights. */
#ifndef AB_SOLVER_PATH_FULL_TABLE_H
#define AB_SOLVER_PATH_FULL_TABLE_H

#include "core/pool.h"
#include "solver/path/interval.h"

bool ab_full_table_fits(int count, size_t memory);

/* Sets the table and the optimum of the whole row, unless the budget ends first. */
ab_status ab_full_table_create(ab_pool *pool, ab_row row, ab_budget *budget, const ab_cost **table,
                               ab_cost *cost);

/* An optimal first query for [start, end). */
int ab_full_table_query(const ab_cost *table, const ab_cost *weight, int start, int end);

#endif
