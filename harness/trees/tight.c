#include "harness/trees/tight.h"

/* A subtree still to be built, whose top is a free vertex under `parent`. */
typedef struct {
  int parent, size;
} order;

typedef struct {
  ab_pool scratch;
  int *parent;
  ab_cost *weight;
  int count;
  ab_cost heavy, optimum;
  AB_LIST(order) orders;
} builder;

static int add(builder *b, int parent, ab_cost weight) {
  b->parent[b->count] = parent;
  b->weight[b->count] = weight;
  return b->count++;
}

static void add_free_leaves(builder *b, int parent, int count) {
  for (int i = 0; i < count; i++)
    add(b, parent, 0);
}

/* A free vertex with just enough below it to be a leaf of T*. */
static void add_anchor(builder *b, int parent, int share) {
  add_free_leaves(b, add(b, parent, 0), share);
}

/* Two heavy vertices in a row. One query tells them apart, but a target below the second costs
 * sqrtlog both. Returns the second. */
static int add_pair(builder *b, int parent) {
  return add(b, add(b, parent, b->heavy), b->heavy);
}

/* A chain of T*: a vertex of weight 1, a pair, and a free vertex that becomes the representative.
 * So the cheap vertex is not asked until Solve has paid for the pair above it. */
static void add_chain(builder *b, int parent, int share) {
  const int last = add_pair(b, add(b, parent, 1));
  (void)AB_PUSH(&b->scratch, b->orders, (order){last, share});
  add_anchor(b, add(b, last, 0), share);
}

/* Without its free vertices, each level is a pair, or three pairs joined by two vertices of
 * weight 1. The latter needs both of those and one heavy query. */
static void build_level(builder *b, order wanted, int k) {
  const int share = wanted.size / k;
  const int first = b->count;
  const int top = add(b, wanted.parent, 0);
  int ordered = 0;
  if (wanted.size >= 3) {
    const int second = add_pair(b, top);
    if (share && wanted.size >= 5 * share + 14) {
      add_chain(b, b->parent[second], share);
      add_chain(b, second, share);
      add_anchor(b, second, share);
      ordered = 2 * share;
      b->optimum = b->heavy + 2;
    } else if (share && wanted.size >= share + 3) {
      (void)AB_PUSH(&b->scratch, b->orders, (order){second, share});
      ordered = share;
    }
  }
  add_free_leaves(b, top, wanted.size - ordered - (b->count - first));
}

ab_status ab_nested_traps(ab_pool *pool, int n, int k, ab_cost heavy, ab_tree *tree,
                          ab_cost *optimum) {
  builder b = {.heavy = heavy, .optimum = heavy};
  b.parent = AB_NEW(&b.scratch, int, n);
  b.weight = AB_NEW(&b.scratch, ab_cost, n);
  (void)AB_PUSH(&b.scratch, b.orders, (order){AB_NONE, n});
  for (int i = 0; i < b.orders.count && !b.scratch.failed; i++)
    build_level(&b, b.orders.at[i], k);
  *optimum = b.optimum;
  return ab_pool_finish(&b.scratch, b.scratch.failed
                                        ? AB_NO_MEMORY
                                        : ab_tree_build(pool, n, b.parent, b.weight, tree, NULL));
}

/* Found by annealing. In each, the optimum is just too much for one box size, and a poor strategy
 * just fits the next. */
ab_status ab_evolved_tree(ab_pool *pool, int n, ab_cost scale, ab_tree *tree) {
  static const struct {
    int parent[AB_LARGEST_EVOLVED];
    ab_cost weight[AB_LARGEST_EVOLVED];
  } evolved[] = {{{-1, 0, 0, 2}, {569, 122, 1002, 752}},
                 {{-1, 0, 1, 1, 0}, {817, 1036, 1, 302, 310}},
                 {{-1, 0, 1, 2, 0, 0}, {718, 61, 866, 137, 1, 704}},
                 {{-1, 0, 1, 1, 3, 4, 4}, {65, 617, 333, 384, 794, 14, 437}},
                 {{-1, 0, 0, 2, 3, 4, 2, 0}, {879, 410, 246, 417, 475, 473, 375, 297}}};
  const int row = n - AB_SMALLEST_EVOLVED;
  AB_TRY(ab_tree_build(pool, n, evolved[row].parent, evolved[row].weight, tree, NULL));
  for (int v = 0; v < n; v++)
    tree->weight[v] *= scale;
  return AB_OK;
}
