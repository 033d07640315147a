/* Outcomes and failures on their way into the history. They are gathered in memory and saved in one
 * short transaction, so several writers share the file and a crash loses no half of anything. */
#ifndef AB_DB_BATCH_H
#define AB_DB_BATCH_H

#include "core/instance.h"
#include "core/intern.h"
#include "db/sightings.h"

typedef struct {
  int64_t number;
  int position; /* among the subjects of its case */
  const char *subject, *options, *part;
  const char *checks;                 /* JSON */
  int verdict;                        /* as numbered in the schema */
  ab_cost cost, lower_bound, optimum; /* the first and last may be AB_UNKNOWN */
  double ratio, bound;                /* 0 if unknown */
  double seconds;
  bool stopped;
  double cpu_seconds;
  int64_t peak_kb;      /* 0 if unknown */
  bool inherits_peak;   /* from an earlier tree in the same process */
  const char *family;   /* a shape, a blank and a weighting; may be NULL */
  const char *failures; /* their ids, between blanks; may be NULL */
  double least_ratio;   /* against the cheapest strategy known; 0 if there is none */
  int64_t work;         /* counted, or 0 */
  double tightness;     /* the cost as a share of the bound; 0 if there is none */
  bool is_witness;      /* it is no case of the run, and only competes for the worst trees */
  /* For a tree that may be among the worst, else NULL: the costliest target and its queries, as
   * numbers of the vertex instance between blanks, and how to run the subject. */
  const char *costliest, *recipe;
} ab_outcome_row;

#define AB_UNRECORDED "unrecorded unrecorded"

typedef struct ab_pending_tree ab_pending_tree;
typedef struct ab_pending_outcome ab_pending_outcome;
typedef struct ab_pending_failure ab_pending_failure;

typedef struct {
  int subject, part; /* labels */
  int64_t count;
} ab_withheld;

/* Start with zeros and `run`. It must not move while it holds anything. */
typedef struct {
  int64_t run;
  ab_pool pool;
  ab_text texts;
  ab_intern labels;
  AB_LIST(ab_pending_tree) trees;
  AB_LIST(ab_pending_outcome) outcomes;
  AB_LIST(ab_pending_failure) failures;
  AB_LIST(ab_withheld) withheld;
} ab_batch;

/* The outcomes added next are on this tree. */
ab_status ab_batch_add_tree(ab_batch *batch, const ab_instance *instance);
ab_status ab_batch_add_outcome(ab_batch *batch, const ab_outcome_row *row);

/* One that belongs to the outcome added last counts only if that turns out to be new. Without a
 * witness, the recipe holds all there is. */
ab_status ab_batch_add_failure(ab_batch *batch, const ab_instance *witness,
                               const ab_failure_row *row);

/* A case that was not tried. */
ab_status ab_batch_withhold(ab_batch *batch, const char *subject, const char *part);

/* Saves everything or nothing, notes the run's `seconds` so far, and empties the batch. */
ab_status ab_batch_save(ab_db *db, ab_batch *batch, double seconds);
void ab_batch_clear(ab_batch *batch);

#endif
