/* What the library's files share. */
#ifndef AB_LIBRARY_PRIVATE_H
#define AB_LIBRARY_PRIVATE_H

#include "core/budget.h"
#include "core/instance.h"
#include "library/arbisect.h"

struct arbisect_tree {
  ab_pool pool;
  ab_instance instance;
  int *outer, *inner; /* the caller's number of each user vertex, and the reverse */
};

typedef struct {
  arbisect_should_stop *should_stop; /* or NULL */
  void *context;
  double next_time;
  volatile sig_atomic_t has_stopped;
} ab_stopper;

/* A budget with no other limit than the caller's word. */
ab_budget ab_stoppable_budget(ab_stopper *stopper);

/* Translates a status, and copies its message for the caller. */
arbisect_status ab_public_status(ab_status status, const ab_error *cause, arbisect_error *error);

#endif
