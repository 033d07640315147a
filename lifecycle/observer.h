/* Tallies a stored tree, and writes down what came of it. */
#ifndef AB_LIFECYCLE_OBSERVER_H
#define AB_LIFECYCLE_OBSERVER_H

#include "db/observations.h"
#include "harness/triage/tally.h"
#include "lifecycle/recorder.h"

/* The subject must be ready, with an allowance. A tally that both passed and failed while the
 * program changed is taken anew, and the subject's identity is then the new one. */
void ab_tally_one_program(ab_recorder *recorder, ab_witness *witness,
                          const ab_judge_options *options, ab_tally_goal goal, ab_tally *tally,
                          ab_error *reason);

/* Does nothing if no try was decided. */
ab_status ab_record_tally(ab_recorder *recorder, const ab_observer *observer, int64_t key,
                          const ab_subject *subject, const ab_tally *tally);

#endif
