#include "oracle/hub/schedules.h"

#include <string.h>

ab_hub_schedule *ab_draft_schedule(ab_hub_workspace *workspace, const ab_interval *a, int a_count,
                                   const ab_interval *b, int b_count, ab_origin origin) {
  ab_pareto_front *drafts = &workspace->drafts;
  if (!AB_RESERVE(&workspace->pool, drafts->intervals, a_count + b_count) ||
      !AB_RESERVE(&workspace->pool, drafts->schedules, 1) ||
      !AB_PUSH(&workspace->pool, workspace->draft_origins, origin))
    return NULL;
  ab_hub_schedule *schedule = &drafts->schedules.at[drafts->schedules.count++];
  ab_interval *out = drafts->intervals.at + drafts->intervals.count;
  *schedule = (ab_hub_schedule){.first = drafts->intervals.count};
  while (a_count + b_count) {
    const bool takes_a = a_count && (!b_count || a->start <= b->start);
    const ab_interval piece = takes_a ? (a_count--, *a++) : (b_count--, *b++);
    if (!schedule->count || piece.start > schedule->top)
      out[schedule->count++].start = schedule->top = piece.start;
    schedule->load += piece.end - piece.start;
    out[schedule->count - 1].end = schedule->top += piece.end - piece.start;
  }
  drafts->intervals.count += schedule->count;
  return schedule;
}

void ab_withdraw_draft(ab_hub_workspace *workspace) {
  workspace->drafts.intervals.count =
      workspace->drafts.schedules.at[--workspace->drafts.schedules.count].first;
  workspace->draft_origins.count--;
}

/* Goes up from height 0, with the work that each has left above it. */
static bool is_as_good(const ab_interval *a, const ab_hub_schedule *good, const ab_interval *b,
                       const ab_hub_schedule *other) {
  ab_cost spare = other->load - good->load;
  for (int i = 0, j = 0; i < good->count; i++) {
    for (; j < other->count && b[j].end <= a[i].start; j++)
      spare -= b[j].end - b[j].start;
    if (spare < (j < other->count ? AB_MAX(a[i].start - b[j].start, 0) : 0))
      return false;
    spare += a[i].end - a[i].start;
  }
  return true;
}

/* A better schedule must come first. It is no dearer, and where prices tie its work stands lower.
 * The bits of a double that is not negative sort as it does. */
static int64_t rank_of(const ab_hub_workspace *workspace, int draft) {
  const ab_hub_schedule *schedule = &workspace->drafts.schedules.at[draft];
  const ab_interval *intervals = ab_intervals_of(&workspace->drafts, draft);
  double rank = (double)schedule->price;
  for (int i = 0; i < schedule->count; i++)
    rank += (double)(intervals[i].end - intervals[i].start) *
            ((double)intervals[i].end + (double)intervals[i].start) * workspace->tie_breaking;
  int64_t bits = 0;
  memcpy(&bits, &rank, sizeof bits);
  return bits;
}

void ab_pareto_front_free(ab_hub_workspace *workspace, ab_pareto_front *front) {
  ab_pool_free(&workspace->pool, front->intervals.at);
  ab_pool_free(&workspace->pool, front->schedules.at);
  *front = (ab_pareto_front){0};
}

static bool is_beaten(ab_hub_workspace *workspace, const ab_pareto_front *front, int draft) {
  const ab_hub_schedule *schedule = &workspace->drafts.schedules.at[draft];
  const ab_interval *intervals = ab_intervals_of(&workspace->drafts, draft);
  int64_t work = 40;
  bool beaten = false;
  for (int i = 0; i < front->schedules.count && !beaten; i++, work += 2) {
    const ab_hub_schedule *kept = &front->schedules.at[i];
    if (kept->load > schedule->load || kept->top > schedule->top)
      continue;
    work += 10;
    beaten = is_as_good(ab_intervals_of(front, i), kept, intervals, schedule);
  }
  ab_budget_spend(workspace->budget, work);
  return beaten;
}

static bool keep(ab_hub_workspace *workspace, int draft, ab_pareto_front *front) {
  ab_hub_schedule schedule = workspace->drafts.schedules.at[draft];
  if (!AB_RESERVE(&workspace->pool, front->intervals, schedule.count))
    return false;
  memcpy(front->intervals.at + front->intervals.count, ab_intervals_of(&workspace->drafts, draft),
         (size_t)schedule.count * sizeof(ab_interval));
  schedule.first = front->intervals.count;
  schedule.origin = workspace->origins.count;
  front->intervals.count += schedule.count;
  return AB_PUSH(&workspace->pool, front->schedules, schedule) &&
         AB_PUSH(&workspace->pool, workspace->origins, workspace->draft_origins.at[draft]);
}

ab_status ab_prune_drafts(ab_hub_workspace *workspace, int width, ab_pareto_front *front,
                          bool *is_cut) {
  const int count = workspace->drafts.schedules.count;
  if (!AB_RESERVE(&workspace->pool, workspace->ranking, count))
    return AB_NO_MEMORY;
  for (int i = 0; i < count; i++)
    workspace->ranking.at[i] = (ab_keyed){rank_of(workspace, i), i};
  ab_sort_keyed(workspace->ranking.at, count);
  ab_budget_spend(workspace->budget, 100 + 8LL * count * ab_floor_log2(count + 1));
  front->schedules.count = front->intervals.count = 0;
  for (int i = 0; i < count && !workspace->budget->exhausted; i++) {
    if (is_beaten(workspace, front, workspace->ranking.at[i].item))
      continue;
    if (front->schedules.count == width) {
      *is_cut = true;
      break;
    }
    if (!keep(workspace, workspace->ranking.at[i].item, front))
      return AB_NO_MEMORY;
  }
  workspace->drafts.schedules.count = workspace->drafts.intervals.count =
      workspace->draft_origins.count = 0;
  return workspace->budget->exhausted ? AB_LIMIT : AB_OK;
}
