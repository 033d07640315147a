/* Invariant: for each strategy of a subtree that ends by the horizon, its top's front holds a
 * profile that is nowhere above the strategy's. The steps are monotone and merging only lowers. */
#include "oracle/profile/relaxed.h"

#include "oracle/profile/grouping.h"

enum { QUERIED, ANY, KINDS };

typedef struct {
  ab_table of[KINDS];
} fronts;

typedef struct {
  int from, to;
} interval;

typedef struct {
  ab_pool pool;
  ab_pool *result_pool;
  ab_budget *budget;
  av_proof *proof;
  ab_table candidates, sums;
  ab_table_pruner pruner;
  ab_grouping *grouping;
  AB_LIST(fronts) stack; /* of the finished subtrees, then spare ones */
  int depth;
  AB_LIST(interval) gaps;
} pass;

static void take_minimum(int16_t *restrict row, const int16_t *restrict other, int length) {
  for (int strip = 0; strip < length; strip += AB_STRIP)
    for (int t = 0; t < AB_STRIP; t++)
      row[strip + t] = (int16_t)AB_MIN(row[strip + t], other[strip + t]);
}

/* Prunes the candidates into a front, and merges them if they are too many. */
static ab_status reduce(pass *p, ab_table *front) {
  const ab_table *from = &p->candidates;
  int64_t work = ab_table_prune(&p->pool, from, &p->pruner);
  const int count = p->pruner.picks.count;
  const bool too_many = count > p->proof->width;
  int top = 0;
  for (int i = 0; i < count; i++) {
    const int16_t *row = ab_table_row(from, p->pruner.picks.at[i].row);
    top = row[top] ? ab_row_top(row, from->length) : top;
  }
  if (too_many)
    work += ab_group_profiles(&p->pool, p->grouping, from, &p->pruner, top);
  if (p->pool.failed || !AB_RESERVE(p->result_pool, p->proof->groups, count + 1))
    return AB_NO_MEMORY;
  ab_table_reset(front, top);
  for (int i = 0; i < count; i++) {
    const int16_t *row = ab_table_row(from, p->pruner.picks.at[i].row);
    const int group = too_many ? p->grouping->group.at[i] : i;
    if (too_many)
      p->proof->groups.at[p->proof->groups.count++] = (char)(AV_FIRST_GROUP + group);
    if (group < front->rows)
      take_minimum(ab_table_row(front, group), row, front->length);
    else if (!ab_table_add(&p->pool, front, row, from->length))
      return AB_NO_MEMORY;
  }
  return ab_budget_spend(p->budget, work) ? AB_OK : AB_LIMIT;
}

static void add_rows(int16_t *restrict sum, const int16_t *restrict other, int length) {
  for (int strip = 0; strip < length; strip += AB_STRIP)
    for (int t = 0; t < AB_STRIP; t++)
      sum[strip + t] = (int16_t)(sum[strip + t] + other[strip + t]);
}

/* No query can stand at or below a height whose load overruns, so sums need not differ there. */
static void level_overrun(int16_t *sum, int length, int horizon) {
  int floor = 0;
  for (int strip = length - AB_STRIP; strip >= 0 && !floor; strip -= AB_STRIP)
    if (sum[strip] && sum[strip] + strip + AB_STRIP > horizon)
      for (int t = strip; t < strip + AB_STRIP; t++)
        floor = sum[t] && sum[t] + t > horizon ? t + 1 : floor;
  for (int t = 0; t < floor; t++)
    sum[t] = (int16_t)(horizon + 1);
}

/* The children's fronts are on the stack, with the first child's on top. */
static ab_status sum_children(pass *p, int children, int kind) {
  ab_table_reset(&p->sums, 0);
  if (!ab_table_add(&p->pool, &p->sums, NULL, 0))
    return AB_NO_MEMORY;
  for (int c = 1; c <= children; c++) {
    const ab_table *child = &p->stack.at[p->depth - c].of[kind];
    ab_table_reset(&p->candidates, AB_MAX(p->sums.length, child->length) - 1);
    for (int pair = 0; pair < p->sums.rows * child->rows; pair++) {
      int16_t *sum = ab_table_add(&p->pool, &p->candidates,
                                  ab_table_row(&p->sums, pair / child->rows), p->sums.length);
      if (!sum)
        return AB_NO_MEMORY;
      add_rows(sum, ab_table_row(child, pair % child->rows), child->length);
      level_overrun(sum, p->candidates.length, p->proof->horizon);
    }
    AB_TRY(reduce(p, &p->sums));
  }
  return AB_OK;
}

/* The intervals in which a sum is flat. The last is just its top. */
static bool list_gaps(pass *p, const int16_t *sum) {
  const int top = ab_row_top(sum, p->sums.length);
  p->gaps.count = 0;
  if (!AB_RESERVE(&p->pool, p->gaps, top + 1))
    return false;
  for (int t = 0; t < top; t++) {
    const int from = t;
    if (sum[t + 1] != sum[t])
      continue;
    while (t + AB_STRIP < top && sum[t + AB_STRIP] == sum[t])
      t += AB_STRIP;
    while (sum[t + 1] == sum[t])
      t++;
    p->gaps.at[p->gaps.count++] = (interval){from, t};
  }
  p->gaps.at[p->gaps.count++] = (interval){top, top};
  return true;
}

/* row[t] = max(sum[t], end - t) from `from` on, in whole strips that may pass `to`. */
static void draw_slope(int16_t *restrict row, const int16_t *restrict sum, int from, int to,
                       int end) {
  static const int16_t offsets[AB_STRIP] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  for (int strip = from; strip < to; strip += AB_STRIP)
    for (int t = 0; t < AB_STRIP; t++) {
      const int16_t slope = (int16_t)((int16_t)(end - strip) - offsets[t]);
      row[strip + t] = (int16_t)AB_MAX(sum[strip + t], slope);
    }
}

/* A job at `height`, with the gaps from `gap` on above it. The backlog peaks where one ends. */
static bool add_query(pass *p, const int16_t *sum, int gap, int height, int length) {
  int end = sum[height] + height + length;
  if (end > p->proof->horizon)
    return true;
  int16_t *row = ab_table_add(&p->pool, &p->candidates, NULL, 0);
  if (!row)
    return false;
  const int16_t level = (int16_t)(sum[height] + length);
  for (int strip = 0; strip < height; strip += AB_STRIP)
    for (int t = 0; t < AB_STRIP; t++)
      row[strip + t] = level;
  for (; gap < p->gaps.count; gap++) {
    draw_slope(row, sum, height, p->gaps.at[gap].to, end);
    height = p->gaps.at[gap].to;
    end = AB_MAX(end, sum[height] + height);
  }
  for (int t = height; t < AB_MIN(end + AB_STRIP, p->candidates.length); t++)
    row[t] = (int16_t)AB_MAX(end - t, 0);
  return true;
}

static void begin_candidates(pass *p, int length, int least_length) {
  int load = 0;
  for (int r = 0; r < p->sums.rows; r++)
    load = AB_MAX(load, ab_table_row(&p->sums, r)[0]);
  const int top = AB_MIN(p->sums.length + load + length, p->proof->horizon);
  ab_table_reset(&p->candidates, AB_MAX(top, least_length - 1));
}

static ab_status solve_vertex(pass *p, int length, int children, fronts *own) {
  for (int kind = 0; kind < KINDS && !length; kind++) {
    ab_table_reset(&own->of[kind], 0);
    ab_table_add(&p->pool, &own->of[kind], NULL, 0);
  }
  if (!length)
    return p->pool.failed ? AB_NO_MEMORY : AB_OK;
  AB_TRY(sum_children(p, children, ANY));
  begin_candidates(p, length, 0);
  for (int r = 0; r < p->sums.rows && list_gaps(p, ab_table_row(&p->sums, r)); r++)
    for (int gap = 0; gap < p->gaps.count; gap++)
      add_query(p, ab_table_row(&p->sums, r), gap, p->gaps.at[gap].from, length);
  ab_table *queried = &own->of[QUERIED];
  AB_TRY(reduce(p, queried));
  AB_TRY(sum_children(p, children, QUERIED));
  begin_candidates(p, 0, queried->length);
  for (int r = 0; r < p->sums.rows && list_gaps(p, ab_table_row(&p->sums, r)); r++)
    add_query(p, ab_table_row(&p->sums, r), 0, 0, 0);
  for (int r = 0; r < queried->rows; r++)
    ab_table_add(&p->pool, &p->candidates, ab_table_row(queried, r), queried->length);
  return reduce(p, &own->of[ANY]);
}

static ab_status prepare(pass *p, int n, ab_relaxation relaxation) {
  float *price = AB_NEW(&p->pool, float, relaxation.horizon + 2);
  p->grouping = AB_NEW(&p->pool, ab_grouping, 1);
  if (!price || !p->grouping || !AB_RESERVE(p->result_pool, p->proof->numbers, n) ||
      !AB_RESERVE(p->result_pool, p->proof->first_group, n) ||
      !AB_PUSH(p->result_pool, p->proof->groups, '\0'))
    return AB_NO_MEMORY;
  p->proof->numbers.count = p->proof->first_group.count = n;
  price[0] = 1;
  for (int t = 0; t <= relaxation.horizon; t++)
    price[t + 1] = price[t] * (float)(1 + 0.693 * relaxation.urgency / (relaxation.horizon + 1));
  p->grouping->price = price;
  p->grouping->width = relaxation.width;
  return AB_OK;
}

static ab_status run(pass *p, const ab_tree *tree) {
  av_proof *proof = p->proof;
  for (int v = tree->n - 1; v >= 0; v--) {
    const int children = ab_tree_degree(tree, v) - (v > 0);
    const int first_group = proof->groups.count;
    if (p->depth == p->stack.count && !AB_PUSH(&p->pool, p->stack, (fronts){0}))
      return AB_NO_MEMORY;
    fronts own = p->stack.at[p->depth];
    AB_TRY(solve_vertex(p, (int)AB_MIN(tree->weight[v] / proof->unit, proof->horizon + 1), children,
                        &own));
    p->stack.at[p->depth] = p->stack.at[p->depth - children];
    p->depth -= children;
    p->stack.at[p->depth++] = own;
    proof->numbers.at[v] = v;
    proof->first_group.at[v] = proof->groups.count > first_group ? first_group : 0;
    if (proof->groups.count > first_group)
      proof->groups.at[proof->groups.count++] = '\0';
    int least = proof->horizon + 1;
    for (int r = 0; r < own.of[ANY].rows; r++) {
      const int top = ab_row_top(ab_table_row(&own.of[ANY], r), own.of[ANY].length);
      least = AB_MIN(least, top);
    }
    proof->bound = AB_MAX(proof->bound, least * proof->unit);
  }
  return AB_OK;
}

ab_status ab_relaxed_pass(ab_pool *pool, const ab_tree *tree, ab_relaxation relaxation,
                          ab_budget *budget, av_proof *proof) {
  *proof = (av_proof){.rule = AV_BY_PROFILES,
                      .unit = relaxation.unit,
                      .horizon = relaxation.horizon,
                      .width = relaxation.width};
  pass p = {.pool.byte_limit = ab_budget_memory(budget),
            .result_pool = pool,
            .budget = budget,
            .proof = proof};
  ab_status status = prepare(&p, tree->n, relaxation);
  if (status == AB_OK)
    status = run(&p, tree);
  return ab_pool_finish(&p.pool, p.pool.over_limit ? AB_LIMIT : status);
}
