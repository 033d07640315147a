/* Makes a stored tree ready to be judged again. */
#ifndef AB_HARNESS_TRIAGE_WITNESS_H
#define AB_HARNESS_TRIAGE_WITNESS_H

#include "harness/judge/judge.h"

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

#endif
