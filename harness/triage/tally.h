/* Runs a witness again and again, to see how reliably it fails. */
#ifndef AB_HARNESS_TRIAGE_TALLY_H
#define AB_HARNESS_TRIAGE_TALLY_H

#include "harness/triage/witness.h"

/* Enough tries to see a failure that comes once in 50 runs about ten times. */
enum { AB_MEASURING_TRIES = 600 };

typedef struct {
  int passes;      /* that settle it, if none fails */
  int least;       /* tries that are made even after the deadline */
  double deadline; /* on the scale of the subject's allowance */
} ab_tally_goal;

typedef struct {
  int passed;
  int failed;         /* as the witness did */
  int masked;         /* in another way */
  bool undecided;     /* it could not be run, or its check could not be reached */
  ab_outcome outcome; /* the last that failed as the witness did, or else the last */
  ab_outcome other;   /* the last that failed in another way */
} ab_tally;

/* Every try is in a fresh process, unless the subject has a session. After a failure it goes on
 * until the rate is known well enough. `reason` says why it is undecided. */
void ab_take_tally(const ab_witness *witness, ab_judge_options options, ab_tally_goal goal,
                   ab_tally *tally, ab_error *reason);

/* How many tries it takes to see such a failure 19 times in 20. */
int ab_tries_to_show(const ab_tally *tally);

#endif
