#include "harness/trees/moves.h"

#include "harness/trees/mutate.h"
#include "harness/trees/repeats.h"

#include <string.h>

ab_status ab_regenerate(const ab_mover *m) {
  const int span = m->max_n - m->min_n + 1;
  const int n = m->min_n - 1 + ab_any_amount(m, span);
  return ab_generate(m->pool, m->random, ab_shape_at(ab_random_below(m->random, ab_shape_count())),
                     ab_weighting_at(ab_random_below(m->random, ab_weighting_count())), n, m->tree);
}

ab_status ab_add_vertices(const ab_mover *m, int count) {
  const ab_tree old = *m->tree;
  const int n = AB_MIN(old.n + count, m->max_n);
  if (n == old.n)
    return AB_OK;
  int *parent = AB_NEW(m->pool, int, n);
  ab_cost *weight = AB_NEW(m->pool, ab_cost, n);
  if (!parent || !weight)
    return AB_NO_MEMORY;
  const int under = ab_any_vertex(m);
  const bool path = ab_random_one_in(m->random, 2);
  const ab_cost like = ab_random_one_in(m->random, 2) ? ab_any_weight(m) : AB_UNKNOWN;
  for (int v = 0; v < n; v++) {
    parent[v] = v < old.n ? old.parent[v] : path && v > old.n ? v - 1 : under;
    weight[v] = v < old.n ? old.weight[v] : like == AB_UNKNOWN ? ab_any_weight(m) : like;
  }
  return ab_tree_build(m->pool, n, parent, weight, m->tree, NULL);
}

static ab_status add_some_vertices(const ab_mover *m) {
  return ab_add_vertices(m, ab_any_amount(m, AB_MIN(m->max_n, 2 * m->tree->n + 8)));
}

/* Gives a subtree some identical siblings. */
static ab_status repeat_branch(const ab_mover *m) {
  const ab_tree old = *m->tree;
  const int top = ab_any_vertex(m);
  for (int copies = ab_any_amount(m, 12);
       top && copies > 0 && m->tree->n + old.size[top] <= m->max_n; copies--)
    AB_TRY(ab_edit_graft(m->pool, &old, top, old.parent[top], m->tree));
  return AB_OK;
}

/* Lengthens a spine by copies of one of its links: a vertex, with all that hangs beside the spine.
 */
static ab_status repeat_link(const ab_mover *m) {
  const ab_tree old = *m->tree;
  const int v = ab_any_vertex(m);
  const int top = AB_MAX(old.parent[v], 0);
  const int link = old.size[top] - old.size[v];
  if (!v)
    return AB_OK;
  const int wanted = ab_any_amount(m, 16);
  const int n = old.n + link * AB_MIN(wanted, (m->max_n - old.n) / link);
  if (n == old.n)
    return AB_OK;
  int *parent = AB_NEW(m->pool, int, n);
  ab_cost *weight = AB_NEW(m->pool, ab_cost, n);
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
  return ab_tree_build(m->pool, n, parent, weight, m->tree, NULL);
}

static ab_status move_branch(const ab_mover *m) {
  const ab_tree old = *m->tree;
  const int top = ab_any_vertex(m);
  if (!top)
    return AB_OK;
  AB_TRY(ab_edit_remove_range(m->pool, top, top + old.size[top], m->tree));
  return ab_edit_graft(m->pool, &old, top, ab_any_vertex(m), m->tree);
}

ab_status ab_cut_back(const ab_mover *m) {
  if (m->tree->n < 2)
    return AB_OK;
  const int count = ab_any_amount(m, m->tree->n - 1);
  const int first = 1 + ab_random_below(m->random, m->tree->n - count);
  return ab_edit_remove_range(m->pool, first, first + count, m->tree);
}

static ab_status reweigh(const ab_mover *m) {
  ab_weighting_at(ab_random_below(m->random, ab_weighting_count()))->draw(m->random, m->tree);
  return AB_OK;
}

/* Makes the weights of a range of the preorder, or of some siblings, equal, or rise or fall. */
static ab_status write_series(const ab_mover *m) {
  const int kind = ab_random_below(m->random, 6);
  const bool siblings = ab_random_one_in(m->random, 2);
  const ab_cost step = ab_random_one_in(m->random, 2) ? 1 : ab_any_amount(m, 1000);
  int v = ab_any_vertex(m);
  const int parent = m->tree->parent[v];
  ab_wide before = m->tree->weight[v];
  ab_wide weight = before;
  for (int left = ab_any_amount(m, m->tree->n) + 1;
       left > 0 && v < m->tree->n && weight <= AB_HEAVIEST_DRAWN &&
       (!siblings || m->tree->parent[v] == parent);
       left--) {
    const ab_wide next[] = {weight,     weight + step, weight - step,
                            2 * weight, weight / 2,    weight + before};
    ab_set_weight(m, v, weight);
    before = weight;
    weight = next[kind];
    v += siblings ? m->tree->size[v] : 1;
  }
  return AB_OK;
}

static ab_status relate_weights(const ab_mover *m) {
  const int v = ab_any_vertex(m);
  ab_wide children = 0;
  ab_wide below = 0;
  AB_EACH_CHILD (m->tree, v, child)
    children += m->tree->weight[child];
  for (int u = v + 1; u < v + m->tree->size[v]; u++)
    below += m->tree->weight[u];
  const ab_wide one = ab_any_weight(m);
  const ab_wide other = ab_any_weight(m);
  const ab_wide choices[] = {
      children, below,   one + other, one - other,
      2 * one,  one / 2, one * other, m->tree->weight[AB_MAX(m->tree->parent[v], 0)]};
  ab_set_weight(m, v, choices[ab_random_below(m->random, AB_COUNT(choices))]);
  return AB_OK;
}

/* Where fixed-width arithmetic goes wrong. */
static ab_status twiddle_bits(const ab_mover *m) {
  const int v = ab_any_vertex(m);
  const ab_cost bit = (ab_cost)1 << ab_random_below(m->random, 40);
  const ab_cost choices[] = {m->tree->weight[v] ^ bit, bit + ab_random_range(m->random, -2, 2),
                             ab_random_range(m->random, 0, bit), m->tree->weight[v] + bit,
                             ab_random_range(m->random, 0, 1000)};
  ab_set_weight(m, v, choices[ab_random_below(m->random, AB_COUNT(choices))]);
  return AB_OK;
}

static ab_status change_slightly(const ab_mover *m) {
  return ab_mutate(m->pool, m->random,
                   (ab_mutation_limits){AB_MODEL_VERTEX, m->max_n, AB_HEAVIEST_DRAWN, m->donor},
                   m->tree);
}

static ab_status shuffle(const ab_mover *m) {
  return ab_edit_shuffle(m->pool, m->random, m->tree);
}

static ab_status reroot(const ab_mover *m) {
  return ab_edit_reroot(m->pool, AB_MODEL_VERTEX, ab_any_vertex(m), m->tree);
}

const ab_move ab_moves[AB_MOVE_COUNT] = {
    {change_slightly, 21, 2, false}, {repeat_link, 3, 2, false},
    {twiddle_bits, 6, 0, false},     {relate_weights, 6, 2, false},
    {write_series, 6, 1, false},     {add_some_vertices, 4, 1, false},
    {repeat_branch, 4, 2, false},    {move_branch, 4, 6, false},
    {ab_cut_back, 5, 1, false},      {reweigh, 2, 0, false},
    {ab_regenerate, 2, 0, false},    {shuffle, 1, 1, false},
    {reroot, 0, 1, false},           {ab_scale_alike, 3, 36, true},
    {ab_tie_alike, 1, 8, true},      {ab_add_alike, 1, 10, true},
    {ab_remove_alike, 1, 8, true},   {ab_recount_alike, 1, 6, true},
    {ab_graft_alike, 1, 4, true},    {ab_swap_weights, 0, 3, false},
    {ab_nest_copies, 0, 2, true},    {ab_grow_levels, 1, 0, false}};
