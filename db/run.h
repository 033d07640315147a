/* The life of a run: begun, perhaps resumed, ended. */
#ifndef AB_DB_RUN_H
#define AB_DB_RUN_H

#include "core/identity.h"
#include "db/database.h"

typedef struct {
  const char *kind, *command, *version;
  const char *settings, *shard; /* may be NULL */
  int64_t seed;                 /* -1 for none */
  ab_identity identity;         /* of its subjects together */
  int64_t tolerance; /* the share of a subject's cases that may be undecided, in billionths; -1 for
                        any */
} ab_run;

ab_status ab_run_begin(ab_db *db, const ab_run *run, int64_t *id);

/* What only the command knows of how a run went. All but the state may be zero. */
typedef struct {
  const char *state; /* "finished", "interrupted" or "error" */
  double seconds;
  const char *coverage;
  const char *trouble; /* the first error */
  const char *doubt;   /* what it was asked and could not do */
  const char *remark;  /* for the reason */
  int64_t executions;  /* by a fuzzer */
} ab_run_ending;

/* Works out the run's verdict, and stores it with its reason. */
ab_status ab_run_end(ab_db *db, int64_t id, const ab_run_ending *ending);

/* How many cases of a part the run has withheld. */
ab_status ab_run_withheld(ab_db *db, int64_t id, const char *part, int64_t *count);

typedef struct {
  int64_t id; /* 0 if there is nothing to resume */
  int64_t seed;
  double seconds;
  ab_longs finished; /* the numbers of its saved generated cases, ascending */
} ab_resumed_run;

/* Takes over the latest run like this one, if it was cut off in the last 20 hours and its process
 * is gone, and the subjects are the same programs. Older ones are left, so that a new night gets a
 * new seed. A seed of -1 matches any. */
ab_status ab_run_resume(ab_pool *pool, ab_db *db, const ab_run *run, ab_resumed_run *resumed);

#endif
