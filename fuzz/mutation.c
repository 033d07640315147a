#include "fuzz/mutation.h"

#include "harness/trees/moves.h"

/* A vertex with this weight, if the search from a random one meets any. */
static int vertex_weighing(const ab_mover *m, int64_t weight) {
  for (int i = 0, start = ab_any_vertex(m); i < m->tree->n; i++)
    if (m->tree->weight[(start + i) % m->tree->n] == weight)
      return (start + i) % m->tree->n;
  return AB_NONE;
}

/* If one side of a comparison is a vertex's weight, the other is likely to come from near it. */
static int relative_of(const ab_mover *m, int v) {
  if (v == AB_NONE)
    return ab_any_vertex(m);
  const int parent = AB_MAX(m->tree->parent[v], 0);
  const int choices[] = {
      parent, parent, m->tree->parent[parent], v + 1, v - 1, v + m->tree->size[v], 0, AB_NONE};
  const int chosen = choices[ab_random_below(m->random, AB_COUNT(choices))];
  return chosen >= 0 && chosen < m->tree->n ? chosen : ab_any_vertex(m);
}

/* What one weight cannot take spills over to the vertices after it, or to those after its subtree.
 */
static void add_weight(const ab_mover *m, int v, ab_wide amount) {
  const bool across = ab_random_one_in(m->random, 2);
  for (; v < m->tree->n && amount; v += across ? m->tree->size[v] : 1) {
    const ab_wide weight = AB_MAX(0, AB_MIN(m->tree->weight[v] + amount, AB_HEAVIEST_DRAWN));
    amount -= weight - m->tree->weight[v];
    ab_set_weight(m, v, weight);
  }
}

/* Hits the one weight that a compared value comes from, without knowing which it is. */
static void shift_weights(const ab_mover *m, ab_wide amount) {
  for (int v = 0; v < m->tree->n; v++)
    ab_set_weight(m, v, m->tree->weight[v] + amount);
}

/* What has come out only one way is what is most worth steering. Of the rest, small numbers are
 * mostly the counters of loops. */
static ab_operands any_operands(const ab_mover *m, const ab_mutation_guide *known) {
  enum { DRAWS = 8, COUNTER = 256 };
  if (known->goal && (!known->comparison_count || ab_random_one_in(m->random, 3)))
    return *known->goal;
  if (known->lead_up.count && !ab_random_one_in(m->random, 4))
    return known->lead_up.pairs[ab_random_below(m->random, known->lead_up.count)];
  for (int draws = 1;; draws++) {
    const ab_comparison *place =
        &known->comparisons[ab_random_below(m->random, known->comparison_count)];
    const ab_operands pair = place->pairs[ab_random_below(m->random, place->count)];
    const bool is_small = (uint64_t)pair.left < COUNTER && (uint64_t)pair.right < COUNTER;
    if (draws == DRAWS || (place->is_open && !known->goal) ||
        (!is_small && ab_random_one_in(m->random, 3)))
      return pair;
  }
}

/* By which the solver may have multiplied a weight: often a count, or another weight. */
static ab_cost any_factor(const ab_mover *m) {
  const ab_cost weight = ab_any_weight(m);
  const ab_cost choices[] = {1, 1, 1, 1, 2, ab_any_amount(m, m->tree->n + 2), AB_MAX(weight, 1)};
  return choices[ab_random_below(m->random, AB_COUNT(choices))];
}

/* Moves one side of a comparison onto the other: by the weight that it is, by a weight that may be
 * a term of it, or by the vertices that it may count. */
static ab_status steer_comparison(const ab_mover *m, const ab_mutation_guide *known) {
  enum { COUNTED = 64 };
  const ab_operands pair = any_operands(m, known);
  const bool flipped = ab_random_one_in(m->random, 2);
  const int64_t from = flipped ? pair.right : pair.left;
  const ab_wide to = (ab_wide)(flipped ? pair.left : pair.right) +
                     (ab_random_one_in(m->random, pair.left == pair.right ? 1 : 4)
                          ? 2 * ab_random_below(m->random, 2) - 1
                          : 0);
  const int exact = vertex_weighing(m, from);
  const int v = relative_of(m, vertex_weighing(m, flipped ? pair.left : pair.right));
  if (exact != AB_NONE && !ab_random_one_in(m->random, 4))
    ab_set_weight(m, exact, to);
  else if (from >= 0 && to > from && to - from < COUNTED && ab_random_one_in(m->random, 3))
    return ab_add_vertices(m, (int)(to - from));
  else if (ab_random_one_in(m->random, 8))
    ab_set_weight(m, v, to);
  else if (ab_random_one_in(m->random, 4))
    shift_weights(m, to - from);
  else if (ab_random_one_in(m->random, 8))
    ab_set_weight(m, v, m->tree->weight[v] ^ from ^ to);
  else
    add_weight(m, v, (to - from) / any_factor(m));
  return AB_OK;
}

static const ab_move *any_move(ab_random *random) {
  int all = 0;
  for (int i = 0; i < AB_MOVE_COUNT; i++)
    all += ab_moves[i].fuzzing_odds;
  const ab_move *move = ab_moves;
  for (int draw = ab_random_below(random, all); draw >= move->fuzzing_odds; move++)
    draw -= move->fuzzing_odds;
  return move;
}

ab_status ab_mutate_guided(ab_pool *pool, ab_random *random, const ab_mutation_guide *guide,
                           ab_tree *tree) {
  const ab_mover m = {.pool = pool,
                      .random = random,
                      .tree = tree,
                      .min_n = guide->min_n,
                      .max_n = guide->max_n,
                      .donor = guide->donor};
  /* A goal is reached sooner from a tree without the vertices that do not matter. */
  if (guide->goal && ab_random_one_in(random, 8))
    return ab_cut_back(&m);
  const bool steered = (guide->comparison_count || guide->goal) && ab_random_one_in(random, 3);
  /* Steering is exact, so more changes would mostly undo it. */
  for (int left = 1 << ab_random_below(random, 3) * (!steered || ab_random_one_in(random, 3));
       left > 0; left--)
    AB_TRY(steered ? steer_comparison(&m, guide) : any_move(random)->make(&m));
  return AB_OK;
}
