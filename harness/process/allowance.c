#include "harness/process/allowance.h"

#include "core/budget.h"

#include <sys/resource.h>

static double cpu_of(int who) {
  struct rusage usage = {0};
  getrusage(who, &usage);
  return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}

ab_allowance ab_allowance_start(bool by_the_clock) {
  return (ab_allowance){.by_the_clock = by_the_clock,
                        .began = ab_now(),
                        .own_cpu = cpu_of(RUSAGE_SELF),
                        .children_cpu = cpu_of(RUSAGE_CHILDREN),
                        .solvers = 0};
}

double ab_allowance_used(const ab_allowance *allowance) {
  const double elapsed = ab_now() - allowance->began;
  if (allowance->by_the_clock)
    return elapsed;
  /* A solver that has ended is in both counts. */
  const double children = cpu_of(RUSAGE_CHILDREN) - allowance->children_cpu;
  const double used =
      cpu_of(RUSAGE_SELF) - allowance->own_cpu + AB_MAX(children, allowance->solvers);
  return AB_MIN(used, elapsed);
}
