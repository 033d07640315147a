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

/* Each number a has an edge of weight s * a at the hub. Those edges fill `bins` intervals of height
 * T, and a leg's edge can start in bin j only if the leg is cut at its j-th further edge, which
 * costs (bins - 1 - j) * a more. Leaving some of a bin idle costs more than that saves. */
ab_status ab_bins_hub(ab_pool *pool, const ab_cost *numbers, int count, int bins, ab_tree *tree,
                      ab_cost *optimum) {
  ab_cost sum = 0;
  ab_cost s = 0;
  for (int i = 0; i < count; i++) {
    sum += numbers[i];
    s = AB_MAX(s, numbers[i] + (ab_cost)bins * (bins + 1));
  }
  const ab_cost bin = s * (sum / bins);
  *optimum = bins * bin + sum * (bins - 1) / 2;
  AB_TRY(ab_tree_allocate(pool, (2 * bins - 1) * count + 1, tree));
  tree->parent[0] = AB_NONE;
  for (int i = 0, v = 1; i < count; i++) {
    int end = v++;
    tree->parent[end] = 0;
    tree->weight[end] = s * numbers[i];
    for (int j = 1; j < bins; j++, v += 2) {
      tree->parent[v] = end;
      tree->weight[v] = (bins - j) * numbers[i];
      tree->parent[v + 1] = end = v;
      tree->weight[v + 1] = j * bin - tree->weight[v];
    }
  }
  return ab_tree_link(pool, tree);
}

void ab_draw_bins(ab_random *random, int count, int bins, ab_cost typical, ab_cost *numbers) {
  for (int i = 0; i < count; i++)
    numbers[i] = typical;
  /* A move within a bin keeps its sum. */
  for (int move = 0; move < 8 * count; move++) {
    ab_cost *from = &numbers[ab_random_below(random, count)];
    ab_cost *to =
        &numbers[(from - numbers) % bins + (ptrdiff_t)bins * ab_random_below(random, count / bins)];
    const ab_cost moved =
        ab_random_range(random, 0, AB_MIN(*from - typical * 4 / 5, typical * 7 / 5 - *to));
    *from -= moved;
    *to += moved;
  }
  for (int i = count - 1; i > 0; i--) {
    ab_cost *other = &numbers[ab_random_below(random, i + 1)];
    const ab_cost held = *other;
    *other = numbers[i];
    numbers[i] = held;
  }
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
