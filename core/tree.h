/* A rooted, vertex-weighted tree, numbered in preorder: the root is 0, parents come before their
 * children, and the subtree of v is v..v+size[v]-1. */
#ifndef AB_CORE_TREE_H
#define AB_CORE_TREE_H

#include "core/number.h"
#include "core/pool.h"

enum { AB_NONE = -1 };

/* A view: its arrays belong to a pool, and a copy with other weights is again a tree. */
typedef struct {
  int n;
  int *parent; /* AB_NONE at the root */
  int *size;
  ab_cost *weight;
  int *first_neighbour; /* n + 1 offsets into `neighbours` */
  int *neighbours;      /* the parent, then the children in order */
} ab_tree;

/* NOLINTBEGIN(bugprone-macro-parentheses): the last argument is a name being declared */
#define AB_EACH_CHILD(tree, v, child)                                                              \
  for (int child = (v) + 1; (child) < (v) + (tree)->size[v]; (child) += (tree)->size[child])

#define AB_EACH_NEIGHBOUR(tree, v, u)                                                              \
  for (int u##_at = (tree)->first_neighbour[v], (u) = 0;                                           \
       u##_at < (tree)->first_neighbour[(v) + 1] && ((u) = (tree)->neighbours[u##_at], true);      \
       u##_at++)

/* NOLINTEND(bugprone-macro-parentheses) */

/* Builds from parents in any numbering, which must form a tree with n >= 1. Siblings keep their
 * order. `origin`, if given, receives the old number of each vertex. */
ab_status ab_tree_build(ab_pool *pool, int n, const int *parent, const ab_cost *weight,
                        ab_tree *tree, int **origin);

/* The same in two steps, for parents that are in preorder: fill in `parent` between them. */
ab_status ab_tree_allocate(ab_pool *pool, int n, ab_tree *tree);
ab_status ab_tree_link(ab_pool *pool, ab_tree *tree);

/* The same tree hung from another vertex. */
ab_status ab_tree_reroot(ab_pool *pool, const ab_tree *tree, int root, ab_tree *rerooted,
                         int **origin);

/* The tree on `members`, ascending and all below the first, each under its nearest listed
 * ancestor. Vertex i of the part is members[i]. */
ab_status ab_tree_part(ab_pool *pool, const ab_tree *tree, const int *members, int count,
                       ab_tree *part);

/* Whether v is in the subtree of `top`. */
static inline bool ab_tree_within(const ab_tree *tree, int top, int v) {
  return (unsigned)(v - top) < (unsigned)tree->size[top];
}

static inline int ab_tree_degree(const ab_tree *tree, int v) {
  return tree->first_neighbour[v + 1] - tree->first_neighbour[v];
}

/* The neighbour of `from` on the way to `to`, which differs from it. O(log degree). */
int ab_tree_toward(const ab_tree *tree, int from, int to);

/* The topmost vertex whose removal leaves no part larger than n / 2. */
int ab_tree_centroid(const ab_tree *tree);

bool ab_tree_is_path(const ab_tree *tree);
ab_cost ab_tree_max_weight(const ab_tree *tree);
ab_cost ab_tree_neighbour_sum(const ab_tree *tree, int v);

/* The dearest vertex to rule out, by itself or by all its neighbours. No strategy costs less, and
 * it is the largest weight after the star reduction. */
ab_cost ab_heaviest_star(const ab_tree *tree);

#endif
