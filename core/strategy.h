/* The forms of a strategy, and the conversions between them.
 *
 * An order lists every vertex once and means "query the earliest candidate". It does not depend on
 * the root, and any permutation is a valid strategy, so the solvers work in orders. */
#ifndef AB_CORE_STRATEGY_H
#define AB_CORE_STRATEGY_H

#include "core/tree.h"

/* In a search tree: the file did not mention this vertex. */
enum { AB_UNLISTED = -2 };

/* S(v) is entries[first[v]] .. entries[first[v + 1] - 1]. */
typedef struct {
  int *first;
  int *entries;
} ab_sequences;

/* What a subject says. Either form may be absent, and nothing here is known to be right. */
typedef struct {
  int *search_tree; /* for each vertex, the query just before it, or AB_NONE */
  ab_sequences sequences;
  ab_cost cost, lower_bound; /* AB_UNKNOWN unless claimed */
  const char *cost_fault;    /* why the claimed cost is wrong, if reading it showed that */
  bool cost_was_rounded;     /* to the tree's unit, which is then the fault */
  bool cost_is_ceiling;      /* the subject is charged `cost` even where the replay needs less */
  /* What a file says of the optimum. Only a claim makes it count. */
  struct {
    ab_cost lower_bound; /* rounded up; AB_UNKNOWN if absent */
    bool optimal;
    bool bound_is_malformed, optimal_is_malformed;
  } stated;
} ab_strategy;

#define AB_EMPTY_STRATEGY                                                                          \
  ((ab_strategy){.cost = AB_UNKNOWN, .lower_bound = AB_UNKNOWN, .stated.lower_bound = AB_UNKNOWN})

/* The worst-case cost of an order and, if `search_tree` is given, its search tree. Near-linear. */
ab_status ab_order_evaluate(const ab_tree *tree, const int *order, int *search_tree, ab_cost *cost);

/* The stable assignment that asks what the order asks. Its length is at most the sum of the depths
 * in the search tree; AB_LIMIT if that makes it longer than 64 n + 10^7. */
ab_status ab_order_to_sequences(ab_pool *pool, const ab_tree *tree, const int *order,
                                ab_sequences *sequences);

/* The search tree that an assignment follows, or AB_BAD_INPUT if it gets stuck. O(n * depth). */
ab_status ab_sequences_to_search_tree(const ab_tree *tree, const ab_sequences *sequences,
                                      int *search_tree);

/* Lists a valid search tree breadth first, which keeps every target's queries. */
ab_status ab_search_tree_to_order(int n, const int *search_tree, int *order);

/* Rewrites an order so that no `avoided` vertex is queried: its neighbours stand in for it.
 * No two avoided vertices may be adjacent. */
ab_status ab_order_avoid(const ab_tree *tree, const bool *avoided, int *order);

/* Collects sequences entry by entry; those of one owner keep their order. */
typedef struct {
  int owner, entry;
} ab_sequence_item;
typedef AB_LIST(ab_sequence_item) ab_sequence_items;

ab_status ab_sequences_collect(ab_pool *pool, int n, const ab_sequence_items *items,
                               ab_sequences *sequences);

#endif
