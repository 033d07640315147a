/* Asks a second build of the solver what it compares on a tree; see driver/user_probe.c. */
#ifndef AB_FUZZ_PROBE_H
#define AB_FUZZ_PROBE_H

#include "fuzz/breeding.h"
#include "harness/subjects/subject.h"

#define AB_PROBE_SECONDS 0.25

typedef struct {
  const char *command;
  ab_session session; /* Python takes too long to start for each tree */
} ab_probe;

/* Leaves no comparisons if the solver takes too long. They point into the pool. */
ab_status ab_probe_run(ab_pool *pool, ab_probe *probe, const ab_subject *subject,
                       const ab_instance *instance, ab_comparisons *comparisons);

#endif
