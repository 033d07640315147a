#include "harness/subjects/run.h"

#include "formats/strategy_file.h"
#include "harness/subjects/external.h"

#include <string.h>
#include <time.h>

static double cpu_so_far(void) {
  struct timespec used = {0};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
  return (double)used.tv_sec + (double)used.tv_nsec / 1e9;
}

/* That memory ran out is the algorithm's own word. On a few vertices only counted work fills it. */
static bool could_fill_memory(const ab_budget *budget, int n) {
  enum { FEW_VERTICES = 20, BYTES_FOR_NO_WORK = 16 << 20, BYTES_A_UNIT = 1024 };
  return n > FEW_VERTICES ||
         ab_budget_memory(budget) <= BYTES_FOR_NO_WORK + (ab_wide)BYTES_A_UNIT * budget->spent;
}

static bool has_reached_limit(const ab_budget *budget, int n) {
  return (budget->work_limit && budget->spent >= budget->work_limit) ||
         (*budget->memory_ran_out && could_fill_memory(budget, n)) ||
         (budget->interrupt && *budget->interrupt) || ab_now() >= budget->deadline;
}

static ab_status run_algorithm(ab_pool *pool, const ab_subject *subject,
                               const ab_instance *instance, const volatile sig_atomic_t *interrupt,
                               ab_response *response, ab_error *error) {
  /* auto has a counted budget of its own, which a deadline would switch off. */
  const bool self_limiting = subject->algorithm->claim == AB_CLAIM_CERTIFIED;
  ab_budget budget = {.work_limit = subject->work_limit || !self_limiting ? subject->work_limit
                                                                          : 3 * AB_WORK_SECOND,
                      .deadline = ab_now() + ab_subject_timeout(subject, instance),
                      .interrupt = interrupt,
                      .memory_limit = (size_t)subject->memory_limit << 20,
                      .memory_ran_out = &(bool){false}};
  const double cpu = subject->running.is_untimed ? 0 : cpu_so_far();
  ab_request request = {subject->algorithm, subject->parameters, !self_limiting};
  request.parameters.shows_working = true;
  const ab_status status =
      ab_algorithm_run(pool, instance, request, &budget, &response->result, error);
  response->cpu_seconds = subject->running.is_untimed ? 0 : cpu_so_far() - cpu;
  response->metered = true;
  response->work = budget.spent;
  response->reached_limit = has_reached_limit(&budget, instance->tree.n);
  if (status != AB_LIMIT)
    return status;
  response->ending = AB_NO_ANSWER;
  response->complaint = *error;
  return AB_OK;
}

ab_status ab_subject_run(ab_pool *pool, const ab_subject *subject, const ab_instance *instance,
                         const volatile sig_atomic_t *interrupt, ab_response *response,
                         ab_error *error) {
  const double start = ab_now();
  ab_response_clear(response);
  if (ab_subject_is(subject, AB_BUILT_IN))
    AB_TRY(run_algorithm(pool, subject, instance, interrupt, response, error));
  else if (ab_subject_is(subject, AB_SOLVER))
    AB_TRY(ab_external_run(pool, subject, instance, interrupt, response, error));
  else
    AB_TRY(ab_read_strategy(pool, subject->source, subject->strategy_text,
                            strlen(subject->strategy_text), instance, false,
                            &response->result.strategy, error));
  response->seconds = ab_now() - start;
  return AB_OK;
}
