#include "solver/qptas/loads.h"

/* Appends a change, folding it into the last one where that says the same. */
static int append(ab_change *out, int count, int64_t box, int64_t load) {
  if (count && out[count - 1].box == box)
    count--;
  if (load != (count ? out[count - 1].load : 0))
    out[count++] = (ab_change){box, load};
  return count;
}

ab_loads ab_loads_of_job(ab_grid grid, int64_t start, int64_t length,
                         ab_change out[AB_JOB_CHANGES]) {
  const int64_t end = AB_MIN(start + length, grid.boxes * grid.box);
  if (end <= start)
    return (ab_loads){out, 0};
  const int64_t first = start / grid.box;
  const int64_t last = (end - 1) / grid.box;
  int count = append(out, 0, first, AB_MIN(end, (first + 1) * grid.box) - start);
  if (last > first) {
    count = append(out, count, first + 1, grid.box);
    count = append(out, count, last, end - last * grid.box);
  }
  return (ab_loads){out, append(out, count, last + 1, 0)};
}

/* Walks two vectors together, from one change to the next. */
typedef struct {
  int i, j;
  int64_t box, a, b;
} walk;

static inline bool advance(walk *w, ab_loads a, ab_loads b) {
  const int64_t next_a = w->i < a.count ? a.changes[w->i].box : INT64_MAX;
  const int64_t next_b = w->j < b.count ? b.changes[w->j].box : INT64_MAX;
  w->box = AB_MIN(next_a, next_b);
  if (w->box == INT64_MAX)
    return false;
  if (next_a == w->box)
    w->a = a.changes[w->i++].load;
  if (next_b == w->box)
    w->b = b.changes[w->j++].load;
  return true;
}

int ab_loads_add(ab_loads a, ab_loads b, int64_t capacity, ab_change *out) {
  int count = 0;
  for (walk w = {0}; advance(&w, a, b);) {
    if (w.a + w.b > capacity)
      return -1;
    count = append(out, count, w.box, w.a + w.b);
  }
  return count;
}

bool ab_loads_fit(ab_loads a, ab_loads b, int64_t capacity) {
  for (walk w = {0}; w.j < b.count && advance(&w, a, b);)
    if (w.a + w.b > capacity)
      return false;
  return true;
}

bool ab_loads_within(ab_loads a, ab_loads b) {
  for (walk w = {0}; w.i < a.count && advance(&w, a, b);)
    if (w.a > w.b)
      return false;
  return true;
}

int ab_loads_before(ab_loads loads, int64_t box, ab_change *out) {
  int count = 0;
  for (; count < loads.count && loads.changes[count].box < box; count++)
    out[count] = loads.changes[count];
  return append(out, count, box, 0);
}

static uint64_t low_bits(int64_t count) {
  return count >= 64 ? UINT64_MAX : ((uint64_t)1 << count) - 1;
}

/* Few boxes get several bits each, filled in proportion to the load. Many boxes share bits. */
uint64_t ab_loads_sketch(ab_grid grid, ab_loads loads) {
  const int64_t width = 64 / grid.boxes;
  const int shift = width ? 0 : ab_floor_log2(grid.boxes - 1) - 5;
  uint64_t sketch = 0;
  for (int i = 0; i + 1 < loads.count; i++) {
    const ab_change *run = &loads.changes[i];
    if (!run->load)
      continue;
    if (width <= 1) {
      sketch |= low_bits(((run[1].box - 1) >> shift) + 1) & ~low_bits(run->box >> shift);
      continue;
    }
    const uint64_t level =
        low_bits(grid.box <= width ? run->load : ab_ceil_div((ab_wide)run->load * width, grid.box));
    for (int64_t box = run->box; box < run[1].box; box++)
      sketch |= level << (box * width);
  }
  return sketch;
}
