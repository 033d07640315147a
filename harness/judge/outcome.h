/* The result of judging one subject on one tree. Plain data, so it can cross a process boundary. */
#ifndef AB_HARNESS_JUDGE_OUTCOME_H
#define AB_HARNESS_JUDGE_OUTCOME_H

#include "harness/subjects/response.h"

/* In rising order of weight: an outcome's verdict is the greatest among its checks. */
typedef enum { AB_SKIP, AB_PASS, AB_INCONCLUSIVE, AB_ERROR, AB_FAILED } ab_verdict;

enum { AB_CHECK_LIMIT = 64, AB_SHOWN_QUERIES = 40, AB_KEPT_OUTPUT = 2000 };

/* Why a check failed. */
typedef struct {
  char expected[128], observed[224];
  int target; /* of the offending run, or AB_NONE */
  int query_count;
  bool on_changed_tree; /* the wrong answer was for a tree that the check made */
  union {
    int queries[AB_SHOWN_QUERIES]; /* the first of them */
    char changed_output[400];      /* the start of that answer */
  };
} ab_finding;

typedef struct {
  ab_verdict verdict;
  ab_cost cost; /* replayed, or only claimed under --cost-only; else AB_UNKNOWN */
  ab_cost claimed_lower_bound;
  ab_cost lower, upper; /* on the optimum */
  double mean_cost;     /* over the targets, in a thorough case with a valid strategy; else -1 */
  double bound;         /* the promised ratio, for display; 0 if none */
  double tightness;     /* the cost as a share of the bound, likewise */
  double seconds;       /* taken by the subject */
  double cpu_seconds;
  int64_t work;    /* counted by a built-in algorithm, or 0 */
  int64_t peak_kb; /* 0 if unknown */
  bool stopped;
  bool repeated;  /* it failed, and the same program was run a second time */
  uint64_t flaky; /* a bit for each failed check that it passed then */
  /* The trees that a failure of `state` needs first. They last until the subject is next judged. */
  const char *after;
  char remark[200]; /* the reason for a skip, an error or a stop */
  /* The costliest target, then its queries from the last to the first; 0 of them if they are too
   * many. */
  int costliest[AB_SHOWN_QUERIES], costliest_count;
  uint8_t verdicts[AB_CHECK_LIMIT];
  ab_finding findings[AB_CHECK_LIMIT]; /* only those of failed checks are set */
  ab_crash_report crash_report;
  /* If it failed, the start of what a solver said. */
  char output[AB_KEPT_OUTPUT];
} ab_outcome;

const char *ab_verdict_name(ab_verdict verdict);

/* Nothing checked and nothing known. */
void ab_outcome_reset(ab_outcome *outcome);

void ab_outcome_set(ab_outcome *outcome, int check, ab_verdict verdict);

/* Whether the check held. One that was skipped has, if there was a whole, valid answer to skip it
 * on. */
static inline bool ab_outcome_clears(const ab_outcome *outcome, int check) {
  return outcome->verdicts[check] == AB_PASS ||
         (outcome->verdicts[check] == AB_SKIP && outcome->cost != AB_UNKNOWN && !outcome->stopped);
}

static inline ab_cost ab_outcome_optimum(const ab_outcome *outcome) {
  return outcome->lower == outcome->upper ? outcome->lower : AB_UNKNOWN;
}

/* Cost over optimum, for display and for ranking; 0 if either is unknown or only the optimum is 0.
 */
double ab_outcome_ratio(const ab_outcome *outcome);

/* The same against the cheapest replayed strategy, so the true ratio is no less. */
double ab_outcome_least_ratio(const ab_outcome *outcome);

#endif
