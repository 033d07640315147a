#include "db/rows.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static ab_field read_field(ab_pool *pool, sqlite3_stmt *statement, int column) {
  const int type = sqlite3_column_type(statement, column);
  const bool is_number =
      type == SQLITE_INTEGER ||
      (type == SQLITE_FLOAT && isfinite(sqlite3_column_double(statement, column)));
  const char *text = (const char *)sqlite3_column_text(statement, column);
  return (ab_field){text ? ab_pool_string(pool, text, strlen(text)) : NULL, is_number};
}

ab_status ab_rows_fetch(ab_pool *pool, ab_db *db, sqlite3_stmt *statement, int limit, ab_rows *rows,
                        bool *more) {
  *rows = (ab_rows){.width = sqlite3_column_count(statement)};
  rows->names = AB_NEW(pool, const char *, rows->width);
  for (int column = 0; rows->names && column < rows->width; column++) {
    const char *name = sqlite3_column_name(statement, column);
    rows->names[column] = name ? ab_pool_string(pool, name, strlen(name)) : "";
  }
  int code = SQLITE_ROW;
  for (; rows->count < limit && !pool->failed && (code = sqlite3_step(statement)) == SQLITE_ROW;
       rows->count++)
    for (int column = 0; column < rows->width; column++)
      (void)AB_PUSH(pool, rows->fields, read_field(pool, statement, column));
  *more = code == SQLITE_ROW;
  return pool->failed ? AB_NO_MEMORY : ab_db_status(db, code);
}

ab_status ab_rows_query(ab_pool *pool, ab_db *db, const char *sql, const ab_value *values,
                        ab_rows *rows) {
  sqlite3_stmt *statement = NULL;
  bool more = false;
  ab_status status = ab_db_prepare(db, sql, values, &statement);
  if (status == AB_OK)
    status = ab_rows_fetch(pool, db, statement, INT32_MAX, rows, &more);
  sqlite3_finalize(statement);
  return status;
}

static int find_column(const ab_rows *rows, const char *column) {
  int index = 0;
  while (index < rows->width && strcmp(rows->names[index], column))
    index++;
  return index;
}

bool ab_rows_has(const ab_rows *rows, const char *column) {
  return find_column(rows, column) < rows->width;
}

const char *ab_rows_text(const ab_rows *rows, int row, const char *column) {
  const int index = find_column(rows, column);
  assert(index < rows->width);
  const char *text = ab_rows_field(rows, row, index).text;
  return text ? text : "";
}

double ab_rows_real(const ab_rows *rows, int row, const char *column) {
  return strtod(ab_rows_text(rows, row, column), NULL);
}

int64_t ab_rows_integer(const ab_rows *rows, int row, const char *column) {
  return strtoll(ab_rows_text(rows, row, column), NULL, 10);
}
