#include "db/open.h"

#include "core/text.h"
#include "db/keys.h"
#include "db/schema.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { APPLICATION_ID = 0x41726269 /* "Arbi" */, BUSY_MILLISECONDS = 120000 };

int ab_db_version(void) {
  int version = 0;
  while (ab_migrations[version])
    version++;
  return version;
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
  for (int i = 0; ab_views[i]; i++)
    AB_TRY(ab_db_execute(db, ab_views[i], NULL));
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
  return ab_keys_register(db);
}

typedef struct {
  char path[PATH_MAX + 8];
} side_file;

/* SQLite keeps its log and the log's index beside the file that a link leads to. */
static side_file beside(const ab_db *db, const char *ending) {
  char resolved[PATH_MAX];
  side_file file;
  snprintf(file.path, sizeof file.path, "%s%s", realpath(db->path, resolved) ? resolved : db->path,
           ending);
  return file;
}

static bool has_side_file(const ab_db *db, const char *ending) {
  return !access(beside(db, ending).path, F_OK);
}

static ab_status require_writable(const ab_db *db, const char *ending) {
  const side_file file = beside(db, ending);
  if (access(file.path, W_OK) && errno == EACCES)
    return AB_FAIL(db->error, AB_IO_ERROR,
                   "%s: cannot write to %s, which another reader may have left; make it writable",
                   db->path, file.path);
  return AB_OK;
}

static ab_status open_for_writing(ab_db *db) {
  int64_t version = 0;
  AB_TRY(connect_to(db, "", SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE));
  if (sqlite3_db_readonly(db->handle, "main"))
    return AB_FAIL(db->error, AB_IO_ERROR, "%s: the history is read-only; name another with --db",
                   db->path);
  AB_TRY(require_writable(db, "-wal"));
  AB_TRY(require_writable(db, "-shm"));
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

static ab_status switch_to_copy(ab_db *db) {
  sqlite3 *original = db->handle;
  int code = sqlite3_open("", &db->handle);
  sqlite3_backup *backup = code ? NULL : sqlite3_backup_init(db->handle, "main", original, "main");
  if (backup)
    sqlite3_backup_step(backup, -1);
  code = backup ? sqlite3_backup_finish(backup) : SQLITE_NOMEM;
  sqlite3_close(original);
  AB_TRY(ab_db_status(db, code));
  return ab_keys_register(db);
}

/* Such a reader can remove the side files after itself, and any that it left would be the owner's.
 */
static bool may_read_as_owner(const ab_db *db) {
  struct stat about;
  side_file folder = beside(db, "");
  char *slash = strrchr(folder.path, '/');
  if (slash)
    slash[1] = '\0';
  return !stat(db->path, &about) && about.st_uid == geteuid() && about.st_mode & S_IWUSR &&
         !access(db->path, W_OK) && !access(folder.path, W_OK);
}

/* SQLite's own read lock. While it is held, nobody removes the side files. */
static void hold_side_files(int file) {
  enum { SHARED_FIRST = 0x40000002, SHARED_SIZE = 510 };
  struct flock lock = {.l_type = F_RDLCK, .l_start = SHARED_FIRST, .l_len = SHARED_SIZE};
  for (int attempts = 0;
       fcntl(file, F_OFD_SETLK, &lock) && errno == EAGAIN && wait_briefly(NULL, attempts);
       attempts++) {
  }
}

/* With no index beside it, nobody is connected, and the file can be read without any locking. */
static ab_status copy_unattended(ab_db *db) {
  AB_TRY(connect_to(db, has_side_file(db, "-wal") ? "?vfs=unix-none" : "?immutable=1",
                    SQLITE_OPEN_READONLY));
  sqlite3_db_config(db->handle, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
  AB_TRY(ab_db_execute(db, "PRAGMA locking_mode = EXCLUSIVE", NULL));
  return switch_to_copy(db);
}

/* A writer that has only just come has not yet filled in the index, which a guest cannot do. */
static ab_status join_writers(ab_db *db) {
  enum { ATTEMPTS = 200 };
  ab_status status = AB_OK;
  int64_t version = 0;
  for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
    AB_TRY(connect_to(db, "?readonly_shm=1", SQLITE_OPEN_READONLY));
    status = read_version(db, &version);
    if (sqlite3_errcode(db->handle) != SQLITE_READONLY &&
        sqlite3_errcode(db->handle) != SQLITE_CANTOPEN)
      break;
    sqlite3_sleep(10);
  }
  AB_TRY(status);
  return switch_to_copy(db);
}

/* Takes a private copy, and makes no file beside the history: that would lock its owner out. An
 * index that is there after the copy shows that a writer may have corrupted it. */
static ab_status open_as_guest(ab_db *db) {
  const int file = open(db->path, O_RDONLY | O_CLOEXEC);
  if (file < 0)
    return AB_FAIL(db->error, AB_IO_ERROR, "%s: cannot open: %s", db->path, strerror(errno));
  hold_side_files(file);
  ab_status status = AB_OK;
  bool attended = has_side_file(db, "-shm") && has_side_file(db, "-wal");
  if (!attended) {
    status = copy_unattended(db);
    attended = has_side_file(db, "-shm") && has_side_file(db, "-wal");
  }
  if (attended)
    status = join_writers(db);
  close(file);
  return status;
}

/* An older history is migrated in a private copy, so that reading never changes it. */
static ab_status open_for_reading(ab_db *db) {
  int64_t version = 0;
  const bool owner = may_read_as_owner(db);
  AB_TRY(owner ? connect_to(db, "", SQLITE_OPEN_READWRITE) : open_as_guest(db));
  AB_TRY(read_version(db, &version));
  if (version < ab_db_version()) {
    AB_TRY(owner ? switch_to_copy(db) : AB_OK);
    AB_TRY(migrate(db));
  }
  return ab_db_execute(db, "PRAGMA query_only = ON", NULL);
}

ab_status ab_db_open(ab_db *db, const char *path, ab_db_mode mode, ab_error *error) {
  *db = (ab_db){.path = path, .error = error};
  if (mode != AB_DB_EMPTY)
    return mode == AB_DB_READ ? open_for_reading(db) : open_for_writing(db);
  AB_TRY(ab_db_status(db, sqlite3_open(":memory:", &db->handle)));
  AB_TRY(ab_keys_register(db));
  return migrate(db);
}
