/* What the library's two files share. */
#ifndef AB_LIBRARY_PRIVATE_H
#define AB_LIBRARY_PRIVATE_H

#include "core/instance.h"
#include "library/arbisect.h"

struct arbisect_tree {
  ab_pool pool;
  ab_instance instance;
  int *outer, *inner; /* the caller's number of each user vertex, and the reverse */
};

/* Translates a status, and copies its message for the caller. */
arbisect_status ab_public_status(ab_status status, const ab_error *cause, arbisect_error *error);

#endif
