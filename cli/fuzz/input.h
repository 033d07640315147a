/* A fuzz finding that is not a failed check on a tree is stored as the bytes that caused it. */
#ifndef AB_CLI_FUZZ_INPUT_H
#define AB_CLI_FUZZ_INPUT_H

#include "core/text.h"
#include "fuzz/replay.h"

typedef struct {
  const char *target;
  const char *subject; /* a recipe */
  ab_text bytes;
} cli_fuzz_input;

void cli_fuzz_input_write(const cli_fuzz_input *input, ab_text *recipe);

/* False if the recipe is of the other kind. */
bool cli_fuzz_input_read(ab_pool *pool, const char *recipe, cli_fuzz_input *input);

/* Gives the bytes of such a recipe twice to a fresh build of their target. */
ab_status cli_fuzz_input_replay(ab_pool *scratch, const char *recipe, ab_death *death,
                                ab_error *error);

#endif
