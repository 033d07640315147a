/* How a suite is to be run, and where its outcomes and progress go. */
#ifndef AB_HARNESS_SUITE_SINK_H
#define AB_HARNESS_SUITE_SINK_H

#include "harness/suite/plan.h"

typedef struct {
  int64_t cases, outcomes, failed; /* saved by this run; ignored failures are left out */
  int64_t withheld;                /* outcomes not tried, because their subject kept hanging */
  int64_t
      part_cases[AB_PART_LIMIT]; /* trees on which nothing was withheld, or that a search tried */
  bool complete;
} ab_progress;

/* Where outcomes go. The first four are called in the workers, each with its own copy of `context`.
 */
typedef struct {
  void *context;
  ab_status (*open)(void *context, ab_error *error);
  /* A skipped outcome was withheld. `fails` says whether the outcome fails the run. */
  ab_status (*record)(void *context, const ab_case *made, int position,
                      const ab_judged_case *judged, bool *fails);
  ab_status (*save)(void *context, ab_error *error); /* all recorded since the last, or nothing */
  void (*close)(void *context);
  void (*show)(void *context, const ab_progress *progress); /* several times a second */
} ab_sink;

typedef struct {
  int jobs;
  int shard, shard_count; /* from 0 */
  double deadline;        /* 0 for none; the first round is finished regardless */
  double reserve;         /* seconds by which a failure brings it forward */
  bool fail_fast;         /* stop at the first failure */
  const volatile sig_atomic_t *interrupt;
  const int64_t *finished; /* cases that an earlier run saved, ascending */
  int finished_count;
} ab_run_options;

#endif
