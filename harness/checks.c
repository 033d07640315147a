#include "harness/checks.h"

#include "harness/checks/all.h"

#include <string.h>

static const ab_check checks[] = {
    {"valid", AB_NEEDS_ANSWER, ab_check_valid, false},
    {"cost", AB_NEEDS_VALID, ab_check_cost, false},
    {"stable", AB_NEEDS_VALID, ab_check_stable, false},
    {"bound", AB_NEEDS_VALID, ab_check_bound, false},
    {"lower_bound", AB_NEEDS_ANSWER, ab_check_lower_bound, false},
    {"agree", AB_NEEDS_VALID, ab_check_agree, false},
    {"proof", AB_NEEDS_VALID, ab_check_proof, false},

    {"crash", AB_NEEDS_NOTHING, ab_check_crash, false},
    {"hang", AB_NEEDS_NOTHING, ab_check_hang, false},
    {"flood", AB_NEEDS_NOTHING, ab_check_flood, false},
    {"garbage", AB_NEEDS_NOTHING, ab_check_garbage, false},

    {"oracle", AB_NEEDS_NOTHING, ab_check_oracle, true},
    {"simulator", AB_NEEDS_ANSWER, ab_check_simulator, true},

    {"star_optimum", AB_NEEDS_REDUCTION, ab_check_star_optimum, false},
    {"star_range", AB_NEEDS_REDUCTION, ab_check_star_range, false},
    {"lift", AB_NEEDS_REDUCTION, ab_check_lift, false},
    {"prefix", AB_NEEDS_VALID, ab_check_prefix, false},
    {"round_down", AB_NEEDS_REDUCTION, ab_check_round_down, false},
    {"infeasible_box", AB_NEEDS_REPAIRED, ab_check_infeasible_box, false},
    {"chosen_box", AB_NEEDS_REPAIRED, ab_check_chosen_box, false},
    {"box_load", AB_NEEDS_REPAIRED, ab_check_box_load, false},
    {"subsequence", AB_NEEDS_REPAIRED, ab_check_subsequence, false},
    {"r_count", AB_NEEDS_REPAIRED, ab_check_r_count, false},
    {"extended_cost", AB_NEEDS_REPAIRED, ab_check_extended_cost, false},
    {"guarantee", AB_NEEDS_REPAIRED, ab_check_guarantee, false},
    {"recursion", AB_NEEDS_RECURSION, ab_check_recursion, false},
    {"contracted_size", AB_NEEDS_RECURSION, ab_check_contracted_size, false},

    {"corollary", AB_NEEDS_PUBLISHED, ab_check_corollary, false},
    {"cost_prime", AB_NEEDS_PUBLISHED, ab_check_cost_prime, false},
    {"stable_lemma", AB_NEEDS_PUBLISHED, ab_check_stable_lemma, false},

    {"rename", AB_NEEDS_EXACT, ab_check_rename, false},
    {"reroot", AB_NEEDS_EXACT, ab_check_reroot, false},
    {"scale", AB_NEEDS_EXACT, ab_check_scale, false},
    {"raise", AB_NEEDS_EXACT, ab_check_raise, false},
    {"add_leaf", AB_NEEDS_EXACT, ab_check_add_leaf, false},
};
_Static_assert(AB_COUNT(checks) <= AB_CHECK_LIMIT, "an outcome has no room for all the checks");

int ab_check_count(void) {
  return AB_COUNT(checks);
}

const ab_check *ab_check_at(int index) {
  return &checks[index];
}

int ab_check_find(const char *name) {
  for (int i = 0; i < AB_COUNT(checks); i++)
    if (!strcmp(name, checks[i].name))
      return i;
  return AB_NONE;
}

static bool is_met(ab_check_need need, const ab_trial *trial) {
  const ab_solution *solution = &trial->result.solution;
  const bool answered = trial->ending == AB_ANSWERED;
  const bool valid = trial->cost != AB_UNKNOWN;
  const bool literal = trial->subject->parameters.literal;
  switch (need) {
  case AB_NEEDS_ANSWER:
    return answered;
  case AB_NEEDS_VALID:
    return valid;
  case AB_NEEDS_REDUCTION:
    return valid && solution->trace.unlifted && solution->trace.reduced;
  case AB_NEEDS_REPAIRED:
    return valid && solution->trace.slots && !literal;
  case AB_NEEDS_PUBLISHED:
    return answered && solution->trace.slots && literal;
  case AB_NEEDS_RECURSION:
    return valid && solution->trace.k && !solution->stopped;
  case AB_NEEDS_EXACT:
    return valid && trial->thorough && trial->subject->claim.kind == AB_CLAIM_EXACT &&
           trial->subject->kind != AB_SUBJECT_STRATEGY && !solution->stopped;
  default:
    return true;
  }
}

void ab_checks_run(ab_trial *trial, ab_outcome *outcome) {
  for (int i = 0; i < AB_COUNT(checks); i++) {
    if (!is_met(checks[i].need, trial))
      continue;
    trial->finding = &outcome->findings[i];
    trial->finding->target = AB_NONE;
    trial->finding->query_count = 0;
    ab_outcome_set(outcome, i, checks[i].run(trial));
  }
  /* The oracle's clean bill alone says nothing about the subject. */
  if (trial->ending == AB_NO_ANSWER)
    ab_outcome_set(outcome, 0, AB_INCONCLUSIVE);
}

void ab_checks_json(const ab_outcome *outcome, ab_text *out) {
  for (int i = 0; i < AB_COUNT(checks); i++)
    if (i < AB_HEADLINE_CHECKS || outcome->verdicts[i] != AB_SKIP)
      ab_text_printf(out, "%s\"%s\": \"%s\"", i ? ", " : "{", checks[i].name,
                     ab_verdict_name(outcome->verdicts[i]));
  ab_text_char(out, '}');
}
