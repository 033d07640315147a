/* Runs a suite in worker processes. A worker that dies is replaced, and its unsaved cases are run
 * again in isolation, which turns the crash or hang into a recorded failure. */
#ifndef AB_HARNESS_SUITE_RUNNER_H
#define AB_HARNESS_SUITE_RUNNER_H

#include "harness/suite/sink.h"
#include "harness/suite/suite.h"

ab_status ab_suite_run(const ab_suite *suite, const ab_run_options *options, const ab_sink *sink,
                       ab_progress *progress, ab_error *error);

/* How many cases of an exhaustive part belong to this shard. */
int64_t ab_shard_share(const ab_suite *suite, const ab_run_options *options, int part);

#endif
