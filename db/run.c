#include "db/run.h"

#include "db/rows.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
  char text[256];
} name;

static name host_name(void) {
  name host = {"unknown"};
  gethostname(host.text, sizeof host.text - 1);
  return host;
}

/* The number with the start time, since numbers are reused. Empty if it is not running. */
static name process_name(long number) {
  enum { FIELDS_BEFORE_START = 20 };
  name process = {""};
  char line[1024] = "";
  ab_format_line(line, sizeof line, "/proc/%ld/stat", number);
  FILE *file = fopen(line, "re");
  const char *field = file && fgets(line, sizeof line, file) ? strrchr(line, ')') : NULL;
  if (file)
    fclose(file);
  const bool zombie = field && !strncmp(field, ") Z", 3);
  for (int i = 0; field && i < FIELDS_BEFORE_START; i++)
    field = strchr(field + 1, ' ');
  if (field && !zombie)
    ab_format_line(process.text, sizeof process.text, "%ld@%lld", number, strtoll(field, NULL, 10));
  return process;
}

ab_status ab_run_begin(ab_db *db, const ab_run *run, int64_t *id) {
  const name host = host_name();
  const name process = process_name(getpid());
  AB_TRY(ab_db_execute(
      db,
      "INSERT INTO stored_run (uid, kind, command, settings, seed, shard, version, host, process,"
      " started, updated, label, tolerance, fingerprint) VALUES (lower(hex(randomblob(16))), ?1, "
      "?2, ?3,"
      " nullif(?4, -1), ?5, ?6, ?7, ?8, ?9, ?9, ?10, nullif(?11, -1), nullif(?12, 0))",
      AB_VALUES(AB_TEXT(run->kind), AB_TEXT(run->command), AB_TEXT(run->settings),
                AB_INT(run->seed), AB_TEXT(run->shard), AB_TEXT(run->version), AB_TEXT(host.text),
                AB_TEXT(process.text), AB_REAL(ab_db_now()), AB_TEXT(run->identity.label),
                AB_INT(run->tolerance), AB_INT(run->identity.fingerprint))));
  *id = sqlite3_last_insert_rowid(db->handle);
  return AB_OK;
}

/* A new bug may share the signature of an ignored one, and then only the count gives it away. It is
 * compared with the last run of its kind before the failure was ignored, or else the first after.
 */
static const char note_surges[] =
    "WITH share AS (SELECT s.failure, s.run, s.count, s.first_seen, (SELECT total(cases)"
    "     FROM stored_total t JOIN stored_label l ON l.id = t.subject"
    "     WHERE t.run = s.run AND s.subject IN (l.text, 'harness')) AS cases, i.time AS ignored_at"
    "   FROM (SELECT failure, max(time) AS time FROM stored_ignore GROUP BY 1 HAVING ignored) i"
    "   JOIN stored_sighting s USING (failure) JOIN stored_run r ON r.id = s.run"
    "   WHERE r.kind <> 'fuzz' AND r.kind = (SELECT kind FROM stored_run WHERE id = ?1)),"
    " usual AS (SELECT *, min(iif(first_seen <= ignored_at, -first_seen, first_seen)) FROM share"
    "   WHERE run <> ?1 AND cases GROUP BY failure),"
    " surge AS (SELECT group_concat(printf('the ignored failure %s was met in %d of %d cases, up"
    " from %d of %d, so a new bug may hide behind it', failure, now.count, now.cases, usual.count,"
    "     usual.cases), '; ') AS text FROM share now JOIN usual USING (failure)"
    "   WHERE now.run = ?1 AND now.count >= 10"
    "     AND now.count * usual.cases >= 3 * (usual.count + 1) * now.cases)"
    " UPDATE stored_run SET remark = coalesce(remark || '; ', '') || text FROM surge"
    " WHERE id = ?1 AND text IS NOT NULL";

static ab_status end_run(ab_db *db, int64_t id, const ab_run_ending *ending) {
  const ab_value *values =
      AB_VALUES(AB_INT(id), AB_TEXT(ending->state), AB_REAL(ending->seconds),
                AB_TEXT(ending->coverage), AB_REAL(ab_db_now()), AB_TEXT(ending->trouble),
                AB_TEXT(ending->doubt), AB_INT(ending->executions), AB_TEXT(ending->remark));
  AB_TRY(
      ab_db_execute(db,
                    "UPDATE stored_run SET state = ?2, seconds = ?3, coverage = ?4, updated = ?5,"
                    " trouble = ?6, doubt = ?7, executions = ?8, remark = ?9,"
                    " revision = revision + 1 WHERE id = ?1",
                    values));
  AB_TRY(ab_db_execute(db, note_surges, values));
  return ab_db_execute(
      db,
      "UPDATE stored_run SET (verdict, reason) ="
      " (SELECT verdict, reason FROM stored_judgement WHERE run = ?1) WHERE id = ?1",
      values);
}

ab_status ab_run_end(ab_db *db, int64_t id, const ab_run_ending *ending) {
  AB_TRY(ab_db_execute(db, "BEGIN IMMEDIATE", NULL));
  return ab_db_end(db, end_run(db, id, ending));
}

ab_status ab_run_withheld(ab_db *db, int64_t id, const char *part, int64_t *count) {
  return ab_db_integer(db, "SELECT sum(count) FROM stored_withheld WHERE run = ?1 AND part = ?2",
                       AB_VALUES(AB_INT(id), AB_TEXT(part)), count);
}

static ab_status list_finished(ab_pool *pool, ab_db *db, ab_resumed_run *resumed) {
  sqlite3_stmt *statement = NULL;
  ab_status status = ab_db_prepare(
      db,
      "SELECT DISTINCT number FROM stored_outcome WHERE run = ?1 AND number >= 0 ORDER BY number",
      AB_VALUES(AB_INT(resumed->id)), &statement);
  for (int code = SQLITE_ROW; status == AB_OK && code == SQLITE_ROW;) {
    status = ab_db_status(db, code = sqlite3_step(statement));
    if (code == SQLITE_ROW && !AB_PUSH(pool, resumed->finished, sqlite3_column_int64(statement, 0)))
      status = AB_NO_MEMORY;
  }
  sqlite3_finalize(statement);
  return status;
}

static ab_status take_over(ab_pool *pool, ab_db *db, const ab_run *run, ab_resumed_run *resumed) {
  const name host = host_name();
  const name own = process_name(getpid());
  ab_rows latest;
  AB_TRY(ab_rows_query(
      pool, db,
      "SELECT id, seed, seconds, process, state = 'unfinished' AS unfinished,"
      " state <> 'finished' AND NOT pruned AND updated > ?6 - 20 * 3600 AND label IS ?8"
      " AND fingerprint IS ?9 AS cut_off,"
      " host = ?7 AS local, updated > ?6 - 60 AS recent"
      " FROM stored_run WHERE kind = ?1 AND settings = ?2 AND ?3 IN (seed, -1) AND shard IS ?4"
      " AND version = ?5 ORDER BY started DESC LIMIT 1",
      AB_VALUES(AB_TEXT(run->kind), AB_TEXT(run->settings), AB_INT(run->seed), AB_TEXT(run->shard),
                AB_TEXT(run->version), AB_REAL(ab_db_now()), AB_TEXT(host.text),
                AB_TEXT(run->identity.label), AB_INT(run->identity.fingerprint)),
      &latest));
  if (!latest.count || !ab_rows_integer(&latest, 0, "cut_off"))
    return AB_OK;
  /* Of a process on another machine, only its recent writes show that it is alive. */
  const char *owner = ab_rows_text(&latest, 0, "process");
  const bool alive = ab_rows_integer(&latest, 0, "local")
                         ? !strcmp(process_name(strtol(owner, NULL, 10)).text, owner)
                         : ab_rows_integer(&latest, 0, "recent");
  if (alive && ab_rows_integer(&latest, 0, "unfinished"))
    return AB_OK;
  resumed->id = ab_rows_integer(&latest, 0, "id");
  resumed->seed = ab_rows_integer(&latest, 0, "seed");
  resumed->seconds = ab_rows_real(&latest, 0, "seconds");
  return ab_db_execute(
      db,
      "UPDATE stored_run SET state = 'unfinished', host = ?2, process = ?3,"
      " updated = ?4, revision = revision + 1, tolerance = nullif(?5, -1), recounted = 0,"
      " trouble = NULL, doubt = NULL, remark = NULL, verdict = NULL, reason = NULL WHERE id = ?1",
      AB_VALUES(AB_INT(resumed->id), AB_TEXT(host.text), AB_TEXT(own.text), AB_REAL(ab_db_now()),
                AB_INT(run->tolerance)));
}

ab_status ab_run_resume(ab_pool *pool, ab_db *db, const ab_run *run, ab_resumed_run *resumed) {
  *resumed = (ab_resumed_run){0};
  AB_TRY(ab_db_execute(db, "BEGIN IMMEDIATE", NULL));
  AB_TRY(ab_db_end(db, take_over(pool, db, run, resumed)));
  return resumed->id ? list_finished(pool, db, resumed) : AB_OK;
}
