#include "solver/beam/chain.h"

#include "solver/approximate.h"

static int fuse_lightest(ab_job *jobs, int count, int *ring) {
  int best = 0;
  for (int i = 1; i + 1 < count; i++)
    if (jobs[i + 1].end - jobs[i].start < jobs[best + 1].end - jobs[best].start)
      best = i;
  ab_job *upper = &jobs[best + 1];
  upper->start -= jobs[best].end - jobs[best].start;
  if (ring) {
    const int lowest = ring[jobs[best].last];
    ring[jobs[best].last] = ring[upper->last];
    ring[upper->last] = lowest;
  }
  memmove(jobs + best, upper, (size_t)(count - best - 1) * sizeof *jobs);
  return count - 1;
}

int ab_chain_merge(ab_chain a, int pinned, ab_chain b, ab_job *out, int *ring) {
  int count = 0;
  ab_cost height = 0;
  for (int i = 0, j = 0; i < a.count || j < b.count; count++) {
    const bool from_a =
        i < pinned || j == b.count || (i < a.count && a.jobs[i].start <= b.jobs[j].start);
    const ab_job *job = from_a ? &a.jobs[i++] : &b.jobs[j++];
    const ab_cost start = AB_MAX(height, job->start);
    height = start + job->end - job->start;
    out[count] = (ab_job){start, height, job->last};
  }
  while (count > AB_CHAIN_LIMIT)
    count = fuse_lightest(out, count, ring);
  return count;
}

double ab_chain_score(ab_chain chain, double rate) {
  double score = 0;
  for (int i = 0; i < chain.count; i++) {
    const ab_cost start = chain.jobs[i].start;
    while (i + 1 < chain.count && chain.jobs[i + 1].start == chain.jobs[i].end)
      i++;
    score += ab_rough_exp2(rate * (double)chain.jobs[i].end) - ab_rough_exp2(rate * (double)start);
  }
  return score;
}

bool ab_chain_packs_into(ab_chain a, ab_chain b) {
  ab_cost height = 0;
  for (int i = 0, j = 0; i < a.count;) {
    if (j == b.count)
      return false;
    const ab_cost start = AB_MAX(height, AB_MAX(a.jobs[i].start, b.jobs[j].start));
    const ab_cost end = start + a.jobs[i].end - a.jobs[i].start;
    if (end <= b.jobs[j].end) {
      height = end;
      i++;
    } else {
      j++;
    }
  }
  return true;
}
