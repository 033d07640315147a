#include "solver/qptas/profile.h"

#include "solver/approximate.h"

/* Walks down both from the top. Between changes the difference is linear. */
bool ab_profile_covers(ab_profile a, ab_profile b) {
  const ab_change *x = a.loads.changes;
  const ab_change *y = b.loads.changes;
  int i = a.loads.count;
  int j = b.loads.count;
  int64_t height = AB_MAX(ab_profile_top(a.loads), ab_profile_top(b.loads));
  int64_t lead = 0;
  while (i && height > b.floor && lead >= 0) {
    i -= x[i - 1].box == height;
    j -= j && y[j - 1].box == height;
    const int64_t next = AB_MAX(AB_MAX(i ? x[i - 1].box : 0, j ? y[j - 1].box : 0), b.floor);
    lead += ((j ? y[j - 1].load : 0) - (i ? x[i - 1].load : 0)) * (height - next);
    height = next;
  }
  return lead >= 0 && a.floor <= b.floor;
}

ab_profile ab_profile_trim(ab_profile sum, int64_t horizon) {
  const ab_change *c = sum.loads.changes;
  int64_t above = 0;
  for (int i = sum.loads.count - 1, gap = i; i > 0; i--) {
    gap = c[i].load ? gap : i;
    above += c[i - 1].load * (c[i].box - c[i - 1].box);
    if (c[i - 1].load && (c[i - 1].box < sum.floor || above > horizon - c[i - 1].box))
      return (ab_profile){{c + gap + 1, sum.loads.count - gap - 1}, AB_MAX(sum.floor, c[gap].box)};
  }
  return sum;
}

int ab_profile_stack(ab_loads above, int64_t height, int64_t length, int64_t horizon,
                     ab_change *out) {
  int count = 0;
  int64_t end = height + length;
  if (length)
    out[count++] = (ab_change){height, 1};
  for (int i = 0; i + 1 < above.count && end <= horizon; i++) {
    const ab_change *c = &above.changes[i];
    if (c->load && (!count || c->box > end)) {
      if (count)
        out[count++] = (ab_change){end, 0};
      out[count++] = (ab_change){end = c->box, 1};
    }
    end += c->load * (c[1].box - c->box);
  }
  if (count)
    out[count++] = (ab_change){end, 0};
  return end <= horizon ? count : -1;
}

ab_samples ab_profile_sample(ab_profile profile, int64_t horizon) {
  const ab_change *c = profile.loads.changes;
  const int64_t step = horizon / AB_PROFILE_SAMPLES + 1;
  const int shift = AB_MAX(ab_floor_log2(horizon + 1) - 13, 0);
  ab_samples samples;
  int64_t above = 0; /* G at c[i] */
  int i = profile.loads.count - 1;
  for (int s = AB_PROFILE_SAMPLES - 1; s >= 0; s--) {
    const int64_t height = s * step;
    for (; i > 0 && c[i - 1].box >= height; i--)
      above += c[i - 1].load * (c[i].box - c[i - 1].box);
    const int64_t part = i > 0 && c[i].box > height ? c[i - 1].load * (c[i].box - height) : 0;
    samples.at[s] = (int16_t)(height < profile.floor ? INT16_MAX : (above + part) >> shift);
  }
  return samples;
}

double ab_profile_score(ab_loads loads, double rate) {
  double score = 0;
  for (int i = 0; i < loads.count; i++)
    score += (double)((i ? loads.changes[i - 1].load : 0) - loads.changes[i].load) *
             ab_rough_exp2(rate * (double)loads.changes[i].box);
  return AB_MAX(score, 0);
}
