/* The programs that a run has built or identified. Retests and shrinking take them from here, so
 * that a source file which is edited during a run is not judged in two versions. */
#ifndef AB_LIFECYCLE_PROGRAMS_H
#define AB_LIFECYCLE_PROGRAMS_H

#include "harness/subjects/subject.h"

typedef struct {
  ab_pool *pool;
  const volatile sig_atomic_t *interrupt;
  ab_subjects known;
  ab_strings looked; /* the occasions on which a program has been identified again */
  ab_strings same_solvers, other_solvers; /* pairs of folders that git has been asked about */
} ab_programs;

/* The subject has been prepared and identified. */
ab_status ab_programs_add(ab_programs *programs, const ab_subject *subject);

/* Gives a stored subject its host and its identity. Unless `afresh`, the last one seen will do. */
ab_status ab_programs_ready(ab_programs *programs, ab_subject *subject, bool afresh,
                            ab_error *error);

/* A command can be edited or committed during a run, so it is identified again on the first of each
 * `occasion`. If it has changed, `before` is what it was, and otherwise the same as the result. */
ab_identity ab_programs_look_again(ab_programs *programs, const ab_subject *subject,
                                   const char *occasion, ab_identity *before);

/* As ab_same_solver, which is asked only once about each pair of folders. */
bool ab_programs_are_one(ab_programs *programs, const ab_subject *stored, const ab_subject *subject,
                         bool has_moved);

bool ab_is_listed(const ab_strings *texts, const char *text);

/* Adds a copy. False if there is no memory. */
bool ab_list_copy(ab_pool *pool, ab_strings *texts, const char *text);

#endif
