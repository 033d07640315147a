/* Writes down that a run met a failure: the run's best witness, and a sample of the trees as found.
 */
#ifndef AB_DB_SIGHTINGS_H
#define AB_DB_SIGHTINGS_H

#include "core/identity.h"
#include "db/keys.h"

typedef enum {
  AB_FOUND_AS_CASE, /* the outcome recorded just before it */
  AB_FOUND_ASIDE,   /* in shrinking, retesting or fuzzing */
  AB_FOUND_AGAIN    /* another witness of what has been counted */
} ab_finding_kind;

typedef struct {
  const char *subject, *check, *signature, *recipe;
  const char *expected, *observed, *errors;
  const char *target;  /* may be NULL */
  const char *queries; /* JSON */
  ab_finding_kind kind;
  ab_identity identity;
  const char *output; /* may be NULL */
  bool flaky;         /* the same program then passed the same tree */
  bool on_changed_tree, is_shrinkable, of_solver;
  bool is_untidy; /* its input is, which ranks it after the same tree written tidily */
} ab_failure_row;

typedef struct {
  ab_failure_row row;
  const char *tree;
  int n, class;
  ab_model model;
  ab_cost weight;
} ab_sighting;

/* Copies all that it needs into the pool. `witness` may be NULL. */
ab_status ab_sighting_make(ab_pool *pool, const ab_instance *witness, const ab_failure_row *row,
                           ab_sighting *sighting);

/* Start with zeros and the first two members. It is used within a transaction. */
typedef struct {
  ab_db *db;
  int64_t run;
  sqlite3_stmt *statements[3];
} ab_sighting_writer;

ab_status ab_sighting_write(ab_sighting_writer *writer, const ab_sighting *sighting, bool counts);

/* Cuts the samples back to their bound, if `status` is AB_OK, and releases the writer. */
ab_status ab_sightings_finish(ab_sighting_writer *writer, ab_status status);

ab_status ab_drop_surplus_originals(ab_db *db);

#endif
