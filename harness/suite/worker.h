/* What the runner shares with its workers, and the workers' loop. */
#ifndef AB_HARNESS_SUITE_WORKER_H
#define AB_HARNESS_SUITE_WORKER_H

#include "harness/suite/sink.h"
#include "harness/suite/suite.h"

#include <stdatomic.h>

enum { AB_BATCH_LIMIT = 8192 };

typedef struct {
  int64_t unsaved[AB_BATCH_LIMIT]; /* outlives the worker, for its successor to redo */
  int unsaved_count;
  int careful_cases; /* still to run in isolation */
  ab_tree_in_hand in_hand;
  int64_t case_in_hand;
  bool finished;
  ab_status status;
  ab_error error;
} ab_worker;

typedef struct {
  atomic_llong next_turn;
  volatile sig_atomic_t time_is_up, interrupted; /* the second implies the first */
  atomic_llong cases, outcomes, failed, withheld, part_cases[AB_PART_LIMIT];
  atomic_int hangs[AB_SUBJECT_LIMIT], smallest_hang[AB_SUBJECT_LIMIT];
  atomic_int tiny_hangs[AB_SUBJECT_LIMIT]; /* a bit for each size */
  atomic_bool cut_short;
  double start;
  ab_worker workers[];
} ab_workers;

/* Runs cases until there are no more or it is told to stop. */
void ab_worker_run(const ab_suite *suite, const ab_run_options *options, const ab_sink *sink,
                   ab_workers *workers, ab_worker *self);

#endif
