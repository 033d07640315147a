/* What programs did on the stored trees of a failure, and what retests made of that. */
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

/* Logs what a retest came to: a status, or masked. */
ab_status ab_record_retest(ab_db *db, const ab_observer *observer, const char *conclusion);

/* In rising order of weight, as db/views/status.sql numbers them. */
typedef enum { AB_IS_FIXED, AB_IS_LAPSED, AB_IS_WITHDRAWN, AB_IS_OPEN, AB_IS_FLAKY } ab_state;

const char *ab_state_name(ab_state state);

/* A tree on which a run met a failure. */
typedef struct {
  const char *failure, *met_in;
  int64_t key, extent;
  ab_state state;
  int passes, passes_left;     /* in a row, that a fix needs */
  bool is_measured;            /* the failure's rate is that of this tree */
  const char *withdrawn_under; /* a recipe, or empty */
} ab_occurrence;

typedef AB_LIST(ab_occurrence) ab_occurrences;

/* All that are not fixed, but for those of the run `own`. Those of one failure are together. */
ab_status ab_query_occurrences(ab_pool *pool, ab_db *db, int64_t own, ab_occurrences *occurrences);

typedef struct {
  int passes;         /* that count toward a fix */
  ab_state state;     /* the occurrence's, from now on */
  const char *recipe; /* under which it is withdrawn, or NULL */
  bool looks_the_same;
} ab_followup;

/* It is used within a transaction. */
ab_status ab_record_followup(ab_db *db, const ab_observer *observer,
                             const ab_occurrence *occurrence, const ab_followup *followup);

/* What the history knows of the observer's program and its failure. */
typedef struct {
  bool has_failed;  /* a program with this fingerprint has */
  bool was_flaky;   /* under this label too, it has both failed and passed a tree */
  bool in_this_run; /* some program has failed */
  int usual_passes; /* that a steady failure of a solver needs */
} ab_program_record;

ab_status ab_query_program(ab_db *db, const ab_observer *observer, ab_program_record *record);

#endif
