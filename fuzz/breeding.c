#include "fuzz/breeding.h"

#include "harness/trees/generate.h"

#include <string.h>

typedef struct {
  ab_pool *pool;
  ab_random *random;
  const ab_breeding *limits;
  ab_tree *tree;
} breeder;

static int any_vertex(const breeder *b) {
  return ab_random_below(b->random, b->tree->n);
}

static ab_cost any_weight(const breeder *b) {
  return b->tree->weight[any_vertex(b)];
}

/* From 1 to `most`, each order of magnitude alike. */
static int any_amount(const breeder *b, int most) {
  const int top = 2 << ab_random_below(b->random, ab_floor_log2(most) + 1);
  return (int)ab_random_range(b->random, top / 2, AB_MIN(top - 1, most));
}

static void set_weight(const breeder *b, int v, ab_wide weight) {
  if (weight >= 0 && weight <= AB_HEAVIEST_DRAWN)
    b->tree->weight[v] = (ab_cost)weight;
}

static ab_status regenerate(const breeder *b) {
  const int span = b->limits->max_n - b->limits->min_n + 1;
  const int n = b->limits->min_n - 1 + any_amount(b, span);
  return ab_generate(b->pool, b->random, ab_shape_at(ab_random_below(b->random, ab_shape_count())),
                     ab_weighting_at(ab_random_below(b->random, ab_weighting_count())), n, b->tree);
}

/* Hangs so many vertices on one, as leaves or as a path, with like or drawn weights. */
static ab_status sprout(const breeder *b, int count) {
  const ab_tree old = *b->tree;
  const int n = AB_MIN(old.n + count, b->limits->max_n);
  int *parent = AB_NEW(b->pool, int, n);
  ab_cost *weight = AB_NEW(b->pool, ab_cost, n);
  if (!parent || !weight)
    return AB_NO_MEMORY;
  const int under = any_vertex(b);
  const bool path = ab_random_one_in(b->random, 2);
  const ab_cost like = ab_random_one_in(b->random, 2) ? any_weight(b) : AB_UNKNOWN;
  for (int v = 0; v < n; v++) {
    parent[v] = v < old.n ? old.parent[v] : path && v > old.n ? v - 1 : under;
    weight[v] = v < old.n ? old.weight[v] : like == AB_UNKNOWN ? any_weight(b) : like;
  }
  return ab_tree_build(b->pool, n, parent, weight, b->tree, NULL);
}

static ab_status sprout_some(const breeder *b) {
  return sprout(b, any_amount(b, AB_MIN(b->limits->max_n, 2 * b->tree->n + 8)));
}

/* Gives a subtree some identical siblings. */
static ab_status repeat_branch(const breeder *b) {
  const ab_tree old = *b->tree;
  const int top = any_vertex(b);
  for (int copies = any_amount(b, 12);
       top && copies > 0 && b->tree->n + old.size[top] <= b->limits->max_n; copies--)
    AB_TRY(ab_edit_graft(b->pool, &old, top, old.parent[top], b->tree));
  return AB_OK;
}

/* Lengthens a spine by copies of one of its links: a vertex, with all that hangs beside the spine.
 */
static ab_status repeat_link(const breeder *b) {
  const ab_tree old = *b->tree;
  const int v = any_vertex(b);
  const int top = AB_MAX(old.parent[v], 0);
  const int link = old.size[top] - old.size[v];
  if (!v)
    return AB_OK;
  const int wanted = any_amount(b, 16);
  const int n = old.n + link * AB_MIN(wanted, (b->limits->max_n - old.n) / link);
  int *parent = AB_NEW(b->pool, int, n);
  ab_cost *weight = AB_NEW(b->pool, ab_cost, n);
  if (!parent || !weight)
    return AB_NO_MEMORY;
  memcpy(parent, old.parent, (size_t)old.n * sizeof *parent);
  memcpy(weight, old.weight, (size_t)old.n * sizeof *weight);
  for (int first = old.n; first < n; first += link) {
    for (int i = 0; i < link; i++) {
      const int u = top + i + (top + i < v ? 0 : old.size[v]);
      const int above = old.parent[u] - (old.parent[u] < v ? 0 : old.size[v]);
      parent[first + i] = i ? first + above - top : parent[v];
      weight[first + i] = old.weight[u];
    }
    parent[v] = first;
  }
  return ab_tree_build(b->pool, n, parent, weight, b->tree, NULL);
}

static ab_status move_branch(const breeder *b) {
  const ab_tree old = *b->tree;
  const int top = any_vertex(b);
  if (!top)
    return AB_OK;
  AB_TRY(ab_edit_remove_range(b->pool, top, top + old.size[top], b->tree));
  return ab_edit_graft(b->pool, &old, top, any_vertex(b), b->tree);
}

static ab_status cut_back(const breeder *b) {
  if (b->tree->n < 2)
    return AB_OK;
  const int count = any_amount(b, b->tree->n - 1);
  const int first = 1 + ab_random_below(b->random, b->tree->n - count);
  return ab_edit_remove_range(b->pool, first, first + count, b->tree);
}

static ab_status reweigh(const breeder *b) {
  ab_weighting_at(ab_random_below(b->random, ab_weighting_count()))->draw(b->random, b->tree);
  return AB_OK;
}

/* Makes the weights of a stretch of the preorder, or of some siblings, equal, or rise or fall. */
static ab_status write_series(const breeder *b) {
  const int kind = ab_random_below(b->random, 6);
  const bool siblings = ab_random_one_in(b->random, 2);
  const ab_cost step = ab_random_one_in(b->random, 2) ? 1 : any_amount(b, 1000);
  int v = any_vertex(b);
  const int parent = b->tree->parent[v];
  ab_wide before = b->tree->weight[v];
  ab_wide weight = before;
  for (int left = any_amount(b, b->tree->n) + 1;
       left > 0 && v < b->tree->n && weight <= AB_HEAVIEST_DRAWN &&
       (!siblings || b->tree->parent[v] == parent);
       left--) {
    const ab_wide next[] = {weight,     weight + step, weight - step,
                            2 * weight, weight / 2,    weight + before};
    set_weight(b, v, weight);
    before = weight;
    weight = next[kind];
    v += siblings ? b->tree->size[v] : 1;
  }
  return AB_OK;
}

static ab_status relate_weights(const breeder *b) {
  const int v = any_vertex(b);
  ab_wide children = 0;
  ab_wide below = 0;
  AB_EACH_CHILD (b->tree, v, child)
    children += b->tree->weight[child];
  for (int u = v + 1; u < v + b->tree->size[v]; u++)
    below += b->tree->weight[u];
  const ab_wide one = any_weight(b);
  const ab_wide other = any_weight(b);
  const ab_wide choices[] = {
      children, below,   one + other, one - other,
      2 * one,  one / 2, one * other, b->tree->weight[AB_MAX(b->tree->parent[v], 0)]};
  set_weight(b, v, choices[ab_random_below(b->random, AB_COUNT(choices))]);
  return AB_OK;
}

/* A vertex with this weight, if the search from a random one meets any. */
static int vertex_weighing(const breeder *b, int64_t weight) {
  for (int i = 0, start = any_vertex(b); i < b->tree->n; i++)
    if (b->tree->weight[(start + i) % b->tree->n] == weight)
      return (start + i) % b->tree->n;
  return AB_NONE;
}

/* If one side of a comparison is a vertex's weight, the other is likely to come from near it. */
static int relative_of(const breeder *b, int v) {
  if (v == AB_NONE)
    return any_vertex(b);
  const int parent = AB_MAX(b->tree->parent[v], 0);
  const int choices[] = {
      parent, parent, b->tree->parent[parent], v + 1, v - 1, v + b->tree->size[v], 0, AB_NONE};
  const int chosen = choices[ab_random_below(b->random, AB_COUNT(choices))];
  return chosen >= 0 && chosen < b->tree->n ? chosen : any_vertex(b);
}

/* What one weight cannot take spills over to the vertices after it, or to those after its subtree.
 */
static void add_weight(const breeder *b, int v, ab_wide amount) {
  const bool across = ab_random_one_in(b->random, 2);
  for (; v < b->tree->n && amount; v += across ? b->tree->size[v] : 1) {
    const ab_wide weight = AB_MAX(0, AB_MIN(b->tree->weight[v] + amount, AB_HEAVIEST_DRAWN));
    amount -= weight - b->tree->weight[v];
    set_weight(b, v, weight);
  }
}

/* Hits the one weight that a compared value comes from, without knowing which it is. */
static void shift_weights(const breeder *b, ab_wide amount) {
  for (int v = 0; v < b->tree->n; v++)
    set_weight(b, v, b->tree->weight[v] + amount);
}

/* What has come out only one way is what is most worth steering. Of the rest, small numbers are
 * mostly the counters of loops. */
static ab_operands any_operands(const breeder *b) {
  enum { DRAWS = 8, COUNTER = 256 };
  const ab_breeding *known = b->limits;
  if (known->goal && (!known->comparison_count || ab_random_one_in(b->random, 3)))
    return *known->goal;
  if (known->lead_up.count && !ab_random_one_in(b->random, 4))
    return known->lead_up.pairs[ab_random_below(b->random, known->lead_up.count)];
  for (int draws = 1;; draws++) {
    const ab_comparison *place =
        &known->comparisons[ab_random_below(b->random, known->comparison_count)];
    const ab_operands pair = place->pairs[ab_random_below(b->random, place->count)];
    const bool is_small = (uint64_t)pair.left < COUNTER && (uint64_t)pair.right < COUNTER;
    if (draws == DRAWS || (place->is_open && !known->goal) ||
        (!is_small && ab_random_one_in(b->random, 3)))
      return pair;
  }
}

/* By which the solver may have multiplied a weight: often a count, or another weight. */
static ab_cost any_factor(const breeder *b) {
  const ab_cost weight = any_weight(b);
  const ab_cost choices[] = {1, 1, 1, 1, 2, any_amount(b, b->tree->n + 2), AB_MAX(weight, 1)};
  return choices[ab_random_below(b->random, AB_COUNT(choices))];
}

/* Moves one side of a comparison onto the other: by the weight that it is, by a weight that may be
 * a term of it, or by the vertices that it may count. */
static ab_status steer_comparison(const breeder *b) {
  enum { COUNTED = 64 };
  const ab_operands pair = any_operands(b);
  const bool flipped = ab_random_one_in(b->random, 2);
  const int64_t from = flipped ? pair.right : pair.left;
  const ab_wide to = (ab_wide)(flipped ? pair.left : pair.right) +
                     (ab_random_one_in(b->random, pair.left == pair.right ? 1 : 4)
                          ? 2 * ab_random_below(b->random, 2) - 1
                          : 0);
  const int exact = vertex_weighing(b, from);
  const int v = relative_of(b, vertex_weighing(b, flipped ? pair.left : pair.right));
  if (exact != AB_NONE && !ab_random_one_in(b->random, 4))
    set_weight(b, exact, to);
  else if (from >= 0 && to > from && to - from < COUNTED && ab_random_one_in(b->random, 3))
    return sprout(b, (int)(to - from));
  else if (ab_random_one_in(b->random, 8))
    set_weight(b, v, to);
  else if (ab_random_one_in(b->random, 4))
    shift_weights(b, to - from);
  else if (ab_random_one_in(b->random, 8))
    set_weight(b, v, b->tree->weight[v] ^ from ^ to);
  else
    add_weight(b, v, (to - from) / any_factor(b));
  return AB_OK;
}

/* Where fixed-width arithmetic goes wrong. */
static ab_status twiddle_bits(const breeder *b) {
  const int v = any_vertex(b);
  const ab_cost bit = (ab_cost)1 << ab_random_below(b->random, 40);
  const ab_cost choices[] = {b->tree->weight[v] ^ bit, bit + ab_random_range(b->random, -2, 2),
                             ab_random_range(b->random, 0, bit), b->tree->weight[v] + bit,
                             ab_random_range(b->random, 0, 1000)};
  set_weight(b, v, choices[ab_random_below(b->random, AB_COUNT(choices))]);
  return AB_OK;
}

static ab_status change_slightly(const breeder *b) {
  return ab_mutate(
      b->pool, b->random,
      (ab_mutation_limits){AB_MODEL_VERTEX, b->limits->max_n, AB_HEAVIEST_DRAWN, b->limits->donor},
      b->tree);
}

static ab_status shuffle(const breeder *b) {
  return ab_edit_shuffle(b->pool, b->random, b->tree);
}

ab_status ab_breed(ab_pool *pool, ab_random *random, const ab_breeding *breeding, ab_tree *tree) {
  static const struct {
    ab_status (*change)(const breeder *b);
    int odds;
  } changes[] = {{change_slightly, 21}, {repeat_link, 3}, {twiddle_bits, 6},  {relate_weights, 6},
                 {write_series, 6},     {sprout_some, 4}, {repeat_branch, 4}, {move_branch, 4},
                 {cut_back, 5},         {reweigh, 2},     {regenerate, 2},    {shuffle, 1}};
  enum { ALL_ODDS = 64 };
  const breeder b = {pool, random, breeding, tree};
  /* A goal is reached sooner from a tree without the vertices that do not matter. */
  if (breeding->goal && ab_random_one_in(random, 8))
    return cut_back(&b);
  const bool steered =
      (breeding->comparison_count || breeding->goal) && ab_random_one_in(random, 3);
  /* Steering is exact, so more changes would mostly undo it. */
  for (int left = 1 << ab_random_below(random, 3) * (!steered || ab_random_one_in(random, 3));
       left > 0; left--) {
    int chosen = 0;
    for (int draw = ab_random_below(random, ALL_ODDS); draw >= changes[chosen].odds; chosen++)
      draw -= changes[chosen].odds;
    AB_TRY(steered ? steer_comparison(&b) : changes[chosen].change(&b));
  }
  return AB_OK;
}
