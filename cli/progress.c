#include "cli/progress.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

#define WIPE "\r\033[K"

static bool is_done_within_a_moment(cli_progress *progress) {
  enum { SECOND = 1000000000 };
  struct timespec until;
  clock_gettime(CLOCK_REALTIME, &until);
  until.tv_nsec += SECOND / 4;
  until.tv_sec += until.tv_nsec / SECOND;
  until.tv_nsec %= SECOND;
  return !sem_timedwait(&progress->done, &until);
}

static void *show(void *context) {
  cli_progress *progress = context;
  const double start = ab_now();
  bool shown = false;
  for (; !is_done_within_a_moment(progress); shown = true) {
    const ab_cost bound = progress->best.bound;
    const ab_cost cost = progress->best.cost;
    fprintf(stderr, WIPE "%.0f s", ab_now() - start);
    if (bound && cost < AB_COST_LIMIT)
      fprintf(stderr, "  cost %s  bound %s  gap %.1f%%",
              ab_instance_cost(progress->instance, cost).text,
              ab_instance_cost(progress->instance, bound).text,
              100 * (ab_quotient(cost, bound) - 1));
  }
  if (shown)
    fputs(WIPE, stderr);
  return NULL;
}

void cli_progress_start(cli_progress *progress, const ab_instance *instance, ab_budget *budget) {
  *progress = (cli_progress){.best.cost = AB_COST_LIMIT, .instance = instance};
  progress->running = isatty(STDERR_FILENO) && !sem_init(&progress->done, 0, 0) &&
                      !pthread_create(&progress->thread, NULL, show, progress);
  budget->progress = progress->running ? &progress->best : NULL;
}

void cli_progress_stop(cli_progress *progress) {
  if (!progress->running)
    return;
  sem_post(&progress->done);
  pthread_join(progress->thread, NULL);
  sem_destroy(&progress->done);
}
