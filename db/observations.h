/* What programs did on the stored trees of a failure. db/views/status.sql makes a status of it. */
#ifndef AB_DB_OBSERVATIONS_H
#define AB_DB_OBSERVATIONS_H

#include "core/identity.h"
#include "db/rows.h"

/* Who ran the trees, and for which failure. */
typedef struct {
  const char *failure;
  int64_t run;
  ab_identity identity;
  const char *stand_in; /* the solver that ran in the stored one's place, or NULL */
} ab_observer;

typedef struct {
  int64_t key;           /* of the tree */
  int passed, failed;    /* the latter in this way */
  const char *masked_by; /* the ids of other failures that it showed, as a JSON array, or NULL */
} ab_observation;

ab_status ab_record_observation(ab_db *db, const ab_observer *observer, const ab_observation *seen);

/* Logs what a retest came to: fixed, open, flaky or masked. */
ab_status ab_record_retest(ab_db *db, const ab_observer *observer, const char *conclusion);

/* How far a failure is from being fixed. */
typedef struct {
  const char *status;
  int64_t measured_key;    /* of the tree whose rate is known, or 0 */
  int passes, passes_left; /* in a row, on one tree */
  bool looks_the_same;     /* the program that cleared it, as the one that failed it last */
} ab_failure_standing;

ab_status ab_query_standing(ab_pool *pool, ab_db *db, const char *failure,
                            ab_failure_standing *standing);

/* Whether this very program has both failed and passed a tree, so that its passes prove nothing. */
ab_status ab_has_wavered(ab_db *db, const ab_observer *observer, bool *wavered);

#endif
