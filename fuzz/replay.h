/* Runs inputs through the instrumented target, outside afl-fuzz. */
#ifndef AB_FUZZ_REPLAY_H
#define AB_FUZZ_REPLAY_H

#include "fuzz/toolchain.h"
#include "harness/process/death.h"

typedef struct {
  const ab_toolchain *toolchain;
  const char *target;
  const char *subject; /* a recipe */
  double timeout;      /* for one input */
  const volatile sig_atomic_t *interrupt;
  int64_t memory_limit; /* megabytes; 0 for none */
} ab_replayer;

typedef enum { AB_INPUT_PASSES, AB_INPUT_CRASHES, AB_INPUT_HANGS } ab_input_result;

typedef struct {
  ab_input_result result;
  ab_error summary; /* the line that best says what went wrong */
  ab_crash_report crash_report;
} ab_replay_ending;

/* Replays files until one does not pass. `passed` counts those before it. */
ab_status ab_replay_inputs(const ab_replayer *replayer, const char *const *paths, int count,
                           int *passed, ab_replay_ending *ending, ab_error *error);

/* The variables that the instrumented program needs, as the start of a shell command. */
void ab_target_environment(const ab_replayer *replayer, bool symbolize, ab_text *out);

#endif
