/* One run of a subject on an instance, with all that the checks look at. */
#ifndef AB_HARNESS_JUDGE_TRIAL_H
#define AB_HARNESS_JUDGE_TRIAL_H

#include "core/random.h"
#include "harness/claims/exact.h"
#include "harness/judge/outcome.h"
#include "harness/judge/truth.h"
#include "harness/subjects/run.h"
#include "oracle/replay/simulator.h"

/* A solver's wrong answer for a tree that a check made, judged by itself. It is kept, since a
 * random bug will not show again. */
typedef struct {
  int check;
  ab_outcome outcome;
} ab_first_sight;

typedef struct {
  ab_pool *pool;
  const ab_instance *instance;
  const ab_tree *tree;
  const ab_subject *subject;
  const volatile sig_atomic_t *interrupt;

  ab_response response;
  /* Of the search tree and of the sequences. `previous` is NULL for a form that was not given. */
  ab_replay replays[2];
  const ab_replay *worst; /* the invalid one, else the costlier; NULL if there is only a cost */
  ab_cost cost;           /* AB_UNKNOWN unless every form is valid; else that mere claim */

  ab_truth truth;
  ab_bound bound;
  ab_allowed_cost allowed;     /* in its place, if the claim is a formula */
  bool thorough;               /* also run the checks that call the subject or the oracle again */
  int64_t oracle_work;         /* for those */
  const char *left_over;       /* how it failed in a process that had seen other trees */
  bool lean;                   /* the checks on the harness itself are left out */
  ab_first_sight *first_sight; /* or NULL */
  ab_finding *finding;         /* of the check being run */
} ab_trial;

/* Runs the subject and replays what it returns. Set the first five members before the call.
 * AB_BAD_INPUT: a malformed strategy file, or a subject that could not be started. */
ab_status ab_trial_run(ab_trial *trial, ab_error *error);

/* The second half, for a response that is already there. */
ab_status ab_trial_replay(ab_trial *trial);

static inline bool ab_trial_is_valid(const ab_trial *trial) {
  return trial->worst && trial->cost != AB_UNKNOWN;
}

static inline const ab_trace *ab_trial_trace(const ab_trial *trial) {
  return &trial->response.result.solution.trace;
}

/* The tree with the weights of the subject's star reduction. */
static inline ab_tree ab_trial_reduced(const ab_trial *trial) {
  ab_tree reduced = *trial->tree;
  reduced.weight = (ab_cost *)ab_trial_trace(trial)->reduced;
  return reduced;
}

static inline ab_numeral ab_trial_cost(const ab_trial *trial, ab_cost cost) {
  return ab_instance_cost(trial->instance, cost);
}

/* Draws that follow from the case alone, so that a failure repeats. */
static inline ab_random ab_trial_random(const ab_trial *trial) {
  uint64_t mixed = 0;
  for (int v = 0; v < trial->tree->n; v++)
    mixed = (mixed * 31 + (uint64_t)trial->tree->weight[v]) * 31 + (uint64_t)trial->tree->size[v];
  return ab_random_stream(mixed, (uint64_t)trial->cost);
}

/* For the checks: these fill in the finding. The second returns AB_FAILED. */
void ab_trial_expected(const ab_trial *trial, const char *format, ...) AB_PRINTF(2, 3);
ab_verdict ab_trial_observed(const ab_trial *trial, const char *format, ...) AB_PRINTF(2, 3);

/* Records the queries up to `last_query` as the offending run. */
void ab_trial_show_run(const ab_trial *trial, const ab_replay *replay, int target, int last_query);

/* Decides amount <= factor * OPT from the bounds on OPT. */
ab_verdict ab_trial_within(const ab_trial *trial, ab_wide amount, ab_wide factor);

#endif
