#include "harness/trees/generate.h"

#include "core/hash.h"
#include "core/intern.h"
#include "harness/trees/edit.h"

ab_status ab_generate(ab_pool *pool, ab_random *random, const ab_shape *shape,
                      const ab_weighting *weighting, int n, ab_tree *tree) {
  ab_pool scratch = {0};
  int *parent = AB_NEW(&scratch, int, n);
  ab_cost *weight = AB_NEW(&scratch, ab_cost, n);
  if (!parent || !weight || !shape->draw(&scratch, random, n, parent))
    return ab_pool_finish(&scratch, AB_NO_MEMORY);
  parent[0] = AB_NONE;
  AB_TRY(ab_pool_finish(&scratch, ab_tree_build(pool, n, parent, weight, tree, NULL)));
  weighting->draw(random, tree);
  return AB_OK;
}

/* Each leg is hub - 4a - 2a - 2S - 2S, for a number a and their sum S. The tail costs 2S, so it
 * must be cut off by time 3S: by the vertex 4a, or by 2a with 4a still to come before 5S. The first
 * choice takes early time and the second total time, and both deadlines hold only for an even
 * split. */
ab_status ab_partition_spider(ab_pool *pool, const ab_cost *numbers, int count, ab_tree *tree) {
  const int n = 4 * count + 1;
  ab_pool scratch = {0};
  int *parent = AB_NEW(&scratch, int, n);
  ab_cost *weight = AB_NEW(&scratch, ab_cost, n);
  if (!parent || !weight)
    return ab_pool_finish(&scratch, AB_NO_MEMORY);
  ab_cost sum = 0;
  for (int i = 0; i < count; i++)
    sum += numbers[i];
  parent[0] = AB_NONE;
  weight[0] = 8 * sum;
  for (int v = 1; v < n; v++) {
    const int place = (v - 1) % 4;
    parent[v] = place ? v - 1 : 0;
    weight[v] = place < 2 ? numbers[(v - 1) / 4] * (4 >> place) : 2 * sum;
  }
  return ab_pool_finish(&scratch, ab_tree_build(pool, n, parent, weight, tree, NULL));
}

/* Every shape is a smaller one with a leaf added, and the canonical hash spots the repeats. */
ab_status ab_all_shapes(ab_pool *pool, int max_n, ab_trees *shapes) {
  ab_intern seen = {.keys.pool = pool};
  ab_tree tree;
  *shapes = (ab_trees){0};
  AB_TRY(ab_tree_build(pool, 1, &(int){AB_NONE}, &(ab_cost){0}, &tree, NULL));
  if (!AB_PUSH(pool, *shapes, tree))
    return AB_NO_MEMORY;
  for (int i = 0; i < shapes->count && shapes->at[i].n < max_n; i++)
    for (int under = 0; under < shapes->at[i].n; under++) {
      uint64_t hash = 0;
      tree = shapes->at[i];
      AB_TRY(ab_edit_add_leaf(pool, under, 0, &tree));
      AB_TRY(ab_hash_unrooted(&tree, &hash));
      const int id = ab_intern_add(&seen, &hash, sizeof hash);
      if (id < 0 || (id + 1 == shapes->count && !AB_PUSH(pool, *shapes, tree)))
        return AB_NO_MEMORY;
    }
  return AB_OK;
}
