/* Rule 3, a hub in the edge model. The proof gives only prices and an order of the branches. Those
 * can change how long this takes, but no choice of them can hide a schedule. */
#include "verify.h"

#include <stdlib.h>

/* For prices. The amounts sum to at most 2^40, and heights and loads are below 2^62. The branches'
 * loads are together below that too, so no price, and no sum of theirs, reaches 2^104. */
__extension__ typedef __int128 wide;

typedef struct {
  av_cost from, to;
} span;

/* The heights at which visible queries run: disjoint spans, in rising order. */
typedef struct {
  span *spans; /* set once its set is whole */
  int first, count;
  av_cost load;
} schedule;

typedef struct {
  AV_LIST(span) spans;
  AV_LIST(schedule) all;
} set;

/* The sums of amount, and of amount * height, over the prices before each. */
typedef struct {
  wide amount, moment;
} prefix;

typedef struct {
  av_checker *checker;
  const av_proof *proof;
  av_cost horizon;
  set made;
  prefix *before;
  wide price_left; /* the most that a sum may cost, with the branches that are still to come */
  av_cost load_left;
} hub_checker;

/* The price of being busy from height 0 to x. */
static wide price_below(const hub_checker *c, av_cost x) {
  int low = 0;
  for (int high = c->proof->prices.count; low < high;)
    if (c->proof->prices.at[(low + high) / 2].height < x)
      low = (low + high) / 2 + 1;
    else
      high = (low + high) / 2;
  return c->before[low].amount * x - c->before[low].moment;
}

static wide price_of(const hub_checker *c, const span *spans, int count) {
  wide price = 0;
  for (int i = 0; i < count; i++)
    price += price_below(c, spans[i].to) - price_below(c, spans[i].from);
  return price;
}

/* Runs the work of both, each piece as low as it can go but no lower than it was. The result is
 * kept unless it passes the horizon or, at the hub, costs too much. */
static void stack(hub_checker *c, const span *a, int a_count, const span *b, int b_count,
                  bool at_hub) {
  av_spend(c->checker, a_count + b_count + 1);
  AV_RESERVE(c->checker, c->made.spans, a_count + b_count);
  span *out = c->made.spans.at + c->made.spans.count;
  schedule made = {NULL, c->made.spans.count, 0, 0};
  for (int i = 0, j = 0; i < a_count || j < b_count;) {
    const span next = j == b_count || (i < a_count && a[i].from < b[j].from) ? a[i++] : b[j++];
    made.load = av_add(c->checker, made.load, next.to - next.from);
    if (made.count && out[made.count - 1].to >= next.from)
      out[made.count - 1].to = av_add(c->checker, out[made.count - 1].to, next.to - next.from);
    else
      out[made.count++] = next;
  }
  if ((made.count && out[made.count - 1].to > c->horizon) ||
      (at_hub && (made.load > c->load_left || price_of(c, out, made.count) > c->price_left)))
    return;
  c->made.spans.count += made.count;
  AV_PUSH(c->checker, c->made.all, made);
}

/* Whether a has no more work than b above any height. Its excess peaks where a span of its begins.
 * The lead is a difference of two loads, so it cannot overflow. */
static bool is_below(const schedule *a, const schedule *b) {
  av_cost lead = 0;
  for (int i = a->count - 1, j = b->count - 1; i >= 0; i--) {
    const av_cost t = a->spans[i].from;
    lead -= a->spans[i].to - t;
    for (; j >= 0 && b->spans[j].from >= t; j--)
      lead += b->spans[j].to - b->spans[j].from;
    if (lead + (j >= 0 ? AV_MAX(b->spans[j].to - t, 0) : 0) < 0)
      return false;
  }
  return true;
}

/* From the top down, so that a schedule comes after all that are below it. */
static int compare(const void *left, const void *right) {
  const schedule *a = left;
  const schedule *b = right;
  for (int i = a->count - 1, j = b->count - 1; i >= 0 && j >= 0; i--, j--) {
    if (a->spans[i].to != b->spans[j].to)
      return a->spans[i].to < b->spans[j].to ? -1 : 1;
    if (a->spans[i].from != b->spans[j].from)
      return a->spans[i].from > b->spans[j].from ? -1 : 1;
  }
  return a->count - b->count;
}

static void release(hub_checker *c, set *s) {
  av_free(c->checker, s->spans.at);
  av_free(c->checker, s->all.at);
  *s = (set){0};
}

/* Replaces the front by those that were made and have no other below them. */
static void settle(hub_checker *c, set *front) {
  schedule *all = c->made.all.at;
  int kept = 0;
  int spans = 0;
  for (int i = 0; i < c->made.all.count; i++)
    all[i].spans = c->made.spans.at + all[i].first;
  if (c->made.all.count)
    qsort(all, (size_t)c->made.all.count, sizeof *all, compare);
  for (int i = 0; i < c->made.all.count && kept <= AV_MOST_AT_A_HUB; i++) {
    int other = kept - 1;
    av_spend(c->checker, (int64_t)kept * all[i].count);
    while (other >= 0 && !(all[other].load <= all[i].load && is_below(&all[other], &all[i])))
      other--;
    if (other < 0) {
      spans += all[i].count;
      all[kept++] = all[i];
    }
  }
  release(c, front);
  if (kept > AV_MOST_AT_A_HUB)
    av_reject(c->checker, AV_OVER_LIMIT, "its fronts are too large");
  AV_RESERVE(c->checker, front->spans, spans);
  AV_RESERVE(c->checker, front->all, kept);
  for (int i = 0; i < kept; i++) {
    front->all.at[front->all.count] = all[i];
    front->all.at[front->all.count++].spans = front->spans.at + front->spans.count;
    for (int j = 0; j < all[i].count; j++)
      front->spans.at[front->spans.count++] = all[i].spans[j];
  }
  c->made.all.count = c->made.spans.count = 0;
}

static void make_idle(hub_checker *c, set *front) {
  stack(c, NULL, 0, NULL, 0, false);
  settle(c, front);
}

/* A query at height 0 or at the end of a span hides what is below it. A free one hides all. */
static void query(hub_checker *c, av_cost weight, const set *below, set *front) {
  if (!weight && below->all.count)
    stack(c, NULL, 0, NULL, 0, false);
  for (int i = 0; weight && i < below->all.count; i++) {
    const schedule *s = &below->all.at[i];
    for (int hidden = 0; hidden <= s->count; hidden++) {
      const av_cost height = hidden ? s->spans[hidden - 1].to : 0;
      const span own = {height, av_add(c->checker, height, weight)};
      stack(c, &own, 1, s->spans + hidden, s->count - hidden, false);
    }
  }
  settle(c, front);
}

/* Stacking never lowers a price, so at the hub most pairs need not be stacked to be ruled out. */
static void join(hub_checker *c, const set *branch, bool at_hub, set *front) {
  wide *prices = AV_NEW(c->checker, wide, branch->all.count);
  for (int j = 0; at_hub && j < branch->all.count; j++)
    prices[j] = price_of(c, branch->all.at[j].spans, branch->all.at[j].count);
  for (int i = 0; i < front->all.count; i++) {
    const schedule *a = &front->all.at[i];
    const wide left = at_hub ? c->price_left - price_of(c, a->spans, a->count) : 0;
    av_spend(c->checker, branch->all.count);
    for (int j = 0; j < branch->all.count; j++)
      if (prices[j] <= left)
        stack(c, a->spans, a->count, branch->all.at[j].spans, branch->all.at[j].count, at_hub);
  }
  av_free(c->checker, prices);
  settle(c, front);
}

/* The tree as it hangs from the hub. */
typedef struct {
  int *order; /* each vertex comes before those below it */
  int *above;
  bool *is_edge; /* at an odd depth; no other vertex is worth a query */
} hanging;

static hanging hang_from(av_checker *c, const av_tree *tree, int hub) {
  const hanging h = {AV_NEW(c, int, tree->n), AV_NEW(c, int, tree->n), AV_NEW(c, bool, tree->n)};
  int *waiting = AV_NEW(c, int, tree->n);
  waiting[0] = hub;
  h.above[hub] = -1;
  for (int placed = 0, count = 1; count;) {
    const int v = h.order[placed++] = waiting[--count];
    const int degree = tree->first_neighbour[v + 1] - tree->first_neighbour[v];
    if (h.is_edge[v] ? degree != 2 : tree->weight[v] <= av_neighbour_weight(c, tree, v))
      av_reject(c, AV_FALSE,
                "the proof fails: the tree is not one of the edge model, with the hub among its "
                "vertices");
    for (int i = tree->first_neighbour[v]; i < tree->first_neighbour[v + 1]; i++) {
      const int u = tree->neighbours[i];
      if (u == h.above[v])
        continue;
      h.above[u] = v;
      h.is_edge[u] = !h.is_edge[v];
      waiting[count++] = u;
    }
  }
  return h;
}

/* Leaves a front at each neighbour of the hub. */
static void solve_branches(hub_checker *c, const av_tree *tree, int hub, set *fronts) {
  const hanging h = hang_from(c->checker, tree, hub);
  for (int place = tree->n - 1; place > 0; place--) {
    const int v = h.order[place];
    if (!h.is_edge[v])
      make_idle(c, &fronts[v]);
    for (int i = tree->first_neighbour[v]; i < tree->first_neighbour[v + 1]; i++) {
      const int child = tree->neighbours[i];
      if (child == h.above[v])
        continue;
      if (h.is_edge[v])
        query(c, tree->weight[v], &fronts[child], &fronts[v]);
      else
        join(c, &fronts[child], false, &fronts[v]);
      release(c, &fronts[child]);
    }
  }
}

/* Moves what the cheapest and the lightest schedule of a branch take out of what is left, or back.
 */
static void reserve_for(hub_checker *c, const set *branch, int sign) {
  wide price = 0;
  av_cost load = 0;
  for (int i = 0; i < branch->all.count; i++) {
    const wide own = price_of(c, branch->all.at[i].spans, branch->all.at[i].count);
    price = i ? AV_MIN(price, own) : own;
    load = i ? AV_MIN(load, branch->all.at[i].load) : branch->all.at[i].load;
  }
  c->price_left -= sign * price;
  c->load_left -= sign * load;
}

static void add_up_prices(hub_checker *c) {
  const av_price *prices = c->proof->prices.at;
  for (int i = 0; i < c->proof->prices.count; i++) {
    if (i >= AV_MOST_PRICES || prices[i].amount < 1 || prices[i].amount > AV_HIGHEST_PRICE ||
        prices[i].height <= (i ? prices[i - 1].height : -1) || prices[i].height >= AV_COST_LIMIT)
      av_reject(c->checker, AV_FALSE, "the proof fails: a price is out of range, or out of order");
    c->before[i + 1] = (prefix){c->before[i].amount + prices[i].amount,
                                c->before[i].moment + (wide)prices[i].amount * prices[i].height};
  }
  c->price_left = price_below(c, c->horizon);
  c->load_left = c->horizon;
}

/* The bound holds if no schedule of all the listed branches ends one unit below it. */
void av_check_hub(av_checker *checker, const av_tree *tree, const av_proof *proof) {
  const int *listed = proof->numbers.at;
  const int hub = listed[0];
  set *fronts = AV_NEW(checker, set, tree->n);
  hub_checker c = {.checker = checker,
                   .proof = proof,
                   .horizon = proof->bound - 1,
                   .before = AV_NEW(checker, prefix, proof->prices.count + 1)};
  add_up_prices(&c);
  for (int i = 1; i < proof->numbers.count; i++)
    if (!av_are_adjacent(tree, hub, listed[i]))
      av_reject(checker, AV_FALSE, "the proof fails: a listed vertex is not beside the hub");
  solve_branches(&c, tree, hub, fronts);
  for (int i = 1; i < proof->numbers.count; i++)
    reserve_for(&c, &fronts[listed[i]], 1);
  make_idle(&c, &fronts[hub]);
  for (int i = 1; i < proof->numbers.count && fronts[hub].all.count; i++) {
    reserve_for(&c, &fronts[listed[i]], -1);
    join(&c, &fronts[listed[i]], true, &fronts[hub]);
  }
  if (fronts[hub].all.count)
    av_reject(checker, AV_FALSE,
              "the proof fails: its branches can be searched for less than it states");
}
