#include "harness/judge/outcome.h"

#include <string.h>

const char *ab_verdict_name(ab_verdict verdict) {
  static const char *const names[] = {"skip", "pass", "inconclusive", "error", "fail"};
  return names[verdict];
}

void ab_outcome_reset(ab_outcome *outcome) {
  memset(outcome, 0, offsetof(ab_outcome, findings));
  outcome->cost = outcome->claimed_lower_bound = AB_UNKNOWN;
  outcome->mean_cost = -1;
  outcome->upper = AB_COST_LIMIT;
  ab_crash_report_clear(&outcome->crash_report);
  outcome->output[0] = '\0';
}

void ab_outcome_set(ab_outcome *outcome, int check, ab_verdict verdict) {
  outcome->verdicts[check] = (uint8_t)verdict;
  outcome->verdict = AB_MAX(outcome->verdict, verdict);
}

double ab_outcome_ratio(const ab_outcome *outcome) {
  return ab_outcome_optimum(outcome) == AB_UNKNOWN ? 0 : ab_outcome_least_ratio(outcome);
}

double ab_outcome_least_ratio(const ab_outcome *outcome) {
  if (outcome->upper == AB_COST_LIMIT || outcome->cost == AB_UNKNOWN ||
      (!outcome->upper && outcome->cost))
    return 0;
  return ab_quotient(outcome->cost, outcome->upper);
}
