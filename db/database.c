#include "db/database.h"

#include "core/text.h"
#include "db/migrations.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { APPLICATION_ID = 0x41726269 /* "Arbi" */, BUSY_MILLISECONDS = 120000 };

int ab_db_version(void) {
  int version = 0;
  while (ab_migrations[version])
    version++;
  return version;
}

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

ab_status ab_db_prepare(ab_db *db, const char *sql, const ab_value *values,
                        sqlite3_stmt **statement) {
  AB_TRY(ab_db_status(db, sqlite3_prepare_v2(db->handle, sql, -1, statement, NULL)));
  return ab_db_status(db, bind_values(*statement, values));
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

/* One statement reads all three, so that another process creating the schema is seen whole or not.
 */
static ab_status read_version(ab_db *db, int64_t *version) {
  AB_TRY(
      ab_db_integer(db,
                    "SELECT CASE WHEN application_id = ?1 AND user_version > 0 THEN user_version"
                    " WHEN application_id OR user_version OR EXISTS (SELECT 1 FROM sqlite_master)"
                    " THEN -1 ELSE 0 END FROM pragma_application_id, pragma_user_version",
                    AB_VALUES(AB_INT(APPLICATION_ID)), version));
  if (*version < 0)
    return AB_FAIL(db->error, AB_IO_ERROR, "%s: a database, but not an arbisect history", db->path);
  if (*version > ab_db_version())
    return AB_FAIL(db->error, AB_IO_ERROR,
                   "%s: written by a newer arbisect (schema version %lld; this one knows %d)",
                   db->path, (long long)*version, ab_db_version());
  return AB_OK;
}

static ab_status apply_migrations(ab_db *db) {
  int64_t version = 0;
  AB_TRY(read_version(db, &version));
  for (; version < ab_db_version(); version++)
    AB_TRY(ab_db_execute(db, ab_migrations[version], NULL));
  char stamp[100];
  ab_format_line(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %d",
                 APPLICATION_ID, ab_db_version());
  return ab_db_execute(db, stamp, NULL);
}

static ab_status migrate(ab_db *db) {
  AB_TRY(ab_db_execute(db, "BEGIN IMMEDIATE", NULL));
  return ab_db_end(db, apply_migrations(db));
}

/* SQLite's own handler backs off to 100 ms, which would leave a worker idle behind a short write.
 */
static int wait_briefly(void *context, int attempts) {
  (void)context;
  sqlite3_sleep(1);
  return attempts < BUSY_MILLISECONDS;
}

/* A URI, so that no file name is mistaken for ":memory:" or for options. */
static ab_status connect_to(ab_db *db, const char *options, int flags) {
  ab_pool scratch = {0};
  ab_text uri = {.pool = &scratch};
  ab_text_add(&uri, db->path[0] == '/' ? "file://" : "file:./");
  for (const char *at = db->path; *at; at++)
    ab_text_printf(&uri, strchr("%?#", *at) ? "%%%02x" : "%c", *at);
  ab_text_add(&uri, options);
  ab_db_close(db);
  const int code = scratch.failed
                       ? SQLITE_NOMEM
                       : sqlite3_open_v2(uri.bytes, &db->handle,
                                         flags | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX, NULL);
  AB_TRY(ab_pool_finish(&scratch, ab_db_status(db, code)));
  sqlite3_busy_handler(db->handle, wait_briefly, NULL);
  return AB_OK;
}

static ab_status open_for_writing(ab_db *db) {
  int64_t version = 0;
  AB_TRY(connect_to(db, "", SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE));
  if (sqlite3_db_readonly(db->handle, "main"))
    return AB_FAIL(db->error, AB_IO_ERROR, "%s: the history is read-only; name another with --db",
                   db->path);
  AB_TRY(read_version(db, &version));
  /* Changing the journal mode can report a busy database without calling the handler. */
  int code = SQLITE_BUSY;
  for (int attempt = 0; code == SQLITE_BUSY && attempt < 1000; attempt++)
    if ((code = sqlite3_exec(db->handle, "PRAGMA journal_mode = WAL", NULL, NULL, NULL)) ==
        SQLITE_BUSY)
      sqlite3_sleep(10);
  AB_TRY(ab_db_status(db, code));
  AB_TRY(ab_db_execute(db,
                       "PRAGMA synchronous = NORMAL; PRAGMA cache_size = -65536;"
                       "PRAGMA wal_autocheckpoint = 20000",
                       NULL));
  return version < ab_db_version() ? migrate(db) : AB_OK;
}

/* An older history is migrated in a private copy, so that reading never changes the file. */
static ab_status migrate_copy(ab_db *db) {
  sqlite3 *original = db->handle;
  int code = sqlite3_open("", &db->handle);
  sqlite3_backup *backup = code ? NULL : sqlite3_backup_init(db->handle, "main", original, "main");
  if (backup)
    sqlite3_backup_step(backup, -1);
  code = backup ? sqlite3_backup_finish(backup) : SQLITE_NOMEM;
  sqlite3_close(original);
  AB_TRY(ab_db_status(db, code));
  return migrate(db);
}

static bool has_log(const char *path) {
  char log[4200];
  struct stat about;
  ab_format_line(log, sizeof log, "%s-wal", path);
  return !stat(log, &about) && about.st_size;
}

static ab_status open_for_reading(ab_db *db) {
  int64_t version = 0;
  AB_TRY(connect_to(db, "", SQLITE_OPEN_READONLY));
  ab_status status = read_version(db, &version);
  /* Where the WAL files cannot be made, nobody can be writing either. */
  const int code = sqlite3_errcode(db->handle);
  if (status != AB_OK && (code == SQLITE_CANTOPEN || code == SQLITE_READONLY) &&
      !has_log(db->path)) {
    AB_TRY(connect_to(db, "?immutable=1", SQLITE_OPEN_READONLY));
    status = read_version(db, &version);
  }
  AB_TRY(status);
  return version < ab_db_version() ? migrate_copy(db) : AB_OK;
}

ab_status ab_db_open(ab_db *db, const char *path, ab_db_mode mode, ab_error *error) {
  *db = (ab_db){.path = path, .error = error};
  if (mode == AB_DB_READ && access(path, R_OK))
    return AB_FAIL(error, AB_IO_ERROR, "%s: cannot open: %s", path, strerror(errno));
  if (mode != AB_DB_EMPTY)
    return mode == AB_DB_READ ? open_for_reading(db) : open_for_writing(db);
  AB_TRY(ab_db_status(db, sqlite3_open(":memory:", &db->handle)));
  return migrate(db);
}

void ab_db_close(ab_db *db) {
  sqlite3_close_v2(db->handle);
  db->handle = NULL;
}
