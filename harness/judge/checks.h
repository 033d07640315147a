/* The table of checks. What each one means is in docs/checks.md. */
#ifndef AB_HARNESS_JUDGE_CHECKS_H
#define AB_HARNESS_JUDGE_CHECKS_H

#include "harness/judge/trial.h"

/* What must be there for a check to run. */
typedef enum {
  AB_NEEDS_NOTHING,
  AB_NEEDS_ANSWER,
  AB_NEEDS_STRATEGY,
  AB_NEEDS_COST, /* that of a valid strategy, or a bare one */
  AB_NEEDS_VALID,
  AB_NEEDS_REDUCTION, /* the trace of a star reduction and its lift */
  AB_NEEDS_REPAIRED,  /* the trace of the repaired construction */
  AB_NEEDS_PUBLISHED, /* the trace of the published one */
  AB_NEEDS_DP,        /* runs of the repaired DP */
  AB_NEEDS_RECURSION,
  AB_NEEDS_PIECES, /* those of the repaired recursion */
  AB_NEEDS_EXACT   /* a thorough trial of a subject that claims the optimum */
} ab_check_need;

typedef struct {
  const char *name;
  /* AB_ERROR is for running out of memory. */
  ab_verdict (*run)(ab_trial *trial);
  ab_check_need need;
  bool blames_harness; /* a failure is not the subject's doing */
} ab_check;

int ab_check_count(void);
const ab_check *ab_check_at(int index);
int ab_check_find(const char *name);

/* The first checks are shown even when skipped. */
enum { AB_HEADLINE_CHECKS = 4 };

/* Runs every check that applies to a finished trial. */
void ab_checks_run(ab_trial *trial, ab_outcome *outcome);

/* The check on whose changed tree the subject misbehaved, or AB_NONE. */
int ab_suspect_change(const ab_subject *subject, const ab_outcome *outcome);

/* Empty for every check but `crash`. */
ab_signature ab_failure_signature(const ab_outcome *outcome, int check);

/* Whether the outcome fails this check in this way. An empty signature matches any. */
bool ab_outcome_shows(const ab_outcome *outcome, int check, const char *signature);

/* The verdicts as a JSON object. */
void ab_checks_json(const ab_outcome *outcome, ab_text *out);

#endif
