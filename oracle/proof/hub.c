/* The rule for a hub, as docs/oracle.md states it. The proof gives only prices and an order of the
 * branches. Those can change how long this takes, but no choice of them can hide a schedule. */
#include "oracle/proof/rules.h"

#include <stdlib.h>

typedef struct {
  ab_cost from, to;
} span;

/* The heights at which visible queries run: disjoint spans, in rising order. */
typedef struct {
  span *spans; /* set once its set is whole */
  int first, count;
  ab_cost load;
} schedule;

typedef struct {
  AB_LIST(span) spans;
  AB_LIST(schedule) all;
} set;

/* The sums of amount, and of amount * height, over the prices before each. */
typedef struct {
  ab_wide amount, moment;
} prefix;

typedef struct {
  ab_pool pool;
  const ab_proof *proof;
  ab_cost horizon;
  set made;
  prefix *before;
  ab_wide price_left; /* the most that a sum may cost, with the branches that are still to come */
  ab_cost load_left;
} checker;

/* The price of being busy from height 0 to x. */
static ab_wide price_below(const checker *c, ab_cost x) {
  int low = 0;
  for (int high = c->proof->prices.count; low < high;)
    if (c->proof->prices.at[(low + high) / 2].height < x)
      low = (low + high) / 2 + 1;
    else
      high = (low + high) / 2;
  return c->before[low].amount * x - c->before[low].moment;
}

static ab_wide price_of(const checker *c, const span *spans, int count) {
  ab_wide price = 0;
  for (int i = 0; i < count; i++)
    price += price_below(c, spans[i].to) - price_below(c, spans[i].from);
  return price;
}

/* Runs the work of both, each piece as low as it can go but no lower than it was. The result is
 * kept unless it passes the horizon or, at the hub, costs too much. */
static bool stack(checker *c, const span *a, int a_count, const span *b, int b_count, bool at_hub) {
  if (!AB_RESERVE(&c->pool, c->made.spans, a_count + b_count))
    return false;
  span *out = c->made.spans.at + c->made.spans.count;
  schedule made = {NULL, c->made.spans.count, 0, 0};
  for (int i = 0, j = 0; i < a_count || j < b_count;) {
    const span next = j == b_count || (i < a_count && a[i].from < b[j].from) ? a[i++] : b[j++];
    made.load += next.to - next.from;
    if (made.count && out[made.count - 1].to >= next.from)
      out[made.count - 1].to += next.to - next.from;
    else
      out[made.count++] = next;
  }
  if ((made.count && out[made.count - 1].to > c->horizon) ||
      (at_hub && (made.load > c->load_left || price_of(c, out, made.count) > c->price_left)))
    return true;
  c->made.spans.count += made.count;
  return AB_PUSH(&c->pool, c->made.all, made);
}

/* Whether a has no more work than b above any height. Its excess peaks where a span of its begins.
 */
static bool is_below(const schedule *a, const schedule *b) {
  ab_cost lead = 0;
  for (int i = a->count - 1, j = b->count - 1; i >= 0; i--) {
    const ab_cost t = a->spans[i].from;
    lead -= a->spans[i].to - t;
    for (; j >= 0 && b->spans[j].from >= t; j--)
      lead += b->spans[j].to - b->spans[j].from;
    if (lead + (j >= 0 ? AB_MAX(b->spans[j].to - t, 0) : 0) < 0)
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

static void release(checker *c, set *s) {
  ab_pool_free(&c->pool, s->spans.at);
  ab_pool_free(&c->pool, s->all.at);
  *s = (set){0};
}

/* Replaces the front by those that were made and have no other below them. */
static ab_status settle(checker *c, set *front) {
  schedule *all = c->made.all.at;
  int kept = 0;
  int spans = 0;
  for (int i = 0; i < c->made.all.count; i++)
    all[i].spans = c->made.spans.at + all[i].first;
  if (c->made.all.count)
    qsort(all, (size_t)c->made.all.count, sizeof *all, compare);
  for (int i = 0; i < c->made.all.count && kept <= AB_MOST_AT_A_HUB; i++) {
    int other = kept - 1;
    while (other >= 0 && !(all[other].load <= all[i].load && is_below(&all[other], &all[i])))
      other--;
    if (other < 0) {
      spans += all[i].count;
      all[kept++] = all[i];
    }
  }
  release(c, front);
  if (kept > AB_MOST_AT_A_HUB)
    return AB_LIMIT;
  if (!AB_RESERVE(&c->pool, front->spans, spans) || !AB_RESERVE(&c->pool, front->all, kept))
    return AB_NO_MEMORY;
  for (int i = 0; i < kept; i++) {
    front->all.at[front->all.count] = all[i];
    front->all.at[front->all.count++].spans = front->spans.at + front->spans.count;
    for (int j = 0; j < all[i].count; j++)
      front->spans.at[front->spans.count++] = all[i].spans[j];
  }
  c->made.all.count = c->made.spans.count = 0;
  return AB_OK;
}

static ab_status make_idle(checker *c, set *front) {
  return stack(c, NULL, 0, NULL, 0, false) ? settle(c, front) : AB_NO_MEMORY;
}

/* A query at height 0 or at the end of a span hides what is below it. A free one hides all. */
static ab_status query(checker *c, ab_cost weight, const set *below, set *front) {
  if (!weight)
    return below->all.count ? make_idle(c, front) : AB_OK;
  for (int i = 0; i < below->all.count; i++) {
    const schedule *s = &below->all.at[i];
    for (int hidden = 0; hidden <= s->count; hidden++) {
      const ab_cost height = hidden ? s->spans[hidden - 1].to : 0;
      if (!stack(c, &(span){height, height + weight}, 1, s->spans + hidden, s->count - hidden,
                 false))
        return AB_NO_MEMORY;
    }
  }
  return settle(c, front);
}

/* Stacking never lowers a price, so at the hub most pairs need not be stacked to be ruled out. */
static ab_status join(checker *c, const set *branch, bool at_hub, set *front) {
  ab_wide *prices = AB_NEW(&c->pool, ab_wide, branch->all.count);
  for (int j = 0; prices && at_hub && j < branch->all.count; j++)
    prices[j] = price_of(c, branch->all.at[j].spans, branch->all.at[j].count);
  for (int i = 0; prices && i < front->all.count; i++) {
    const schedule *a = &front->all.at[i];
    const ab_wide left = at_hub ? c->price_left - price_of(c, a->spans, a->count) : 0;
    for (int j = 0; j < branch->all.count; j++)
      if (prices[j] <= left &&
          !stack(c, a->spans, a->count, branch->all.at[j].spans, branch->all.at[j].count, at_hub))
        return AB_NO_MEMORY;
  }
  ab_pool_free(&c->pool, prices);
  return prices ? settle(c, front) : AB_NO_MEMORY;
}

/* The tree hangs from the hub. Its vertices at an odd depth are the ones that can be queried. */
static ab_status solve_branches(checker *c, const ab_tree *tree, set *fronts, const char **fault) {
  bool *is_edge = AB_NEW(&c->pool, bool, tree->n);
  for (int v = 0; is_edge && v < tree->n; v++) {
    is_edge[v] = v && !is_edge[tree->parent[v]];
    if (is_edge[v] ? ab_tree_degree(tree, v) != 2
                   : tree->weight[v] <= ab_tree_neighbour_sum(tree, v))
      *fault = "the tree is not one of the edge model, with the hub among its vertices";
  }
  for (int v = tree->n - 1; is_edge && v > 0 && !*fault; v--) {
    AB_TRY(is_edge[v] ? query(c, tree->weight[v], &fronts[v + 1], &fronts[v])
                      : make_idle(c, &fronts[v]));
    AB_EACH_CHILD (tree, v, child) {
      AB_TRY(is_edge[v] ? AB_OK : join(c, &fronts[child], false, &fronts[v]));
      release(c, &fronts[child]);
    }
  }
  return is_edge ? AB_OK : AB_NO_MEMORY;
}

/* Moves what the cheapest and the lightest schedule of a branch take out of what is left, or back.
 */
static void reserve_for(checker *c, const set *branch, int sign) {
  ab_wide price = 0;
  ab_cost load = 0;
  for (int i = 0; i < branch->all.count; i++) {
    const ab_wide own = price_of(c, branch->all.at[i].spans, branch->all.at[i].count);
    price = i ? AB_MIN(price, own) : own;
    load = i ? AB_MIN(load, branch->all.at[i].load) : branch->all.at[i].load;
  }
  c->price_left -= sign * price;
  c->load_left -= sign * load;
}

static const char *add_up_prices(checker *c) {
  const ab_price *prices = c->proof->prices.at;
  for (int i = 0; i < c->proof->prices.count; i++) {
    if (i >= AB_MOST_PRICES || prices[i].amount < 1 || prices[i].amount > AB_HIGHEST_PRICE ||
        prices[i].height <= (i ? prices[i - 1].height : -1) || prices[i].height >= AB_COST_LIMIT)
      return "a price is out of range, or out of order";
    c->before[i + 1] = (prefix){c->before[i].amount + prices[i].amount,
                                c->before[i].moment + (ab_wide)prices[i].amount * prices[i].height};
  }
  c->price_left = price_below(c, c->horizon);
  c->load_left = c->horizon;
  return NULL;
}

static ab_status check(checker *c, const ab_tree *given, const char **fault) {
  const ab_ints listed = c->proof->numbers;
  ab_tree tree;
  int *origin = NULL;
  set *fronts = AB_NEW(&c->pool, set, given->n);
  int *place = AB_NEW(&c->pool, int, given->n);
  c->before = AB_NEW(&c->pool, prefix, c->proof->prices.count + 1);
  if (!fronts || !place || !c->before)
    return AB_NO_MEMORY;
  *fault = add_up_prices(c);
  for (int i = 1; i < listed.count; i++)
    if (!ab_are_adjacent(given, listed.at[0], listed.at[i]))
      *fault = "a listed vertex is not beside the hub";
  AB_TRY(ab_tree_reroot(&c->pool, given, listed.at[0], &tree, &origin));
  AB_TRY(solve_branches(c, &tree, fronts, fault));
  if (*fault)
    return AB_OK;
  for (int v = 0; v < tree.n; v++)
    place[origin[v]] = v;
  for (int i = 1; i < listed.count; i++)
    reserve_for(c, &fronts[place[listed.at[i]]], 1);
  AB_TRY(make_idle(c, &fronts[0]));
  for (int i = 1; i < listed.count && fronts[0].all.count; i++) {
    reserve_for(c, &fronts[place[listed.at[i]]], -1);
    AB_TRY(join(c, &fronts[place[listed.at[i]]], true, &fronts[0]));
  }
  if (fronts[0].all.count)
    *fault = "its branches can be searched for less than it states";
  return AB_OK;
}

ab_status ab_check_hub(const ab_tree *tree, const ab_proof *proof, const char **fault) {
  checker c = {.pool.byte_limit = AB_DEFAULT_MEMORY, .proof = proof, .horizon = proof->bound - 1};
  const ab_status status = check(&c, tree, fault);
  return ab_pool_finish(&c.pool, c.pool.over_limit ? AB_LIMIT : status);
}
