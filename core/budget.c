#include "core/budget.h"

#include <time.h>

enum { WORK_BETWEEN_LOOKS = 200000 };

double ab_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

bool ab_budget_look(ab_budget *budget) {
  if (budget->poll)
    budget->poll(budget->poll_context);
  budget->exhausted |= (budget->work_limit && budget->spent >= budget->work_limit) ||
                       (budget->interrupt && *budget->interrupt) ||
                       (budget->called_off && *budget->called_off) ||
                       (budget->deadline > 0 && ab_now() >= budget->deadline);
  budget->next_look = budget->exhausted ? 0 : budget->spent + WORK_BETWEEN_LOOKS;
  if (budget->work_limit)
    budget->next_look = AB_MIN(budget->next_look, budget->work_limit);
  return !budget->exhausted;
}

ab_budget ab_budget_slice(const ab_budget *whole, int64_t work) {
  ab_budget slice = *whole;
  slice.spent = slice.next_look = 0;
  slice.work_limit = work;
  if (whole->work_limit) {
    const int64_t left = AB_MAX(whole->work_limit - whole->spent, 1);
    slice.work_limit = work ? AB_MIN(work, left) : left;
  }
  return slice;
}

size_t ab_budget_memory(const ab_budget *budget) {
  return budget->memory_limit ? budget->memory_limit : AB_DEFAULT_MEMORY;
}

bool ab_budget_note_memory(const ab_budget *budget, bool ran_out) {
  if (ran_out && budget->memory_ran_out)
    *budget->memory_ran_out = true;
  return ran_out;
}

void ab_budget_report(const ab_budget *budget, ab_cost cost, ab_cost bound) {
  ab_standing *progress = budget->progress;
  if (!progress)
    return;
  for (ab_cost seen = progress->cost; cost < seen;)
    seen = atomic_compare_exchange_weak(&progress->cost, &seen, cost) ? cost : seen;
  for (ab_cost seen = progress->bound; bound > seen;)
    seen = atomic_compare_exchange_weak(&progress->bound, &seen, bound) ? bound : seen;
}
