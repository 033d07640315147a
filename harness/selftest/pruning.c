/* Pruning that keeps too many schedules leaves every bound true, and shows only as a large hub that
 * stays open. So it is compared with its definition, on schedules that are small sets of heights.
 */
#include "harness/selftest/pruning.h"

#include "oracle/hub/schedules.h"

enum { HEIGHTS = 10, DRAFTS = 12 };

static bool is_as_good(unsigned good, unsigned other) {
  for (int height = 0; height < HEIGHTS; height++)
    if (__builtin_popcount(good >> height) > __builtin_popcount(other >> height))
      return false;
  return true;
}

static bool is_needed(const unsigned *drafts, int i) {
  for (int j = 0; j < DRAFTS; j++)
    if (drafts[j] == drafts[i] ? j < i : is_as_good(drafts[j], drafts[i]))
      return false;
  return true;
}

static bool draft(ab_hub_workspace *workspace, unsigned heights) {
  ab_interval pieces[HEIGHTS] = {0};
  int count = 0;
  for (int height = 0; height < HEIGHTS; height++)
    if (heights >> height & 1)
      pieces[count++] = (ab_interval){height, height + 1};
  return ab_draft_schedule(workspace, pieces, count, NULL, 0, (ab_origin){0});
}

static bool holds(const ab_pareto_front *front, unsigned wanted) {
  for (int i = 0; i < front->schedules.count; i++) {
    const ab_interval *intervals = ab_intervals_of(front, i);
    unsigned heights = 0;
    for (int k = 0; k < front->schedules.at[i].count; k++)
      heights |= (1U << intervals[k].end) - (1U << intervals[k].start);
    if (heights == wanted)
      return true;
  }
  return false;
}

static ab_verdict prune(const ab_trial *trial, ab_hub_workspace *workspace, ab_random *random) {
  unsigned drafts[DRAFTS];
  ab_pareto_front front = {0};
  bool is_cut = false;
  for (int i = 0; i < DRAFTS; i++) {
    drafts[i] = 1 + (unsigned)ab_random_below(random, (1 << HEIGHTS) - 1);
    if (!draft(workspace, drafts[i]))
      return AB_ERROR;
  }
  if (ab_prune_drafts(workspace, DRAFTS, &front, &is_cut) != AB_OK)
    return AB_ERROR;
  int needed = 0;
  int kept = 0;
  for (int i = 0; i < DRAFTS; i++)
    if (is_needed(drafts, i))
      needed++, kept += holds(&front, drafts[i]);
  if (kept == needed && front.schedules.count == needed && !is_cut)
    return AB_PASS;
  ab_trial_expected(trial, "pruning keeps just the %d schedules that no other is as good as",
                    needed);
  return ab_trial_observed(trial, "it keeps %d of them and %d others", kept,
                           front.schedules.count - kept);
}

ab_verdict ab_judge_pruning(const ab_trial *trial, ab_random *random) {
  ab_budget budget = {0};
  ab_hub_workspace workspace = {.budget = &budget, .tie_breaking = 1};
  const ab_verdict verdict = prune(trial, &workspace, random);
  ab_pool_release(&workspace.pool);
  return verdict;
}
