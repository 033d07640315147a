#include "harness/judge/checks.h"

#include "harness/judge/checks/all.h"

#include <string.h>

static const ab_check checks[] = {
    {"valid", ab_check_valid, AB_NEEDS_ANSWER, false},
    {"cost", ab_check_cost, AB_NEEDS_COST, false},
    {"stable", ab_check_stable, AB_NEEDS_VALID, false},
    {"bound", ab_check_bound, AB_NEEDS_COST, false},
    {"lower_bound", ab_check_lower_bound, AB_NEEDS_ANSWER, false},
    {"optimal", ab_check_optimal, AB_NEEDS_COST, false},
    {"agree", ab_check_agree, AB_NEEDS_VALID, false},
    {"proof", ab_check_proof, AB_NEEDS_VALID, false},

    {"crash", ab_check_crash, AB_NEEDS_NOTHING, false},
    {"hang", ab_check_hang, AB_NEEDS_NOTHING, false},
    {"flood", ab_check_flood, AB_NEEDS_NOTHING, false},
    {"garbage", ab_check_garbage, AB_NEEDS_NOTHING, false},
    {"memory", ab_check_memory, AB_NEEDS_NOTHING, false},
    {"state", ab_check_state, AB_NEEDS_NOTHING, false},
    {"stopped", ab_check_stopped, AB_NEEDS_NOTHING, false},

    {"oracle", ab_check_oracle, AB_NEEDS_NOTHING, true},
    {"simulator", ab_check_simulator, AB_NEEDS_STRATEGY, true},
    {"rejection", ab_check_rejection, AB_NEEDS_VALID, true},
    {"relaxation", ab_check_relaxation, AB_NEEDS_VALID, true},
    {"hub", ab_check_hub_method, AB_NEEDS_VALID, true},
    {"oracle_limits", ab_check_oracle_limits, AB_NEEDS_VALID, true},

    {"star_optimum", ab_check_star_optimum, AB_NEEDS_REDUCTION, false},
    {"star_range", ab_check_star_range, AB_NEEDS_REDUCTION, false},
    {"lift", ab_check_lift, AB_NEEDS_REDUCTION, false},
    {"prefix", ab_check_prefix, AB_NEEDS_VALID, false},
    {"round_down", ab_check_round_down, AB_NEEDS_REDUCTION, false},
    {"schedule", ab_check_schedule, AB_NEEDS_DP, false},
    {"infeasible", ab_check_infeasible, AB_NEEDS_DP, false},
    {"certificate", ab_check_certificate, AB_NEEDS_DP, false},
    {"parameters", ab_check_parameters, AB_NEEDS_REPAIRED, false},
    {"labels", ab_check_labels, AB_NEEDS_REPAIRED, false},
    {"r_entries", ab_check_r_entries, AB_NEEDS_REPAIRED, false},
    {"cheaper", ab_check_cheaper, AB_NEEDS_REPAIRED, false},
    {"rounding", ab_check_rounding, AB_NEEDS_REPAIRED, false},
    {"infeasible_box", ab_check_infeasible_box, AB_NEEDS_REPAIRED, false},
    {"chosen_box", ab_check_chosen_box, AB_NEEDS_REPAIRED, false},
    {"box_load", ab_check_box_load, AB_NEEDS_REPAIRED, false},
    {"subsequence", ab_check_subsequence, AB_NEEDS_REPAIRED, false},
    {"r_count", ab_check_r_count, AB_NEEDS_REPAIRED, false},
    {"extended_cost", ab_check_extended_cost, AB_NEEDS_REPAIRED, false},
    {"guarantee", ab_check_guarantee, AB_NEEDS_REPAIRED, false},
    {"recursion", ab_check_recursion, AB_NEEDS_RECURSION, false},
    {"contracted_size", ab_check_contracted_size, AB_NEEDS_RECURSION, false},
    {"separator", ab_check_separator, AB_NEEDS_PIECES, false},
    {"contraction", ab_check_contraction, AB_NEEDS_PIECES, false},
    {"contracted_optimum", ab_check_contracted_optimum, AB_NEEDS_PIECES, false},
    {"solve_ratio", ab_check_solve_ratio, AB_NEEDS_PIECES, false},
    {"path_search", ab_check_path_search, AB_NEEDS_PIECES, false},
    {"phases", ab_check_phases, AB_NEEDS_PIECES, false},

    {"corollary", ab_check_corollary, AB_NEEDS_PUBLISHED, false},
    {"cost_prime", ab_check_cost_prime, AB_NEEDS_PUBLISHED, false},
    {"stable_lemma", ab_check_stable_lemma, AB_NEEDS_PUBLISHED, false},

    {"cut_short", ab_check_cut_short, AB_NEEDS_VALID, false},
    {"baselines", ab_check_baselines, AB_NEEDS_VALID, false},
    {"mean", ab_check_mean, AB_NEEDS_VALID, false},
    {"literal_rules", ab_check_literal_rules, AB_NEEDS_VALID, false},
    {"box_dp", ab_check_box_dp, AB_NEEDS_VALID, false},
    {"full_table", ab_check_full_table, AB_NEEDS_VALID, false},
    {"cut_fronts", ab_check_cut_fronts, AB_NEEDS_VALID, false},

    {"rename", ab_check_rename, AB_NEEDS_EXACT, false},
    {"reroot", ab_check_reroot, AB_NEEDS_EXACT, false},
    {"scale", ab_check_scale, AB_NEEDS_EXACT, false},
    {"raise", ab_check_raise, AB_NEEDS_EXACT, false},
    {"add_leaf", ab_check_add_leaf, AB_NEEDS_EXACT, false},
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
  const ab_solution *solution = &trial->response.result.solution;
  const bool answered = trial->response.ending == AB_ANSWERED;
  const bool valid = ab_trial_is_valid(trial);
  const bool literal = trial->subject->parameters.literal;
  switch (need) {
  case AB_NEEDS_ANSWER:
    return answered;
  case AB_NEEDS_STRATEGY:
    return trial->worst;
  case AB_NEEDS_COST:
    return trial->cost != AB_UNKNOWN;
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
  case AB_NEEDS_DP:
    return valid && solution->trace.runs.count && !literal;
  case AB_NEEDS_PIECES:
    return valid && solution->trace.k && solution->trace.unlifted && !literal;
  case AB_NEEDS_EXACT:
    return trial->cost != AB_UNKNOWN && trial->thorough &&
           trial->subject->claim.kind == AB_CLAIM_EXACT &&
           !ab_subject_is(trial->subject, AB_STRATEGY_FILE) && !solution->stopped &&
           !trial->response.is_no_strategy;
  default:
    return true;
  }
}

int ab_suspect_change(const ab_subject *subject, const ab_outcome *outcome) {
  for (int i = AB_COUNT(checks) - 1; outcome->verdict > AB_PASS && checks[i].need == AB_NEEDS_EXACT;
       i--)
    if (outcome->verdicts[i] == AB_FAILED ||
        (outcome->verdicts[i] == AB_INCONCLUSIVE && !subject->algorithm))
      return i;
  return AB_NONE;
}

void ab_checks_run(ab_trial *trial, ab_outcome *outcome) {
  for (int i = 0; i < AB_COUNT(checks); i++) {
    if (!is_met(checks[i].need, trial) || (trial->lean && checks[i].blames_harness))
      continue;
    /* One fault is one finding, however many changes to the tree would show it too. */
    if (checks[i].need == AB_NEEDS_EXACT &&
        (outcome->verdict == AB_FAILED || ab_suspect_change(trial->subject, outcome) != AB_NONE))
      continue;
    trial->finding = &outcome->findings[i];
    trial->finding->target = AB_NONE;
    trial->finding->query_count = 0;
    trial->finding->on_changed_tree = false;
    ab_outcome_set(outcome, i, checks[i].run(trial));
  }
  /* The oracle's clean bill alone says nothing about the subject. */
  if (trial->response.ending == AB_NO_ANSWER)
    ab_outcome_set(outcome, 0, AB_INCONCLUSIVE);
}

ab_signature ab_failure_signature(const ab_outcome *outcome, int check) {
  return checks[check].run == ab_check_crash ? outcome->crash_report.signature : (ab_signature){""};
}

bool ab_outcome_shows(const ab_outcome *outcome, int check, const char *signature) {
  return outcome->verdicts[check] == AB_FAILED &&
         (!signature || !signature[0] ||
          !strcmp(ab_failure_signature(outcome, check).text, signature));
}

void ab_checks_json(const ab_outcome *outcome, ab_text *out) {
  for (int i = 0; i < AB_COUNT(checks); i++)
    if (i < AB_HEADLINE_CHECKS || outcome->verdicts[i] != AB_SKIP)
      ab_text_printf(out, "%s\"%s\": \"%s\"", i ? ", " : "{", checks[i].name,
                     ab_verdict_name(outcome->verdicts[i]));
  ab_text_char(out, '}');
}
