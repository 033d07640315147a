/* Compiles one file, unless the cache holds an object made from the very same input. */
#ifndef AB_HARNESS_BUILD_OBJECT_H
#define AB_HARNESS_BUILD_OBJECT_H

#include "core/budget.h"
#include "harness/build/cache.h"

typedef struct {
  ab_cache cache;
  const char *name;      /* of what is being built, for messages */
  const char *directory; /* where the compiler runs, or NULL */
  const volatile sig_atomic_t *interrupt;
  ab_error *error;
} ab_build_context;

/* Runs a shell command whose messages go to our standard error. AB_BAD_INPUT if it fails. */
ab_status ab_build_context_run(const ab_build_context *context, const char *command,
                               ab_text *output);

/* `command` is the compiler with its flags and the file. `salt` stands for whatever else decides
 * the result, such as a file that a flag names. */
ab_status ab_make_object(const ab_build_context *context, const char *command, uint64_t salt,
                         const char **object);

#endif
