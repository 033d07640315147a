#include "fuzz/pacing.h"

#include "oracle/reference.h"

#define QUICK_SECONDS 2e-4
#define SLOW_FACTOR 3

/* A tree of n vertices up to TINY gets at most n * n in so many runs. */
enum { TINY = 3, TINY_SHARE = 128, FIRST_LARGER_KIND = 4 * 4 };

enum { LARGE = 16, FIRST_LARGE_KIND = 4 * 8, LARGE_SHARE = 3, SMALL_RUNS_FIRST = 32 };

static int kind_of(const ab_tree *tree) {
  const int size = ab_floor_log2((int64_t)tree->n * tree->n);
  const int bushiness = AB_MIN(AB_MAX(ab_floor_log2(ab_reference_effort(tree)) - 5, 0) / 3, 3);
  return 4 * AB_MIN(size, AB_PACED_KINDS / 4 - 1) + bushiness;
}

static double mean_seconds(const ab_pacing *pacing, int kind) {
  return pacing->seconds[kind] / (double)AB_MAX(pacing->runs[kind], 1);
}

static bool has_had_its_share(ab_pacing *pacing, int kind, double now) {
  double fastest = mean_seconds(pacing, kind);
  for (int other = FIRST_LARGER_KIND;
       other < AB_PACED_KINDS && fastest > QUICK_SECONDS / SLOW_FACTOR; other++)
    if (pacing->runs[other])
      fastest = AB_MIN(fastest, mean_seconds(pacing, other));
  const double quick = AB_MAX(QUICK_SECONDS, SLOW_FACTOR * fastest);
  pacing->was_quick = mean_seconds(pacing, kind) <= quick;
  if (pacing->was_quick)
    return false;
  double slow_seconds = 0;
  int slow_kinds = 0;
  for (int other = 0; other < AB_PACED_KINDS; other++)
    if (mean_seconds(pacing, other) > quick) {
      slow_seconds += pacing->seconds[other];
      slow_kinds++;
    }
  return 2 * slow_seconds > now - pacing->began ||
         pacing->seconds[kind] * slow_kinds > 2 * slow_seconds;
}

bool ab_pacing_defers(const ab_pacing *pacing, int n) {
  const int64_t small_runs = pacing->all_runs - pacing->large_runs;
  if (n < LARGE)
    return false;
  if (pacing->least_n && pacing->least_n <= LARGE / 2 && small_runs < SMALL_RUNS_FIRST)
    return true;
  return pacing->limits_large && small_runs && pacing->large_runs * LARGE_SHARE > pacing->all_runs;
}

bool ab_pacing_admit(ab_pacing *pacing, const ab_tree *tree, double now, bool insists) {
  const int kind = kind_of(tree);
  pacing->began = pacing->began > 0 ? pacing->began : now;
  const bool refused = has_had_its_share(pacing, kind, now) || ab_pacing_defers(pacing, tree->n) ||
                       (tree->n <= TINY && pacing->all_runs > pacing->tiny_runs &&
                        pacing->runs[kind] * TINY_SHARE > pacing->all_runs * tree->n * tree->n);
  if (refused && !insists)
    return false;
  pacing->running = kind + 1;
  pacing->since = now;
  return true;
}

void ab_pacing_note(ab_pacing *pacing, double now) {
  const int kind = pacing->running - 1;
  if (kind < 0)
    return;
  pacing->runs[kind]++;
  pacing->all_runs++;
  pacing->large_runs += kind >= FIRST_LARGE_KIND;
  pacing->tiny_runs += kind < FIRST_LARGER_KIND;
  pacing->seconds[kind] += now - pacing->since;
  pacing->running = 0;
}

void ab_pacing_pause(ab_pacing *pacing) {
  pacing->running = 0;
}

void ab_pacing_leave_out(ab_pacing *pacing, double seconds) {
  pacing->began += pacing->began > 0 ? seconds : 0;
}
