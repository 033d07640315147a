/* The interval DP, by rows and on demand; see "path and unweighted" in solver/README.md.
 *
 * For a start i, the optimum of [i, end) is a step function of end. Only its steps are stored, and
 * only as far as some longer interval asks for them, so time and memory are far below quadratic
 * unless the weights are built to defeat this.
 *
 * Invariant: a row holds every step that costs at most its `settled`. It asks only rows to its
 * right, for smaller costs, so the stack of requests ends. */
#include "solver/path/interval.h"

#include "core/tree.h"
#include "solver/path/full_table.h"

typedef struct {
  ab_cost cost;
  int end;   /* [i, end) is the longest interval within this cost */
  int query; /* its first query */
} step;

typedef struct {
  AB_LIST(step) steps; /* without the first one, [i, i + 1) */
  ab_cost settled;     /* all steps up to this cost are known */
} row;

typedef struct {
  int start;
  ab_cost cost;
} request;

typedef struct {
  ab_pool pool;
  const ab_cost *weight; /* all positive */
  const ab_cost *alone;
  int count;
  int *lighter; /* the nearest lighter position to the left */
  row *rows;
  AB_LIST(request) requests;
  ab_budget budget;    /* for the rows */
  const ab_cost *full; /* the full table, if it had to take over */
} table;

/* The number of steps that cost at most `cost`. */
static int steps_within(const row *r, ab_cost cost) {
  int low = 0;
  for (int high = r->steps.count; low < high;) {
    const int middle = (low + high) / 2;
    if (r->steps.at[middle].cost <= cost)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* The first step that reaches `end`, or the number of steps. */
static int step_reaching(const row *r, int end) {
  int low = 0;
  for (int high = r->steps.count; low < high;) {
    const int middle = (low + high) / 2;
    if (r->steps.at[middle].end < end)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static int end_after(const table *t, int start, int steps) {
  return steps ? t->rows[start].steps.at[steps - 1].end : AB_MIN(start + 1, t->count);
}

static int reach(const table *t, int start, ab_cost cost) {
  return cost < t->alone[start] ? start : end_after(t, start, steps_within(&t->rows[start], cost));
}

/* The optimum of [start, end) if the row reaches that far, else a lower bound. */
static ab_cost least_cost(const table *t, int start, int end) {
  const row *r = &t->rows[start];
  if (end <= start + 1)
    return end > start ? t->alone[start] : 0;
  const int index = step_reaching(r, end);
  return index < r->steps.count ? r->steps.at[index].cost : r->settled + 1;
}

typedef struct {
  step best;
  ab_cost next;    /* no cost below this can reach further */
  request missing; /* a row to extend first; start 0 for none */
  int64_t work;
} finding;

/* Tries the first queries worth trying at this cost: from the right, each one whose left side fits
 * and that is lighter than those before it. */
static finding try_cost(const table *t, int start, ab_cost cost) {
  const row *r = &t->rows[start];
  const int end = end_after(t, start, r->steps.count);
  finding found = {.best = {cost, end, 0}, .next = AB_COST_LIMIT};
  ab_cost lightest = AB_COST_LIMIT;
  int64_t work = 0;
  for (int q = end; q >= start; work += 40) {
    const ab_cost w = t->weight[q];
    if (w >= lightest || w > cost) {
      found.next = w < lightest ? AB_MIN(found.next, w) : found.next;
      q = t->lighter[q];
      continue;
    }
    const int left_end = reach(t, start, cost - w);
    if (left_end < q) {
      found.next = AB_MIN(found.next, w + least_cost(t, start, left_end + 1));
      q = AB_MAX(left_end, t->lighter[q]);
      continue;
    }
    const row *right = &t->rows[q + 1];
    if (right->settled < cost - w) {
      found.missing = (request){q + 1, cost - w};
      break;
    }
    const int right_end = reach(t, q + 1, cost - w);
    if (right_end > found.best.end)
      found.best = (step){cost, right_end, q};
    else if (right_end <= end)
      found.next = AB_MIN(found.next, w + least_cost(t, q + 1, end + 1));
    lightest = w;
    q = t->lighter[q];
  }
  found.work = work;
  return found;
}

static ab_status extend_first_row(table *t) {
  if (!AB_PUSH(&t->pool, t->requests, (request){0, AB_COST_LIMIT}))
    return AB_NO_MEMORY;
  while (t->requests.count) {
    const request wanted = t->requests.at[t->requests.count - 1];
    row *r = &t->rows[wanted.start];
    const int end = end_after(t, wanted.start, r->steps.count);
    if (end == t->count)
      r->settled = AB_COST_LIMIT;
    if (r->settled >= wanted.cost) {
      t->requests.count--;
      continue;
    }
    if (t->budget.exhausted ||
        ab_budget_note_memory(&t->budget, t->pool.bytes > ab_budget_memory(&t->budget)))
      return AB_LIMIT;
    /* After a new step the same cost is tried again, to learn where the next one can be. */
    const finding found = try_cost(t, wanted.start, r->settled + 1);
    ab_budget_spend(&t->budget, found.work);
    if (found.missing.start)
      (void)AB_PUSH(&t->pool, t->requests, found.missing);
    else if (found.best.end > end)
      (void)AB_PUSH(&t->pool, r->steps, found.best);
    else
      r->settled = found.next - 1;
    if (t->pool.failed)
      return AB_NO_MEMORY;
  }
  return AB_OK;
}

static int first_query(const table *t, int start, int end) {
  if (t->full)
    return ab_full_table_query(t->full, t->weight, start, end);
  const row *r = &t->rows[start];
  const int index = step_reaching(r, end);
  if (index < r->steps.count)
    return r->steps.at[index].query;
  return (start + end - 1) / 2; /* a limit was reached */
}

static ab_status list_order(table *t, int *order) {
  ab_ints bounds = {0};
  if (!AB_PUSH(&t->pool, bounds, 0) || !AB_PUSH(&t->pool, bounds, t->count))
    return AB_NO_MEMORY;
  while (bounds.count) {
    const int end = bounds.at[--bounds.count];
    const int start = bounds.at[--bounds.count];
    if (end - start <= 1) {
      if (end > start)
        *order++ = start;
      continue;
    }
    const int query = first_query(t, start, end);
    *order++ = query;
    const int pieces[] = {start, query, query + 1, end};
    for (int i = 0; i < AB_COUNT(pieces); i++)
      if (!AB_PUSH(&t->pool, bounds, pieces[i]))
        return AB_NO_MEMORY;
  }
  return AB_OK;
}

/* Rising weights leave many first queries to try and falling ones few, so face downhill. */
static bool mostly_rises(const ab_cost *weight, int count) {
  int rises = 0;
  for (int i = 1; i < count; i++)
    rises += (weight[i] > weight[i - 1]) - (weight[i] < weight[i - 1]);
  return rises > 0;
}

static ab_status order_positive(table *t, ab_row given, ab_budget *whole, int *order,
                                ab_cost *cost) {
  const int count = t->count;
  ab_cost *weight = AB_NEW(&t->pool, ab_cost, count);
  ab_cost *alone = AB_NEW(&t->pool, ab_cost, count + 1);
  t->lighter = AB_NEW(&t->pool, int, count);
  t->rows = AB_NEW(&t->pool, row, count + 1);
  if (!weight || !alone || !t->lighter || !t->rows)
    return AB_NO_MEMORY;
  const bool reversed = mostly_rises(given.weight, count);
  for (int i = 0; i < count; i++) {
    const int source = reversed ? count - 1 - i : i;
    weight[i] = given.weight[source];
    alone[i] = given.alone ? given.alone[source] : 0;
    t->rows[i].settled = AB_MAX(alone[i] - 1, 0);
    int left = i - 1;
    while (left >= 0 && weight[left] >= weight[i])
      left = t->lighter[left];
    t->lighter[i] = left;
  }
  t->weight = weight;
  t->alone = alone;
  /* Where the full table would fit, the rows get only as long as filling it would take. */
  const bool table_fits = ab_full_table_fits(count, ab_budget_memory(whole));
  t->budget = ab_budget_slice(whole, table_fits ? 20LL * count * count + 1000 : 0);
  const ab_status status = extend_first_row(t);
  if (status == AB_NO_MEMORY)
    return status;
  *cost = status == AB_OK ? least_cost(t, 0, count) : AB_UNKNOWN;
  if (ab_budget_spend(whole, t->budget.spent) && status == AB_LIMIT && table_fits)
    AB_TRY(ab_full_table_create(&t->pool, (ab_row){weight, alone, count}, whole, &t->full, cost));
  AB_TRY(list_order(t, order));
  for (int i = 0; i < count && reversed; i++)
    order[i] = count - 1 - order[i];
  return AB_OK;
}

/* Free queries come first, and cut the row into pieces. */
ab_status ab_interval_order(ab_row given, ab_budget *budget, int *order, ab_cost *cost) {
  const ab_cost *weight = given.weight;
  const int count = given.count;
  *cost = 0;
  for (int i = 0; i < count; i++)
    if (!weight[i])
      *order++ = i;
  for (int start = 0, end = 0; start < count; start = end + 1) {
    for (end = start; end < count && weight[end];)
      end++;
    table t = {.count = end - start};
    const ab_row positive = {weight + start, given.alone ? given.alone + start : NULL, t.count};
    ab_cost piece = 0;
    if (t.count)
      AB_TRY(ab_pool_finish(&t.pool, order_positive(&t, positive, budget, order, &piece)));
    for (int i = 0; i < t.count; i++)
      *order++ += start;
    *cost = piece == AB_UNKNOWN || *cost == AB_UNKNOWN ? AB_UNKNOWN : AB_MAX(*cost, piece);
  }
  return AB_OK;
}
