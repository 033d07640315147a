/* Shrinks the witnesses that a run has recorded. */
#ifndef AB_CLI_RECORD_SHRINKER_H
#define AB_CLI_RECORD_SHRINKER_H

#include "cli/record/recorder.h"
#include "db/rows.h"
#include "harness/triage/retest.h"

/* Takes about `seconds` in all. Other failures that it meets are recorded, and shrunk in turn. */
ab_status cli_shrink_failures(cli_recorder *recorder, double seconds);

/* `tree` is a row with a model, a tree and a recipe; `failure` one with a check and a signature. */
ab_stored_witness cli_stored_witness(const ab_rows *trees, int tree, const ab_rows *failures,
                                     int failure);

#endif
