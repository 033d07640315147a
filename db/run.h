/* The life of a run: begun, perhaps resumed, ended. */
#ifndef AB_DB_RUN_H
#define AB_DB_RUN_H

#include "db/database.h"

typedef struct {
  const char *kind, *command, *version;
  const char *settings, *shard; /* may be NULL */
  int64_t seed;                 /* -1 for none */
} ab_run;

ab_status ab_run_begin(ab_db *db, const ab_run *run, int64_t *id);

/* `state` is "finished", "interrupted" or "error". */
ab_status ab_run_end(ab_db *db, int64_t id, const char *state, double seconds,
                     const char *coverage);

typedef struct {
  int64_t id; /* 0 if there is nothing to resume */
  int64_t seed;
  double seconds;
  ab_longs finished; /* the numbers of its saved generated cases, ascending */
} ab_resumed_run;

/* Takes over the latest run like this one, if it was cut off in the last 20 hours and its process
 * is gone. Older ones are left, so that a new night gets a new seed. A seed of -1 matches any. */
ab_status ab_run_resume(ab_pool *pool, ab_db *db, const ab_run *run, ab_resumed_run *resumed);

#endif
