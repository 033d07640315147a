/* Sifting that keeps too many shifts leaves every bound true, and shows only as a large hub that
 * stays open. So it is compared with its definition, on shifts that are small sets of heights. */
#include "harness/selftest/sifting.h"

#include "oracle/hub/shifts.h"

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

static bool draft(ab_workbench *bench, unsigned heights) {
  ab_stretch_of_work pieces[HEIGHTS] = {0};
  int count = 0;
  for (int height = 0; height < HEIGHTS; height++)
    if (heights >> height & 1)
      pieces[count++] = (ab_stretch_of_work){height, height + 1};
  return ab_draft_shift(bench, pieces, count, NULL, 0, (ab_origin){0});
}

static bool holds(const ab_roster *roster, unsigned wanted) {
  for (int i = 0; i < roster->shifts.count; i++) {
    const ab_stretch_of_work *stretches = ab_stretches_of(roster, i);
    unsigned heights = 0;
    for (int k = 0; k < roster->shifts.at[i].count; k++)
      heights |= (1U << stretches[k].end) - (1U << stretches[k].start);
    if (heights == wanted)
      return true;
  }
  return false;
}

static ab_verdict sift(const ab_trial *trial, ab_workbench *bench, ab_random *random) {
  unsigned drafts[DRAFTS];
  ab_roster roster = {0};
  bool is_cut = false;
  for (int i = 0; i < DRAFTS; i++) {
    drafts[i] = 1 + (unsigned)ab_random_below(random, (1 << HEIGHTS) - 1);
    if (!draft(bench, drafts[i]))
      return AB_ERROR;
  }
  if (ab_sift_drafts(bench, DRAFTS, &roster, &is_cut) != AB_OK)
    return AB_ERROR;
  int needed = 0;
  int kept = 0;
  for (int i = 0; i < DRAFTS; i++)
    if (is_needed(drafts, i))
      needed++, kept += holds(&roster, drafts[i]);
  if (kept == needed && roster.shifts.count == needed && !is_cut)
    return AB_PASS;
  ab_trial_expected(trial, "sifting keeps just the %d shifts that no other is as good as", needed);
  return ab_trial_observed(trial, "it keeps %d of them and %d others", kept,
                           roster.shifts.count - kept);
}

ab_verdict ab_judge_sifting(const ab_trial *trial, ab_random *random) {
  ab_budget budget = {0};
  ab_workbench bench = {.budget = &budget, .tie_breaking = 1};
  const ab_verdict verdict = sift(trial, &bench, random);
  ab_pool_release(&bench.pool);
  return verdict;
}
