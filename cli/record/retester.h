/* Retests stored failures, for `retest` and for the start of a nightly suite. */
#ifndef AB_CLI_RECORD_RETESTER_H
#define AB_CLI_RECORD_RETESTER_H

#include "cli/cli.h"
#include "db/rows.h"
#include "lifecycle/recorder.h"

typedef struct {
  cli *c;
  ab_recorder *recorder;
  bool as_cases;         /* the outcomes are recorded too, and what cannot be run is no doubt */
  const char *directory; /* in place of the stored one, or NULL */
  double timeout;        /* likewise, or 0 */
  const char *label;     /* NULL to ask git */
  /* Runs in place of the stored solver. Its results are kept, but change no failure's status. */
  const ab_subject *stand_in;
  /* If set, its --solver-model, --cost-only and limits count in place of the stored ones. */
  const ab_subject *terms;
  double seconds; /* on the clock, for repeating a tree; 0 for the default */
  bool is_strict; /* those seconds bind every other try too */
} cli_retester;

/* The `seconds` for the next of some failures that must all be done by a deadline. */
static inline double cli_share_of_time(double deadline, int waiting) {
  const double left = deadline - ab_now();
  return AB_MAX(left, 1e-6) / waiting;
}

/* Runs the trees stored for a row of the view `failures`, stores the result under the recorder's
 * run, and prints it. */
ab_status cli_retest_failure(const cli_retester *retester, const ab_rows *failures, int row);

#endif
