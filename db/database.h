/* A connection to the history, and running SQL with bound values. */
#ifndef AB_DB_DATABASE_H
#define AB_DB_DATABASE_H

#include "core/pool.h"

#include <sqlite3.h>

typedef struct {
  sqlite3 *handle;
  const char *path;
  ab_error *error; /* takes the message of every failure */
} ab_db;

void ab_db_close(ab_db *db);

typedef struct {
  int type; /* SQLITE_INTEGER, SQLITE_FLOAT, SQLITE_TEXT or SQLITE_NULL; 0 ends a list */
  int64_t integer;
  double real;
  const char *text;
} ab_value;

#define AB_INT(value) ((ab_value){SQLITE_INTEGER, .integer = (value)})
#define AB_REAL(value) ((ab_value){SQLITE_FLOAT, .real = (value)})
#define AB_TEXT(value) ((ab_value){SQLITE_TEXT, .text = (value)}) /* NULL binds NULL */
#define AB_NULL ((ab_value){.type = SQLITE_NULL})
#define AB_VALUES(...) ((const ab_value[]){__VA_ARGS__, {0}})

/* AB_OK for a code of success, else the message and status for the failure. */
ab_status ab_db_status(const ab_db *db, int code);

/* Runs one or more statements; each takes as many of the values as it has parameters. */
ab_status ab_db_execute(ab_db *db, const char *sql, const ab_value *values);

ab_status ab_db_prepare(ab_db *db, const char *sql, const ab_value *values,
                        sqlite3_stmt **statement);

ab_status ab_db_bind(ab_db *db, sqlite3_stmt *statement, const ab_value *values);

/* Binds, runs to the end and resets. */
ab_status ab_db_step(ab_db *db, sqlite3_stmt *statement, const ab_value *values);

/* The first column of the first row, or 0. */
ab_status ab_db_integer(ab_db *db, const char *sql, const ab_value *values, int64_t *integer);

/* Ends the transaction that "BEGIN IMMEDIATE" began: commits if `status` is AB_OK, else rolls back.
 */
ab_status ab_db_end(ab_db *db, ab_status status);

/* Seconds since 1970. */
double ab_db_now(void);

#endif
