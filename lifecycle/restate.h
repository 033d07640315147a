/* Decides which solver a stored tree is given to, and under which terms. */
#ifndef AB_LIFECYCLE_RESTATE_H
#define AB_LIFECYCLE_RESTATE_H

#include "db/failures.h"
#include "harness/subjects/terms.h"
#include "harness/triage/witness.h"
#include "lifecycle/programs.h"

/* As it was stored. */
ab_status ab_load_stored(ab_pool *pool, const ab_failure *failure, const ab_stored_tree *tree,
                         ab_witness *witness, ab_error *error);

typedef struct {
  /* A run's own. If they are set, the history only supplies trees, and the rest is not read. */
  const ab_subjects *subjects;
  ab_subject_flags given;   /* in place of the stored ones. They may name a stand-in */
  ab_subject_flags removed; /* any value takes a stored term away */
  const char *moved_to;     /* the solver's folder, or NULL */
} ab_restatement;

typedef struct {
  ab_witness witness; /* with the subject that is to run it */
  ab_subject stored;
  bool is_taken; /* by one of the run's subjects. If not, nothing else is set */
  bool is_same_solver, has_same_terms;
  bool applies; /* the terms admit the tree */
} ab_restated;

/* `withdrawn_under` is the recipe that takes the place of the stored one, or empty. */
ab_status ab_restate(ab_pool *pool, ab_programs *programs, const ab_restatement *restatement,
                     const ab_failure *failure, const ab_stored_tree *tree,
                     const char *withdrawn_under, ab_restated *restated, ab_error *error);

/* Adds what `retest` must be given in order to run the tree as the run's subject does. False if no
 * term tells them apart. */
bool ab_add_differences(ab_pool *pool, const ab_restated *restated, ab_restatement *retest);

#endif
