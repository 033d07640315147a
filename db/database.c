#include "db/database.h"

#include <string.h>
#include <time.h>

double ab_db_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

ab_status ab_db_status(const ab_db *db, int code) {
  if (code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE)
    return AB_OK;
  if (code == SQLITE_NOMEM)
    return AB_NO_MEMORY;
  const int cause =
      code == SQLITE_IOERR || code == SQLITE_CANTOPEN ? sqlite3_system_errno(db->handle) : 0;
  return AB_FAIL(db->error, AB_IO_ERROR, "%s: %s%s%s", db->path, sqlite3_errmsg(db->handle),
                 cause ? ": " : "", cause ? strerror(cause) : "");
}

static int bind_values(sqlite3_stmt *statement, const ab_value *values) {
  const int count = sqlite3_bind_parameter_count(statement);
  int code = SQLITE_OK;
  for (int i = 0; i < count && values && values[i].type && code == SQLITE_OK; i++)
    code = values[i].type == SQLITE_INTEGER
               ? sqlite3_bind_int64(statement, i + 1, values[i].integer)
           : values[i].type == SQLITE_FLOAT
               ? sqlite3_bind_double(statement, i + 1, values[i].real)
               : sqlite3_bind_text(statement, i + 1, values[i].text, -1, SQLITE_STATIC);
  return code;
}

ab_status ab_db_bind(ab_db *db, sqlite3_stmt *statement, const ab_value *values) {
  return ab_db_status(db, bind_values(statement, values));
}

ab_status ab_db_prepare(ab_db *db, const char *sql, const ab_value *values,
                        sqlite3_stmt **statement) {
  AB_TRY(ab_db_status(db, sqlite3_prepare_v2(db->handle, sql, -1, statement, NULL)));
  return ab_db_bind(db, *statement, values);
}

ab_status ab_db_step(ab_db *db, sqlite3_stmt *statement, const ab_value *values) {
  int code = bind_values(statement, values);
  while (code == SQLITE_OK || code == SQLITE_ROW)
    code = sqlite3_step(statement);
  const ab_status status = ab_db_status(db, code);
  sqlite3_reset(statement);
  return status;
}

ab_status ab_db_execute(ab_db *db, const char *sql, const ab_value *values) {
  ab_status status = AB_OK;
  while (*sql && status == AB_OK) {
    sqlite3_stmt *statement = NULL;
    status = ab_db_status(db, sqlite3_prepare_v2(db->handle, sql, -1, &statement, &sql));
    if (statement)
      status = ab_db_step(db, statement, values);
    sqlite3_finalize(statement);
  }
  return status;
}

ab_status ab_db_integer(ab_db *db, const char *sql, const ab_value *values, int64_t *integer) {
  sqlite3_stmt *statement = NULL;
  ab_status status = ab_db_prepare(db, sql, values, &statement);
  if (status == AB_OK)
    status = ab_db_status(db, sqlite3_step(statement));
  *integer = status == AB_OK ? sqlite3_column_int64(statement, 0) : 0;
  sqlite3_finalize(statement);
  return status;
}

ab_status ab_db_end(ab_db *db, ab_status status) {
  if (status == AB_OK)
    status = ab_db_execute(db, "COMMIT", NULL);
  if (status != AB_OK)
    sqlite3_exec(db->handle, "ROLLBACK", NULL, NULL, NULL);
  return status;
}

void ab_db_close(ab_db *db) {
  sqlite3_close_v2(db->handle);
  db->handle = NULL;
}
