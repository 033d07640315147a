/* Builds a program from a user's solver and one of the drivers. Objects are cached, but the program
 * is linked afresh, since only the linker knows which libraries it reads. */
#ifndef AB_HARNESS_BUILD_COMPILE_H
#define AB_HARNESS_BUILD_COMPILE_H

#include "core/budget.h"
#include "core/pool.h"

#define AB_AFL_COMPILING "AFL_QUIET=1 AFL_DONT_OPTIMIZE=1"

/* AFL++'s runtime aborts if an instrumented library is loaded once its fork server could be up. */
#define AB_DEFER_FORK_SERVER "export __AFL_DEFER_FORKSRV=1; "

typedef struct {
  const char *name;      /* for messages */
  const char *directory; /* where the compiler runs, or NULL */
  const char *flags;     /* shell words, or NULL */
  ab_strings files;
} ab_sources;

typedef struct {
  const char *driver;                    /* the file that holds ab_driver_main, or NULL */
  const char *c_compiler, *cxx_compiler; /* NULL for $CC or cc, and $CXX or c++ */
  const char *environment;               /* shell assignments for the compilers, or NULL */
  bool sanitize;
  bool has_main;       /* the user's files are a whole program, which the driver only accompanies */
  bool prefers_static; /* since each library that is mapped slows every fork */
  bool logs_comparisons; /* see driver/comparisons.h; the compilers must be clang's */
} ab_build;

typedef struct {
  const char *path;
  uint64_t hash; /* of its contents, if it was made from files of the user's */
} ab_program;

/* What the compiler says goes to our standard error. AB_BAD_INPUT if it fails. Without files, the
 * program is the driver alone. */
ab_status ab_compile(ab_pool *pool, const ab_sources *sources, const ab_build *build,
                     const volatile sig_atomic_t *interrupt, ab_program *program, ab_error *error);

#endif
