/* Seeded random trees: a shape, then weights. */
#ifndef AB_HARNESS_TREES_GENERATE_H
#define AB_HARNESS_TREES_GENERATE_H

#include "core/random.h"
#include "core/tree.h"

typedef struct {
  const char *name, *summary;
  /* Fills in the parents of 1..n-1, in any numbering that makes a tree under vertex 0. */
  bool (*draw)(ab_pool *scratch, ab_random *random, int n, int *parent);
} ab_shape;

typedef struct {
  const char *name, *summary;
  void (*draw)(ab_random *random, ab_tree *tree);
} ab_weighting;

/* It is not in the table, since a new row there would change every seeded tree. */
extern const ab_shape ab_comb;

int ab_shape_count(void);
const ab_shape *ab_shape_at(int index);
const ab_shape *ab_shape_find(const char *name);

int ab_weighting_count(void);
const ab_weighting *ab_weighting_at(int index);
const ab_weighting *ab_weighting_find(const char *name);

/* No weight exceeds this. */
#define AB_HEAVIEST_DRAWN 1000000000000LL

ab_status ab_generate(ab_pool *pool, ab_random *random, const ab_shape *shape,
                      const ab_weighting *weighting, int n, ab_tree *tree);

/* A spider of 4 * count + 1 vertices. Its optimum is 5 times the sum of the numbers if they can be
 * split into two equal halves, and more if they cannot. */
ab_status ab_partition_spider(ab_pool *pool, const ab_cost *numbers, int count, ab_tree *tree);

/* A hub for the edge model, of (2 * bins - 1) * count + 1 vertices. Its optimum is `*optimum` if
 * the numbers can be split into so many bins of equal sum, and more if they cannot. */
ab_status ab_bins_hub(ab_pool *pool, const ab_cost *numbers, int count, int bins, ab_tree *tree,
                      ab_cost *optimum);

/* Fills `count` numbers, a multiple of `bins`, that can be split so, in a random order. Each is
 * near `typical`, so every bin must take as many as the others: with three, that is 3-partition. */
void ab_draw_bins(ab_random *random, int count, int bins, ab_cost typical, ab_cost *numbers);

/* Every unrooted shape with up to `max_n` vertices, smaller ones first, with zero weights. */
typedef AB_LIST(ab_tree) ab_trees;
ab_status ab_all_shapes(ab_pool *pool, int max_n, ab_trees *shapes);

#endif
