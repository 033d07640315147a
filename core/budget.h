/* Limits on a computation. Work is counted, so that it stops at the same point on every machine. */
#ifndef AB_CORE_BUDGET_H
#define AB_CORE_BUDGET_H

#include "core/number.h"

#include <assert.h>
#include <signal.h>
#include <stdatomic.h>

/* One unit of work is roughly a nanosecond. */
#define AB_WORK_SECOND ((int64_t)1000000000)
#define AB_DEFAULT_MEMORY ((size_t)2 << 30)

/* The best so far, for another thread to show. */
typedef struct {
  _Atomic ab_cost cost, bound;
} ab_standing;

/* Zero is no limit but the default for memory. */
typedef struct {
  int64_t work_limit;
  double deadline; /* on the clock of ab_now */
  const volatile sig_atomic_t *interrupt;
  size_t memory_limit;
  bool *memory_ran_out;          /* if given, it is set when the memory limit ends a step */
  const atomic_bool *called_off; /* by another thread */
  void (*poll)(void *context);   /* is called at each look, and may set `interrupt`; or NULL */
  void *poll_context;
  ab_standing *progress; /* or NULL */
  int jobs;              /* threads that may be used; 0 is 1 */

  int64_t spent, next_look;
  bool exhausted;
} ab_budget;

/* Monotonic seconds. */
double ab_now(void);

/* Looks at every limit now. True while there is budget left. */
bool ab_budget_look(ab_budget *budget);

/* Charges work. False once any limit is reached, and from then on. Work that was counted backwards
 * would switch the limit off and change no result, so nothing else would notice it. */
static inline bool ab_budget_spend(ab_budget *budget, int64_t work) {
  assert(work >= 0);
  budget->spent += work;
  return budget->spent < budget->next_look || ab_budget_look(budget);
}

/* A budget for one step: at most `work` (0: all that is left), within the limits of the whole.
 * Charge its `spent` to the whole afterwards. */
ab_budget ab_budget_slice(const ab_budget *whole, int64_t work);

size_t ab_budget_memory(const ab_budget *budget);

/* Tells of a strategy's cost and a lower bound, both for the whole tree. */
void ab_budget_report(const ab_budget *budget, ab_cost cost, ab_cost bound);

/* Notes whether the memory limit has ended a step, and returns that. */
bool ab_budget_note_memory(const ab_budget *budget, bool ran_out);

#endif
