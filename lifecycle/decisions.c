#include "lifecycle/decisions.h"

/* After this many trees that settle nothing, the rest would only take time. */
enum { MOST_UNSETTLED = 3 };

static int count_results(const ab_evidence *evidence, ab_tree_result result) {
  int count = 0;
  for (int i = 0; i < evidence->trees.count; i++)
    count += evidence->trees.at[i].result == result;
  return count;
}

/* Whether this retest could improve the tree's state. */
static bool is_at_stake(const ab_evidence *evidence, const ab_tree_evidence *tree) {
  if (evidence->role == AB_SAYS_NOTHING)
    return false;
  return tree->state > (evidence->role == AB_CAN_FIX ? AB_IS_FIXED : AB_IS_WITHDRAWN);
}

static bool passes_are_worthless(const ab_evidence *evidence, const ab_tree_evidence *tree) {
  return evidence->role == AB_CAN_FIX && evidence->was_flaky && tree->state == AB_IS_FLAKY;
}

int ab_passes_wanted(const ab_evidence *evidence) {
  int wanted = 0;
  for (int i = 0; i < evidence->trees.count; i++) {
    const ab_tree_evidence *tree = &evidence->trees.at[i];
    if (is_at_stake(evidence, tree) && tree->result != AB_TREE_EXCLUDED)
      wanted = AB_MAX(wanted, tree->passes_left);
  }
  return wanted;
}

ab_step ab_next_step(const ab_evidence *evidence) {
  const ab_step none = {.tree = AB_NONE};
  const int wanted = ab_passes_wanted(evidence);
  const int masked =
      evidence->role == AB_CAN_WITHDRAW ? 0 : count_results(evidence, AB_TREE_MASKED);
  if (count_results(evidence, AB_TREE_FAILED) ||
      masked + count_results(evidence, AB_TREE_UNDECIDED) >= MOST_UNSETTLED)
    return none;
  for (int i = 0; i < evidence->trees.count; i++)
    if (evidence->trees.at[i].result == AB_TREE_UNTRIED)
      return (ab_step){.tree = i, .passes = wanted && !evidence->streak ? AB_MAX(wanted, 2) : 1};
  if (wanted && evidence->streak && evidence->looks_the_same &&
      evidence->seconds < AB_DIFFERENT_SECONDS &&
      evidence->trees.at[evidence->streak_tree].result == AB_TREE_PASSED)
    return (ab_step){evidence->streak_tree, 2, .in_another_second = true};
  return none;
}

static int counted_passes(const ab_evidence *evidence, const ab_tree_evidence *tree) {
  const int waits = AB_DIFFERENT_SECONDS - 1;
  if (tree->result == AB_TREE_FAILED || passes_are_worthless(evidence, tree))
    return 0;
  if (!evidence->looks_the_same)
    return evidence->streak;
  const int earned =
      (int)ab_ceil_div((ab_wide)tree->passes_left * AB_MAX(evidence->seconds - 1, 0), waits);
  return AB_MIN(evidence->streak, earned);
}

/* Under other terms, a failure does not occur on a tree that fails in another way. */
static bool is_withdrawn(const ab_evidence *evidence, const ab_tree_evidence *tree) {
  if (tree->result == AB_TREE_PASSED)
    return counted_passes(evidence, tree) >= tree->passes_left;
  return tree->result == AB_TREE_EXCLUDED || tree->result == AB_TREE_MASKED ||
         tree->result == AB_TREE_HIDDEN;
}

ab_followup ab_follow_up(const ab_evidence *evidence, int index) {
  const ab_tree_evidence *tree = &evidence->trees.at[index];
  ab_followup followup = {.state = tree->state, .looks_the_same = evidence->looks_the_same};
  if (!is_at_stake(evidence, tree))
    return followup;
  if (evidence->role == AB_CAN_WITHDRAW) {
    followup.state = is_withdrawn(evidence, tree) ? AB_IS_WITHDRAWN : tree->state;
    return followup;
  }
  const bool is_clear = tree->result == AB_TREE_PASSED ||
                        (tree->result == AB_TREE_HIDDEN && count_results(evidence, AB_TREE_PASSED));
  followup.passes = counted_passes(evidence, tree);
  if (followup.passes >= tree->passes_left)
    followup.state = is_clear ? AB_IS_FIXED : AB_MIN(tree->state, AB_IS_OPEN);
  return followup;
}

static ab_retest_finding sum_up_tree(const ab_evidence *evidence, int index) {
  const ab_tree_evidence *tree = &evidence->trees.at[index];
  const bool stays_open = ab_follow_up(evidence, index).state >= AB_IS_OPEN;
  switch (tree->result) {
  case AB_TREE_FAILED:
    return AB_REPRODUCED;
  case AB_TREE_MASKED:
    return evidence->role == AB_CAN_WITHDRAW ? AB_ALL_PASSED : AB_MASKED;
  case AB_TREE_UNTRIED:
  case AB_TREE_UNDECIDED:
    return AB_NOT_RUN;
  default:
    if (!stays_open)
      return AB_ALL_PASSED;
    if (!count_results(evidence, AB_TREE_PASSED))
      return AB_MASKED;
    return passes_are_worthless(evidence, tree) ? AB_SAME_FLAKY_PROGRAM : AB_TOO_FEW_PASSES;
  }
}

ab_retest_finding ab_sum_up(const ab_evidence *evidence) {
  ab_retest_finding gravest = AB_ALL_PASSED;
  for (int i = 0; i < evidence->trees.count && evidence->role != AB_SAYS_NOTHING; i++) {
    const ab_retest_finding finding = sum_up_tree(evidence, i);
    gravest = AB_MAX(gravest, finding);
  }
  return gravest;
}

ab_state ab_status_after(ab_state gravest, bool was_met, bool flaky) {
  if (flaky)
    return AB_IS_FLAKY;
  if (was_met)
    return AB_MAX(gravest, AB_IS_OPEN);
  return gravest == AB_IS_LAPSED ? AB_IS_FIXED : gravest;
}
