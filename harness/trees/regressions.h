/* The trees in corpus/regressions, built into the program so that an installed copy has them. */
#ifndef AB_HARNESS_TREES_REGRESSIONS_H
#define AB_HARNESS_TREES_REGRESSIONS_H

#include "core/instance.h"

typedef struct {
  const char *name;
  ab_model model;
  const char *text;
} ab_regression;

/* Ends with a NULL name. */
extern const ab_regression ab_regressions[];

#endif
