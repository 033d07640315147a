/* The search for one subject's worst trees; README.md has the method. Several workers can
 * take steps of one search at once. With one worker, the steps follow from the plan alone. */
#ifndef AB_HARNESS_REFUTE_SEARCH_H
#define AB_HARNESS_REFUTE_SEARCH_H

#include "harness/refute/anneal.h"

enum { AB_BAND_LIMIT = 16 };

/* What the workers share, beside the archive. */
typedef struct {
  int64_t steps, idle_steps, seeds_taken;
  int64_t executions, effort, tidying_effort;
  int64_t band_effort[AB_BAND_LIMIT];
  double seconds;
  ab_move_tally tally;
  bool is_refuted;
  double best;
  int64_t executions_at_best; /* when that last rose by more than a trifle */
} ab_search_state;

typedef struct {
  ab_search_plan plan;
  ab_archive *archive;
  ab_search_state *state;
} ab_search;

/* Set `plan` first. Processes that are forked afterwards share the search. */
ab_status ab_search_open(ab_search *search);
void ab_search_close(ab_search *search);

/* Whether it has used up its executions or its effort. */
bool ab_search_is_over(const ab_search *search);

/* Takes up one given tree, or publishes one record, or anneals for a while. To publish a record is
 * to tidy it and have it judged. */
ab_status ab_search_step(const ab_search *search, const ab_search_host *host);

/* Publishes the records that are still waiting, with a little effort for tidying. */
ab_status ab_search_finish(const ab_search *search, const ab_search_host *host);

#endif
