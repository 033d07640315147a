/* What a retest is asked to do, and what comes of it for each failure. */
#ifndef AB_LIFECYCLE_RETEST_STATE_H
#define AB_LIFECYCLE_RETEST_STATE_H

#include "lifecycle/plan.h"
#include "lifecycle/recorder.h"

typedef struct {
  ab_retest_plan plan;
  ab_retest_finding finding;
  const char *reasons[AB_FINDING_COUNT]; /* the first for each finding */
  ab_state gravest;                      /* of its trees, from now on */
  int tries;
  bool flaky;    /* the tree that reproduced it passed too */
  bool recorded; /* a witness, which is still to be shrunk */
  bool looks_the_same;
  ab_identity identity;

  /* Set by ab_retest_conclude, unless its trees were only cases for a suite. */
  const char *status, *reason;
  bool was_run; /* far enough for the status to mean something */
} ab_retest_result;

typedef struct {
  ab_recorder *recorder;
  ab_restatement restatement;
  double deadline;         /* for repeating trees, on the clock of ab_now; 0 for none */
  double waiting_deadline; /* likewise for waiting for another second */
  bool is_strict;          /* the deadline binds every other try too */
  /* Runs a failure that is stored as a fuzzer's bytes, twice. It is an answer if they pass. */
  ab_status (*replay)(ab_pool *scratch, const char *recipe, ab_death *death, ab_error *error);

  AB_LIST(ab_retest_result) results; /* without the failures that no subject takes */
} ab_retest_state;

#endif
