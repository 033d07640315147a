/* Finds or builds the instrumented target. */
#ifndef AB_FUZZ_TOOLCHAIN_H
#define AB_FUZZ_TOOLCHAIN_H

#include "core/budget.h"
#include "core/text.h"
#include "harness/process/paths.h"
#include "harness/subjects/subject.h"

typedef struct {
  const char *target;      /* the instrumented program */
  const char *mutator;     /* NULL if it is not to be found */
  const char *corpus;      /* holds a folder of seeds for each target */
  const char *program;     /* a whole program of the user's, instrumented; or NULL */
  const char *sanitized;   /* the same under the sanitizers; or NULL */
  bool is_served;          /* by a fork server of its own */
  bool runs_apart;         /* the solver has a process of its own */
  bool for_outside_solver; /* the target holds only the subject, and loads its judge from `mutator`
                            */
  bool uses_cmplog;        /* with the target itself, since a separate program's map would differ */
  bool finds_leaks;
} ab_toolchain;

typedef struct {
  bool sanitize;
  bool splits_floats;
} ab_toolchain_options;

/* An outside solver is compiled into a target of its own. For the rest, $ARBISECT_FUZZ_TARGET names
 * a ready program, or else the source is built: beside this program in a build tree, and otherwise
 * in the user's cache. A failure says what to install. */
ab_status ab_toolchain_prepare(ab_pool *pool, const ab_subject *subject,
                               ab_toolchain_options options, const volatile sig_atomic_t *interrupt,
                               ab_toolchain *toolchain, ab_error *error);

#endif
