#include "harness/trees/repeats.h"

#include <math.h>
#include <string.h>

static uint64_t mix(uint64_t value) {
  return ab_random_next(&(ab_random){value});
}

/* Marks the vertices that a symmetry of the rooted shape maps v to. */
static void mark_orbit(const ab_mover *m, int v, bool by_weight, bool *marked) {
  const ab_tree *tree = m->tree;
  uint64_t *hash = AB_NEW(m->pool, uint64_t, tree->n);
  for (int u = tree->n - 1; hash && u > 0; u--) {
    hash[u] = mix(hash[u] + (by_weight ? (uint64_t)tree->weight[u] : 0));
    hash[tree->parent[u]] += hash[u];
  }
  for (int u = 1; hash && u < tree->n; u++)
    hash[u] = mix(hash[u] + 3 * hash[tree->parent[u]]);
  for (int u = 0; hash && u < tree->n; u++)
    marked[u] = hash[u] == hash[v];
}

static int chosen_vertex(const ab_mover *m) {
  const bool focuses = m->focus && m->focus->count && ab_random_one_in(m->random, 3);
  const int v = focuses ? m->focus->at[ab_random_below(m->random, m->focus->count)] : m->tree->n;
  return v < m->tree->n ? v : ab_any_vertex(m);
}

/* From 10^low to 10^high, each order of magnitude alike. */
static double any_magnitude(const ab_mover *m, double low, double high) {
  return exp(M_LN10 * (low + (high - low) * ab_random_share(m->random)));
}

static double any_factor(const ab_mover *m) {
  const double step = any_magnitude(m, ab_random_one_in(m->random, 4) ? -4 : -2, 0.5) *
                      (m->stride != 0 ? m->stride : 1);
  return exp(ab_random_one_in(m->random, 2) ? step : -step);
}

typedef enum { ALONE, ORBIT, SHAPE, EQUAL, NEARLY_EQUAL, SUBTREE, FOCUS, HEAVIER } likeness;

/* Marks v and those that are like it, in one of the senses up to `loosest`. NULL without memory. */
static bool *mark_alike(const ab_mover *m, int v, likeness loosest) {
  static const likeness odds[] = {ALONE, ALONE,        ALONE,        ORBIT,   ORBIT, SHAPE,  EQUAL,
                                  EQUAL, NEARLY_EQUAL, NEARLY_EQUAL, SUBTREE, FOCUS, HEAVIER};
  const ab_tree *tree = m->tree;
  bool *marked = AB_NEW(m->pool, bool, tree->n);
  int choices = AB_COUNT(odds);
  while (odds[choices - 1] > loosest)
    choices--;
  /* Nothing comes of one vertex among hundreds. */
  const int first = m->keeps_symmetry || (tree->n > 64 && !ab_random_one_in(m->random, 4)) ? 3 : 0;
  likeness sense = odds[first + ab_random_below(m->random, choices - first)];
  const double own = (double)tree->weight[v];
  const double margin = sense == NEARLY_EQUAL ? own * any_magnitude(m, -2.5, -0.3) : 0;
  if (!marked)
    return NULL;
  if (m->keeps_symmetry && (sense == SUBTREE || sense == FOCUS))
    sense = EQUAL;
  if (sense == ORBIT || sense == SHAPE)
    mark_orbit(m, v, sense == ORBIT, marked);
  for (int i = 0; sense == FOCUS && m->focus && i < m->focus->count; i++)
    marked[m->focus->at[i] < tree->n ? m->focus->at[i] : v] = true;
  for (int u = 0; u < tree->n && sense >= EQUAL && sense != FOCUS; u++)
    marked[u] = sense == SUBTREE   ? ab_tree_within(tree, v, u)
                : sense == HEAVIER ? tree->weight[u] >= tree->weight[v]
                                   : fabs((double)tree->weight[u] - own) <= margin;
  marked[v] = true;
  return m->pool->failed ? NULL : marked;
}

static ab_cost scaled(ab_cost weight, double factor) {
  const double product = (double)weight * factor;
  const ab_cost whole = (ab_cost)AB_MIN(product + 0.5, (double)AB_HEAVIEST_DRAWN);
  return whole != weight || factor == 1 ? whole
         : factor > 1                   ? AB_MIN(weight + 1, AB_HEAVIEST_DRAWN)
                                        : AB_MAX(weight - 1, 0);
}

ab_status ab_scale_alike(const ab_mover *m) {
  const bool *marked = mark_alike(m, chosen_vertex(m), HEAVIER);
  const double factor = any_factor(m);
  for (int v = 0; marked && v < m->tree->n; v++)
    m->tree->weight[v] = marked[v] ? scaled(m->tree->weight[v], factor) : m->tree->weight[v];
  return marked ? AB_OK : AB_NO_MEMORY;
}

/* A weight for a vertex at or beside v. */
static ab_cost telling_weight(const ab_mover *m, int v) {
  const ab_tree *tree = m->tree;
  const ab_cost heaviest = ab_tree_max_weight(tree);
  const ab_cost choices[] = {ab_any_weight(m),
                             ab_any_weight(m),
                             tree->weight[v],
                             tree->weight[AB_MAX(tree->parent[v], 0)],
                             ab_tree_neighbour_sum(tree, v),
                             heaviest,
                             heaviest >> 14,
                             heaviest << ab_random_below(m->random, 6),
                             (ab_cost)1 << ab_floor_log2(2 * tree->weight[v] + 1)};
  const ab_cost weight = choices[ab_random_below(m->random, AB_COUNT(choices))];
  const int side = ab_random_below(m->random, 4);
  return scaled(weight, side == 0 ? 1 : side == 1 ? any_factor(m) : side == 2 ? 1.0001 : 0.9999);
}

ab_status ab_tie_alike(const ab_mover *m) {
  const int chosen = chosen_vertex(m);
  const bool *marked = mark_alike(m, chosen, NEARLY_EQUAL);
  const ab_cost weight = telling_weight(m, chosen);
  for (int v = 0; marked && v < m->tree->n; v++)
    m->tree->weight[v] = marked[v] ? weight : m->tree->weight[v];
  return marked ? AB_OK : AB_NO_MEMORY;
}

ab_status ab_swap_weights(const ab_mover *m) {
  const int v = chosen_vertex(m);
  const int u = v && ab_random_one_in(m->random, 2) ? m->tree->parent[v] : ab_any_vertex(m);
  const ab_cost weight = m->tree->weight[v];
  m->tree->weight[v] = m->tree->weight[u];
  m->tree->weight[u] = weight;
  return AB_OK;
}

/* The tree as arrays with room for `max_n` vertices. */
typedef struct {
  int n, room;
  int *parent;
  ab_cost *weight;
} sketch;

static bool start_sketch(const ab_mover *m, int kept, sketch *s) {
  s->n = kept;
  s->room = AB_MAX(m->max_n, kept);
  s->parent = AB_NEW(m->pool, int, s->room);
  s->weight = AB_NEW(m->pool, ab_cost, s->room);
  if (!s->parent || !s->weight)
    return false;
  for (int v = 0; v < kept; v++) {
    s->parent[v] = m->tree->parent[v];
    s->weight[v] = m->tree->weight[v];
  }
  return true;
}

static int add_vertex(sketch *s, int parent, ab_cost weight) {
  s->parent[s->n] = parent;
  s->weight[s->n] = weight;
  return s->n++;
}

/* Does nothing where it would not fit. */
static void add_branch(sketch *s, const ab_tree *donor, int top, int under, double factor) {
  const int first = s->n;
  for (int i = 0; i < donor->size[top] && first + donor->size[top] <= s->room; i++)
    add_vertex(s, i ? donor->parent[top + i] - top + first : under,
               scaled(donor->weight[top + i], factor));
}

static ab_status finish_sketch(const ab_mover *m, const sketch *s) {
  return ab_tree_build(m->pool, s->n, s->parent, s->weight, m->tree, NULL);
}

ab_status ab_add_alike(const ab_mover *m) {
  if (m->tree->n >= m->max_n)
    return AB_OK;
  const int chosen = chosen_vertex(m);
  const bool *marked = mark_alike(m, chosen, EQUAL);
  const ab_cost weight = telling_weight(m, chosen);
  const bool above = ab_random_one_in(m->random, 3);
  sketch s;
  if (!marked || !start_sketch(m, m->tree->n, &s))
    return AB_NO_MEMORY;
  for (int v = 0; v < m->tree->n && s.n < s.room; v++)
    if (marked[v] && above)
      s.parent[v] = add_vertex(&s, s.parent[v], weight);
    else if (marked[v])
      add_vertex(&s, v, weight);
  return finish_sketch(m, &s);
}

static ab_status remove_marked(const ab_mover *m, const bool *marked, bool with_subtrees) {
  const ab_tree old = *m->tree;
  int *kept = AB_NEW(m->pool, int, old.n);
  int count = 0;
  if (!kept || !marked)
    return AB_NO_MEMORY;
  for (int v = 0; v < old.n; v += v && marked[v] && with_subtrees ? old.size[v] : 1)
    if (!v || !marked[v])
      kept[count++] = v;
  return ab_tree_part(m->pool, &old, kept, count, m->tree);
}

ab_status ab_remove_alike(const ab_mover *m) {
  const int chosen = ab_any_vertex(m);
  if (!chosen && m->tree->n > 1)
    return ab_edit_keep_subtree(m->pool, 1, m->tree);
  const bool *marked = mark_alike(m, chosen, SHAPE);
  return remove_marked(m, marked, ab_random_one_in(m->random, 3));
}

/* Of each family of marked siblings, keeps the mark on so many at most. */
static void unmark_all_but(const ab_tree *tree, int most, bool *marked) {
  for (int v = 0; v < tree->n; v++) {
    int count = 0;
    AB_EACH_CHILD (tree, v, child)
      marked[child] = marked[child] && count++ < most;
  }
}

static void scale_above(const ab_mover *m, int v, double factor) {
  const ab_tree *tree = m->tree;
  const int reach = ab_random_below(m->random, 4);
  const ab_cost own = tree->weight[tree->parent[v]];
  for (int u = 0; u < tree->n && reach; u++)
    if (reach == 3 ? tree->weight[u] >= own : tree->weight[u] == own)
      tree->weight[u] = scaled(tree->weight[u], factor);
}

ab_status ab_recount_alike(const ab_mover *m) {
  const ab_tree old = *m->tree;
  const int top = ab_any_vertex(m);
  bool *marked = AB_NEW(m->pool, bool, old.n);
  int all = 0;
  int siblings = 0;
  if (!marked || !top)
    return marked ? AB_OK : AB_NO_MEMORY;
  mark_orbit(m, top, ab_random_one_in(m->random, 2), marked);
  for (int v = 1; v < old.n; v++) {
    all += marked[v];
    siblings += marked[v] && old.parent[v] == old.parent[top];
  }
  const int room = siblings ? (m->max_n - old.n) / old.size[top] / (all / siblings) : 0;
  const bool is_short = old.n < m->min_n;
  const bool grows = room > 0 && (siblings == 1 || is_short || !ab_random_one_in(m->random, 3));
  if (!grows && siblings < 2)
    return AB_OK;
  const int change = !grows                                       ? ab_any_amount(m, siblings - 1)
                     : is_short || ab_random_one_in(m->random, 2) ? room
                                                                  : ab_any_amount(m, room);
  const double growth = (double)(siblings + (grows ? change : -change)) / siblings;
  scale_above(m, top, pow(growth, 1 - ab_random_share(m->random) * ab_random_share(m->random)));
  unmark_all_but(&old, grows ? 1 : change, marked);
  if (!grows)
    return remove_marked(m, marked, true);
  sketch s;
  if (!start_sketch(m, old.n, &s))
    return AB_NO_MEMORY;
  for (int v = 1; v < old.n; v++)
    for (int copy = 0; marked[v] && copy < change; copy++)
      add_branch(&s, &old, v, old.parent[v], 1);
  return finish_sketch(m, &s);
}

ab_status ab_graft_alike(const ab_mover *m) {
  const ab_tree old = *m->tree;
  if (old.n >= m->max_n)
    return AB_OK;
  const ab_tree *donor = m->donor && ab_random_one_in(m->random, 2) ? m->donor : &old;
  const bool *marked = mark_alike(m, chosen_vertex(m), SHAPE);
  int top = ab_random_one_in(m->random, 3) ? 0 : ab_random_below(m->random, donor->n);
  while (donor->size[top] > AB_MAX(m->max_n - old.n, 1))
    top++;
  const double alike =
      (double)(ab_tree_max_weight(&old) + 1) / (double)(ab_tree_max_weight(donor) + 1);
  const double factor = ab_random_one_in(m->random, 2) ? alike : alike * any_factor(m);
  sketch s;
  if (!marked || !start_sketch(m, old.n, &s))
    return AB_NO_MEMORY;
  for (int v = 0; v < old.n; v++)
    if (marked[v])
      add_branch(&s, donor, top, v, factor);
  return finish_sketch(m, &s);
}

ab_status ab_nest_copies(const ab_mover *m) {
  ab_tree old = *m->tree;
  sketch s;
  if (2 * old.n >= m->max_n)
    return AB_OK;
  AB_TRY(ab_edit_reroot(m->pool, AB_MODEL_VERTEX,
                        ab_random_one_in(m->random, 2) ? 0 : ab_any_vertex(m), &old));
  if (!start_sketch(m, 0, &s))
    return AB_NO_MEMORY;
  add_vertex(&s, AB_NONE, telling_weight(m, ab_any_vertex(m)));
  for (int copies = 1 + ab_any_amount(m, (m->max_n - 1) / old.n - 1); copies > 0; copies--)
    add_branch(&s, &old, 0, 0, 1);
  return finish_sketch(m, &s);
}

ab_status ab_grow_levels(const ab_mover *m) {
  enum { TYPICAL_WEIGHT = 100000000, MOST_LEVELS = 6 };
  const double spread = any_magnitude(m, -0.7, 0.5);
  sketch s;
  if (!start_sketch(m, 0, &s))
    return AB_NO_MEMORY;
  add_vertex(&s, AB_NONE, scaled(TYPICAL_WEIGHT, any_magnitude(m, -spread, spread)));
  for (int levels = ab_any_amount(m, MOST_LEVELS), first = 0; levels > 0; levels--) {
    const int end = s.n;
    const int most = (s.room - end) / AB_MAX(end - first, 1) / levels;
    if (!most)
      break;
    const int children =
        levels == 1 && ab_random_one_in(m->random, 2) ? most : ab_any_amount(m, most);
    /* A vertex competes with all its children together. */
    const ab_cost weight = ab_random_one_in(m->random, 2)
                               ? scaled(TYPICAL_WEIGHT, any_magnitude(m, -spread, spread))
                               : scaled(s.weight[first], any_magnitude(m, -1, 0.5) / children);
    for (; first < end; first++)
      for (int i = 0; i < children; i++)
        add_vertex(&s, first, weight);
  }
  return finish_sketch(m, &s);
}
