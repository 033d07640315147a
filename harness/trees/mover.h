/* A tree that is being changed at random, and the draws that every move needs. */
#ifndef AB_HARNESS_TREES_MOVER_H
#define AB_HARNESS_TREES_MOVER_H

#include "harness/trees/edit.h"
#include "harness/trees/generate.h"

/* A move may write to the tree's weights, or replace the tree by one in the pool. The result has at
 * most `max_n` vertices if the tree had. */
typedef struct {
  ab_pool *pool;
  ab_random *random;
  ab_tree *tree;
  int min_n, max_n;
  const ab_tree *donor; /* to graft from, or NULL */
  const ab_ints
      *focus;          /* vertices that matter most, or NULL; any that the tree lacks are ignored */
  bool keeps_symmetry; /* no vertex is changed without those that are like it */
  double stride;       /* a weight's factor is raised to this power; 0 is 1 */
} ab_mover;

static inline int ab_any_vertex(const ab_mover *m) {
  return ab_random_below(m->random, m->tree->n);
}

static inline ab_cost ab_any_weight(const ab_mover *m) {
  return m->tree->weight[ab_any_vertex(m)];
}

/* From 1 to `most`, each order of magnitude alike. */
static inline int ab_any_amount(const ab_mover *m, int most) {
  const int top = 2 << ab_random_below(m->random, ab_floor_log2(most) + 1);
  return (int)ab_random_range(m->random, top / 2, AB_MIN(top - 1, most));
}

/* One that is out of range leaves the old weight. */
static inline void ab_set_weight(const ab_mover *m, int v, ab_wide weight) {
  if (weight >= 0 && weight <= AB_HEAVIEST_DRAWN)
    m->tree->weight[v] = (ab_cost)weight;
}

#endif
