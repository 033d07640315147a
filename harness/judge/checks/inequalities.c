/* The lemmas that relate an algorithm's numbers to OPT. */
#include "harness/judge/checks/all.h"

ab_verdict ab_check_round_down(ab_trial *trial) {
  const ab_cost bound = ab_trial_trace(trial)->round_down_bound;
  return bound ? ab_judge_lower_bound(trial, bound) : AB_SKIP;
}

ab_verdict ab_check_rounding(ab_trial *trial) {
  const ab_trace *t = ab_trial_trace(trial);
  for (int v = 0; v < t->rooted.n; v++) {
    const int64_t least =
        AB_MAX(ab_ceil_div((ab_wide)t->rooted.weight[v] * t->grid, t->heaviest), 1);
    if (t->slots[v] >= least && (ab_wide)t->slots[v] * t->c <= (ab_wide)least * (t->c + 1))
      continue;
    ab_trial_expected(trial, "a job of at least %lld slots, and at most 1 + 1/%lld times that",
                      (long long)least, (long long)t->c);
    return ab_trial_observed(trial, "%lld slots for a reduced weight of %s", (long long)t->slots[v],
                             ab_trial_cost(trial, t->rooted.weight[v]).text);
  }
  return AB_PASS;
}

/* slots * M * c <= (c + margin) * OPT * D */
static ab_verdict judge_horizon(const ab_trial *trial, ab_wide slots, int margin, int64_t box,
                                const char *inequality) {
  const ab_trace *t = ab_trial_trace(trial);
  const ab_verdict verdict =
      ab_trial_within(trial, slots * t->heaviest * t->c, (ab_wide)(t->c + margin) * t->grid);
  if (verdict != AB_FAILED)
    return verdict;
  ab_trial_expected(trial, "%s", inequality);
  return ab_trial_observed(trial, "a = %lld, L = %lld, c = %lld, D = %lld, M = %s, OPT <= %s",
                           (long long)box, (long long)t->boxes, (long long)t->c, (long long)t->grid,
                           ab_trial_cost(trial, t->heaviest).text,
                           ab_trial_cost(trial, trial->truth.upper).text);
}

ab_verdict ab_check_infeasible_box(ab_trial *trial) {
  const ab_trace *t = ab_trial_trace(trial);
  if (!t->infeasible_box)
    return AB_SKIP;
  return judge_horizon(trial, (ab_wide)t->boxes * t->infeasible_box + 2 - trial->tree->n, 2,
                       t->infeasible_box, "an infeasible a has (L a + 2 - n) M c <= (c + 2) OPT D");
}

ab_verdict ab_check_chosen_box(ab_trial *trial) {
  const ab_trace *t = ab_trial_trace(trial);
  if (trial->response.result.solution.stopped)
    return AB_SKIP;
  return judge_horizon(trial, (ab_wide)t->boxes * t->box, 3, t->box,
                       "the chosen a has L a M c <= (c + 3) OPT D");
}

ab_verdict ab_check_guarantee(ab_trial *trial) {
  const int64_t c = ab_trial_trace(trial)->c;
  if (trial->subject->parameters.boxes || trial->response.result.solution.stopped)
    return AB_SKIP;
  return ab_judge_bound(trial, (ab_bound){{(c + 3) * (c + 1), c * c}, 0});
}

ab_verdict ab_check_recursion(ab_trial *trial) {
  const int levels = ab_trial_trace(trial)->levels;
  const int allowed = ab_recursion_depth(trial->tree->n);
  /* The published recursion resizes at each call, and claims a depth of sqrt(log2 n). */
  const bool resized = trial->subject->parameters.literal & AB_LITERAL_RESIZE;
  const int most = resized ? ab_floor_log2(ab_recursion_k(trial->tree->n)) : allowed;
  if (levels <= most && trial->subject->parameters.literal)
    return AB_PASS;
  if (levels <= most)
    return ab_judge_bound(
        trial, ab_recursion_bound(trial->tree, levels, ab_subject_parameters(trial->subject).eps));
  ab_trial_expected(trial, "at most %d levels of recursion", most);
  return ab_trial_observed(trial, "%d levels", levels);
}

ab_verdict ab_check_contracted_size(ab_trial *trial) {
  const int size = ab_trial_trace(trial)->largest_contraction;
  const int most = 4 * ab_recursion_k(trial->tree->n) - 5;
  if (!size)
    return AB_SKIP;
  if (size <= most)
    return AB_PASS;
  ab_trial_expected(trial, "a contracted tree of at most 4k - 5 = %d vertices", most);
  return ab_trial_observed(trial, "%d vertices", size);
}
