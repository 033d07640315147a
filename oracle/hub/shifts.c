#include "oracle/hub/shifts.h"

#include <string.h>

ab_shift *ab_draft_shift(ab_workbench *bench, const ab_stretch_of_work *a, int a_count,
                         const ab_stretch_of_work *b, int b_count, ab_origin origin) {
  ab_roster *drafts = &bench->drafts;
  if (!AB_RESERVE(&bench->pool, drafts->stretches, a_count + b_count) ||
      !AB_RESERVE(&bench->pool, drafts->shifts, 1) ||
      !AB_PUSH(&bench->pool, bench->draft_origins, origin))
    return NULL;
  ab_shift *shift = &drafts->shifts.at[drafts->shifts.count++];
  ab_stretch_of_work *out = drafts->stretches.at + drafts->stretches.count;
  *shift = (ab_shift){.first = drafts->stretches.count};
  while (a_count + b_count) {
    const bool takes_a = a_count && (!b_count || a->start <= b->start);
    const ab_stretch_of_work piece = takes_a ? (a_count--, *a++) : (b_count--, *b++);
    if (!shift->count || piece.start > shift->top)
      out[shift->count++].start = shift->top = piece.start;
    shift->load += piece.end - piece.start;
    out[shift->count - 1].end = shift->top += piece.end - piece.start;
  }
  drafts->stretches.count += shift->count;
  return shift;
}

void ab_withdraw_draft(ab_workbench *bench) {
  bench->drafts.stretches.count = bench->drafts.shifts.at[--bench->drafts.shifts.count].first;
  bench->draft_origins.count--;
}

/* Goes up from height 0, with the work that each has left above it. */
static bool is_as_good(const ab_stretch_of_work *a, const ab_shift *good,
                       const ab_stretch_of_work *b, const ab_shift *other) {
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

/* A better shift must come first. It is no dearer, and where prices tie its work stands lower. The
 * bits of a double that is not negative sort as it does. */
static int64_t rank_of(const ab_workbench *bench, int draft) {
  const ab_shift *shift = &bench->drafts.shifts.at[draft];
  const ab_stretch_of_work *stretches = ab_stretches_of(&bench->drafts, draft);
  double rank = (double)shift->price;
  for (int i = 0; i < shift->count; i++)
    rank += (double)(stretches[i].end - stretches[i].start) *
            ((double)stretches[i].end + (double)stretches[i].start) * bench->tie_breaking;
  int64_t bits = 0;
  memcpy(&bits, &rank, sizeof bits);
  return bits;
}

void ab_roster_free(ab_workbench *bench, ab_roster *roster) {
  ab_pool_free(&bench->pool, roster->stretches.at);
  ab_pool_free(&bench->pool, roster->shifts.at);
  *roster = (ab_roster){0};
}

static bool is_beaten(ab_workbench *bench, const ab_roster *roster, int draft) {
  const ab_shift *shift = &bench->drafts.shifts.at[draft];
  const ab_stretch_of_work *stretches = ab_stretches_of(&bench->drafts, draft);
  int64_t work = 40;
  bool beaten = false;
  for (int i = 0; i < roster->shifts.count && !beaten; i++, work += 2) {
    const ab_shift *kept = &roster->shifts.at[i];
    if (kept->load > shift->load || kept->top > shift->top)
      continue;
    work += 10;
    beaten = is_as_good(ab_stretches_of(roster, i), kept, stretches, shift);
  }
  ab_budget_spend(bench->budget, work);
  return beaten;
}

static bool keep(ab_workbench *bench, int draft, ab_roster *roster) {
  ab_shift shift = bench->drafts.shifts.at[draft];
  if (!AB_RESERVE(&bench->pool, roster->stretches, shift.count))
    return false;
  memcpy(roster->stretches.at + roster->stretches.count, ab_stretches_of(&bench->drafts, draft),
         (size_t)shift.count * sizeof(ab_stretch_of_work));
  shift.first = roster->stretches.count;
  shift.origin = bench->origins.count;
  roster->stretches.count += shift.count;
  return AB_PUSH(&bench->pool, roster->shifts, shift) &&
         AB_PUSH(&bench->pool, bench->origins, bench->draft_origins.at[draft]);
}

ab_status ab_sift_drafts(ab_workbench *bench, int width, ab_roster *roster, bool *is_cut) {
  const int count = bench->drafts.shifts.count;
  if (!AB_RESERVE(&bench->pool, bench->ranking, count))
    return AB_NO_MEMORY;
  for (int i = 0; i < count; i++)
    bench->ranking.at[i] = (ab_keyed){rank_of(bench, i), i};
  ab_sort_keyed(bench->ranking.at, count);
  ab_budget_spend(bench->budget, 100 + 8LL * count * ab_floor_log2(count + 1));
  roster->shifts.count = roster->stretches.count = 0;
  for (int i = 0; i < count && !bench->budget->exhausted; i++) {
    if (is_beaten(bench, roster, bench->ranking.at[i].item))
      continue;
    if (roster->shifts.count == width) {
      *is_cut = true;
      break;
    }
    if (!keep(bench, bench->ranking.at[i].item, roster))
      return AB_NO_MEMORY;
  }
  bench->drafts.shifts.count = bench->drafts.stretches.count = bench->draft_origins.count = 0;
  return bench->budget->exhausted ? AB_LIMIT : AB_OK;
}
