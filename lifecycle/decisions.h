/* What a retest runs next, and what it concludes. These functions touch no solver, clock or
 * history. */
#ifndef AB_LIFECYCLE_DECISIONS_H
#define AB_LIFECYCLE_DECISIONS_H

#include "core/tree.h"
#include "db/observations.h"

/* What a tree's passes say about its failure, under the terms in which it is run. */
typedef enum {
  AB_CAN_FIX,      /* the same solver, under the terms in which it failed */
  AB_CAN_WITHDRAW, /* the same solver, under others that the user gave to `retest` */
  AB_SAYS_NOTHING  /* it is only one more case for a suite */
} ab_tree_role;

typedef enum {
  AB_TREE_UNTRIED,
  AB_TREE_EXCLUDED, /* by the terms */
  AB_TREE_PASSED,
  AB_TREE_HIDDEN, /* only ignored failures mask it */
  AB_TREE_UNDECIDED,
  AB_TREE_MASKED, /* it fails, but in another way */
  AB_TREE_FAILED
} ab_tree_result;

typedef struct {
  ab_state state; /* the gravest of its occurrences, before the retest */
  int passes_left;
  ab_tree_result result;
} ab_tree_evidence;

/* The trees of one failure that one program is given under one set of terms. One of them must pass
 * many times in a row, and each of the others once. */
typedef struct {
  ab_tree_role role;
  AB_LIST(ab_tree_evidence) trees;
  int streak, streak_tree;
  int seconds;         /* the different ones in which that tree passed */
  bool looks_the_same; /* as a program that had this failure, so it may only have been lucky */
  bool was_flaky;      /* this very program, so its passes say nothing of a flaky tree */
} ab_evidence;

/* A solver that seeds its generator with the time makes one draw a second, however often it runs.
 */
enum { AB_DIFFERENT_SECONDS = 10 };

typedef struct {
  int tree;   /* AB_NONE if nothing is left to do */
  int passes; /* that it is to make */
  bool in_another_second;
} ab_step;

ab_step ab_next_step(const ab_evidence *evidence);

/* The passes in a row that would settle every tree. */
int ab_passes_wanted(const ab_evidence *evidence);

/* The passes that count toward fixing a tree, and its state from now on. */
ab_followup ab_follow_up(const ab_evidence *evidence, int index);

/* In rising order of weight. */
typedef enum {
  AB_ALL_PASSED,
  AB_TOO_FEW_PASSES,
  AB_SAME_FLAKY_PROGRAM,
  AB_NOT_RUN, /* a tree could not be run, or its check could not be reached */
  AB_MASKED,
  AB_REPRODUCED,
  AB_FINDING_COUNT
} ab_retest_finding;

ab_retest_finding ab_sum_up(const ab_evidence *evidence);

/* A failure's status from the gravest state of its trees. A run that has met it leaves it open. */
ab_state ab_status_after(ab_state gravest, bool was_met, bool flaky);

#endif
