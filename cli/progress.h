/* A line on the terminal with the cost, the bound and the gap while an algorithm runs. */
#ifndef AB_CLI_PROGRESS_H
#define AB_CLI_PROGRESS_H

#include "core/budget.h"
#include "core/instance.h"

#include <pthread.h>
#include <semaphore.h>

typedef struct {
  ab_standing best;
  const ab_instance *instance;
  pthread_t thread;
  sem_t done;
  bool running;
} cli_progress;

/* Does nothing unless standard error is a terminal. */
void cli_progress_start(cli_progress *progress, const ab_instance *instance, ab_budget *budget);

/* Wipes the line. */
void cli_progress_stop(cli_progress *progress);

#endif
