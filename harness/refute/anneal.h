/* Simulated annealing, from the trees of the archive and from new ones. */
#ifndef AB_HARNESS_REFUTE_ANNEAL_H
#define AB_HARNESS_REFUTE_ANNEAL_H

#include "harness/refute/probe.h"
#include "harness/trees/moves.h"

/* How often each move has been tried, and how often it has paid. */
typedef struct {
  double tries[AB_MOVE_COUNT], gains[AB_MOVE_COUNT];
} ab_move_tally;

typedef struct {
  int min_n, max_n;                     /* where to start; a tree may shrink to the plan's least */
  int64_t most_executions, most_effort; /* the prober's counts at which to stop */
  int64_t effort_so_far;                /* on these sizes */
  ab_move_tally *tally;
} ab_annealing;

/* Runs a few chains side by side, until they have stopped rising or a limit is reached. */
ab_status ab_anneal(ab_prober *prober, ab_random *random, const ab_annealing *annealing);

#endif
