/* Sorts the stored trees of a failure by who runs them and under which terms. */
#ifndef AB_LIFECYCLE_PLAN_H
#define AB_LIFECYCLE_PLAN_H

#include "lifecycle/decisions.h"
#include "lifecycle/restate.h"

typedef struct {
  ab_stored_tree stored;
  const char *withdrawn_under; /* empty unless it is withdrawn */
  const char *recipe;          /* under which it is run, if that can withdraw it */
} ab_planned_tree;

typedef struct {
  ab_evidence evidence;
  AB_LIST(ab_planned_tree) trees; /* in the same order */
  ab_subject subject;             /* for comparing terms only */
  ab_identity identity;           /* of the program, once it has run */
} ab_tree_group;

typedef struct {
  const ab_failure *failure;
  ab_occurrences occurrences; /* its own */
  int64_t *keys;              /* of the tree that answers for each */
  AB_LIST(ab_tree_group) groups;
  ab_state left_out;   /* the gravest state among the trees that are in no group */
  const char *trouble; /* why one of those could not be loaded, or NULL */
  int tree_count;
  bool is_open_under_other_terms;
  ab_restatement withdrawal; /* what `retest` would then need */
} ab_retest_plan;

/* `all` holds the occurrences of every failure. */
ab_status ab_plan_retest(ab_pool *pool, ab_db *db, ab_programs *programs,
                         const ab_restatement *restatement, const ab_failure *failure,
                         const ab_occurrences *all, ab_retest_plan *plan);

#endif
