/* The result of a query, as text. */
#ifndef AB_DB_ROWS_H
#define AB_DB_ROWS_H

#include "db/database.h"

typedef struct {
  const char *text; /* NULL for NULL */
  bool is_number;
} ab_field;

typedef struct {
  int width, count;
  const char **names;
  AB_LIST(ab_field) fields;
} ab_rows;

/* Reads up to `limit` more rows of a statement. `more` says whether it has not yet ended. */
ab_status ab_rows_fetch(ab_pool *pool, ab_db *db, sqlite3_stmt *statement, int limit, ab_rows *rows,
                        bool *more);

ab_status ab_rows_query(ab_pool *pool, ab_db *db, const char *sql, const ab_value *values,
                        ab_rows *rows);

static inline ab_field ab_rows_field(const ab_rows *rows, int row, int column) {
  return rows->fields.at[(int64_t)row * rows->width + column];
}

bool ab_rows_has(const ab_rows *rows, const char *column);

/* By the name of a column, which must exist. NULL reads as "" and 0. */
const char *ab_rows_text(const ab_rows *rows, int row, const char *column);
double ab_rows_real(const ab_rows *rows, int row, const char *column);
int64_t ab_rows_integer(const ab_rows *rows, int row, const char *column);

#endif
