/* Compiles a user's solver with one of the drivers, and caches the program by all that went into
 * it. */
#ifndef AB_HARNESS_SUBJECTS_COMPILE_H
#define AB_HARNESS_SUBJECTS_COMPILE_H

#include "harness/subjects/subject.h"

typedef struct {
  const char *driver;                    /* the file that holds main */
  const char *c_compiler, *cxx_compiler; /* NULL for $CC or cc, and $CXX or c++ */
  const char *environment;               /* shell assignments for the compilers, or NULL */
  const char *solver_flags;              /* for the user's files alone, or NULL */
  bool sanitize;
} ab_build;

/* What the compiler says goes to our standard error. AB_BAD_INPUT if it fails. A subject that is
 * not source gets the driver alone. */
ab_status ab_compile(ab_pool *pool, const ab_subject *subject, const ab_build *build,
                     const volatile sig_atomic_t *interrupt, const char **program, ab_error *error);

/* Source, unless --no-sanitizers was given, and a library that was built so. */
bool ab_subject_is_sanitized(const ab_subject *subject);

/* Appends the files that make up an outside subject; of a command, the words that name one. */
void ab_subject_files(ab_pool *pool, const ab_subject *subject, ab_strings *files);

#endif
