/* Seconds for a step whose length the user did not choose, such as shrinking. They pass while we or
 * a solver work, or a solver sleeps, so that a busy machine gives the result of an idle one. */
#ifndef AB_HARNESS_PROCESS_ALLOWANCE_H
#define AB_HARNESS_PROCESS_ALLOWANCE_H

#include "core/status.h"

typedef struct {
  bool by_the_clock; /* waiting for a processor counts too, as it must under a user's time limit */
  double began, own_cpu, children_cpu;
  double solvers; /* their own time since, which whoever runs them adds up */
} ab_allowance;

ab_allowance ab_allowance_start(bool by_the_clock);

/* Never more than the clock shows. */
double ab_allowance_used(const ab_allowance *allowance);

#endif
