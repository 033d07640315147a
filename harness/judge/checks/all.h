/* The checks, by the file that holds them. Each is a row of the table in harness/judge/checks.c. */
#ifndef AB_HARNESS_JUDGE_CHECKS_ALL_H
#define AB_HARNESS_JUDGE_CHECKS_ALL_H

#include "harness/judge/trial.h"

typedef ab_verdict ab_check_function(ab_trial *trial);

/* answer.c */
ab_check_function ab_check_valid, ab_check_cost, ab_check_bound, ab_check_lower_bound,
    ab_check_optimal, ab_check_agree, ab_check_proof;
/* ending.c */
ab_check_function ab_check_crash, ab_check_hang, ab_check_flood, ab_check_garbage, ab_check_memory,
    ab_check_state, ab_check_stopped;
/* sequences.c */
ab_check_function ab_check_stable, ab_check_prefix, ab_check_stable_lemma;
/* star.c */
ab_check_function ab_check_star_optimum, ab_check_star_range, ab_check_lift;
/* inequalities.c */
ab_check_function ab_check_round_down, ab_check_rounding, ab_check_infeasible_box,
    ab_check_chosen_box, ab_check_guarantee, ab_check_recursion, ab_check_contracted_size;
/* per_target.c */
ab_check_function ab_check_box_load, ab_check_subsequence, ab_check_r_count, ab_check_extended_cost,
    ab_check_corollary, ab_check_cost_prime;
/* construction.c */
ab_check_function ab_check_parameters, ab_check_labels, ab_check_r_entries, ab_check_cheaper;
/* schedules.c */
ab_check_function ab_check_schedule, ab_check_infeasible, ab_check_certificate;
/* levels.c */
ab_check_function ab_check_separator, ab_check_contraction;
/* level_costs.c */
ab_check_function ab_check_contracted_optimum, ab_check_solve_ratio, ab_check_path_search,
    ab_check_phases;
/* reruns.c */
ab_check_function ab_check_cut_short, ab_check_baselines, ab_check_mean, ab_check_literal_rules;
/* metamorphic.c */
ab_check_function ab_check_rename, ab_check_reroot, ab_check_scale, ab_check_raise,
    ab_check_add_leaf;

/* The checks that the harness makes of itself, which harness/selftest defines. */
ab_check_function ab_check_oracle, ab_check_simulator, ab_check_rejection, ab_check_oracle_limits,
    ab_check_relaxation, ab_check_hub_method, ab_check_full_table, ab_check_cut_fronts,
    ab_check_box_dp;

/* Judges the trial's cost against a bound, showing the costliest run if it fails. */
ab_verdict ab_judge_bound(const ab_trial *trial, ab_bound bound);

/* Whether this is a thorough trial of a built-in algorithm, on at most `largest` vertices. */
bool ab_is_selftest_of(const ab_trial *trial, const char *algorithm, int largest);

/* Judges a claim that OPT is at least `claimed`. */
ab_verdict ab_judge_lower_bound(const ab_trial *trial, ab_cost claimed);

#endif
