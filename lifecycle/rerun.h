/* Takes one step of a retest: runs one stored tree, and records what it did. */
#ifndef AB_LIFECYCLE_RERUN_H
#define AB_LIFECYCLE_RERUN_H

#include "lifecycle/retest_state.h"

typedef struct {
  const ab_retest_state *retest;
  ab_pool *pool; /* that the result lives in */
  ab_retest_result *result;
  ab_allowance allowance;
  double seconds;     /* of that, for repeating a tree */
  ab_session session; /* for the originals, which are many */
  ab_aliases aliases;
  bool has_aliases;
} ab_rerun;

/* Updates the group's evidence. */
ab_status ab_rerun_tree(ab_rerun *rerun, ab_tree_group *group, ab_step step);

/* Keeps a copy, unless the finding has a reason already. */
void ab_note_reason(ab_pool *pool, ab_retest_result *result, ab_retest_finding finding,
                    const char *reason);

/* The solver that runs in the stored one's place, or NULL. */
const char *ab_stand_in(const ab_retest_state *retest);

#endif
