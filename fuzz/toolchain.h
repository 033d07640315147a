/* Finds or builds the instrumented target, and replays inputs through it. */
#ifndef AB_FUZZ_TOOLCHAIN_H
#define AB_FUZZ_TOOLCHAIN_H

#include "core/budget.h"
#include "core/text.h"
#include "harness/subjects/paths.h"
#include "harness/subjects/response.h"

typedef struct {
  const char *target;  /* the instrumented program */
  const char *mutator; /* NULL if it is not to be found */
  const char *corpus;  /* holds a folder of seeds for each target */
} ab_toolchain;

/* $ARBISECT_FUZZ_TARGET names a ready program. Otherwise the source is built, beside this program
 * in a build tree and else in the user's cache. A failure says what to install. */
ab_status ab_toolchain_prepare(ab_pool *pool, bool sanitize, const volatile sig_atomic_t *interrupt,
                               ab_toolchain *toolchain, ab_error *error);

typedef struct {
  const ab_toolchain *toolchain;
  const char *target;
  const char *subject; /* a recipe */
  double timeout;      /* for one input */
  const volatile sig_atomic_t *interrupt;
} ab_replayer;

typedef enum { AB_INPUT_PASSES, AB_INPUT_CRASHES, AB_INPUT_HANGS } ab_input_result;

typedef struct {
  ab_input_result result;
  ab_error summary; /* the line that best says what went wrong */
  ab_remains remains;
} ab_replay_ending;

/* Replays files until one does not pass. `passed` counts those before it. */
ab_status ab_replay_inputs(const ab_replayer *replayer, const char *const *paths, int count,
                           int *passed, ab_replay_ending *ending, ab_error *error);

/* The variables that the instrumented program needs, as the start of a shell command. */
void ab_target_environment(const char *subject, bool symbolize, ab_text *out);

#endif
