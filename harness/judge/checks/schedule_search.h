/* The constraints of the box DP, and plain searches for a schedule. They are written from the
 * definitions in solver/README.md, and share nothing with the solver. */
#ifndef AB_HARNESS_JUDGE_CHECKS_SCHEDULE_SEARCH_H
#define AB_HARNESS_JUDGE_CHECKS_SCHEDULE_SEARCH_H

#include "solver/working.h"

/* The constraint that the run's schedule breaks at `*vertex`, or NULL. */
ab_status ab_schedule_fault(const ab_dp_run *run, const char **fault, int *vertex);

/* Tries every start of every job. AB_LIMIT if the run is too large for that. */
ab_status ab_search_all_starts(const ab_dp_run *run, bool *found);

/* Tries every strategy, with its queries back to back. AB_LIMIT if the run is too large. */
ab_status ab_search_back_to_back(const ab_dp_run *run, bool *found);

#endif
