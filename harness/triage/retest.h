/* Runs a stored witness again. */
#ifndef AB_HARNESS_TRIAGE_RETEST_H
#define AB_HARNESS_TRIAGE_RETEST_H

#include "harness/judge/judge.h"

typedef enum {
  AB_RETEST_FIXED,
  AB_RETEST_UNDECIDED, /* it could not be run, or the check could not be reached */
  AB_RETEST_MASKED,    /* the tree fails, but in another way */
  AB_RETEST_FLAKY,
  AB_RETEST_OPEN
} ab_retest_result;

typedef struct {
  const char *model, *tree, *recipe, *check, *signature;
} ab_stored_witness;

/* A stored witness, ready to be judged. */
typedef struct {
  ab_instance instance;
  ab_subject subject;
  int check;
  const char *signature;
} ab_witness;

/* A strategy file is read afresh if it still exists, since fixing it is what a retest is for. */
ab_status ab_witness_load(ab_pool *pool, const ab_stored_witness *stored, ab_witness *witness,
                          ab_error *error);

/* Has its solver or strategy file looked for in another folder. */
void ab_witness_move(ab_pool *pool, ab_witness *witness, const char *directory);

/* Whether the witness's check is one that only a thorough trial runs. */
bool ab_witness_needs_thorough(const ab_witness *witness);

/* Judges it `tries` times, or a few more to tell open from flaky. `outcome` is the last that showed
 * the failure, else the last. `reason` explains a result that is undecided or masked. */
ab_retest_result ab_retest(const ab_witness *witness, ab_judge_options options, int tries,
                           ab_outcome *outcome, ab_error *reason);

#endif
