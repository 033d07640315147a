/* Whether a draft is a tree, and why not. */
#ifndef AB_FORMATS_TREE_TEST_H
#define AB_FORMATS_TREE_TEST_H

#include "formats/draft.h"

/* For a reader that has several ways to read a file. */
typedef struct {
  bool is_tree;
  uint64_t shape; /* equal for ways that join the same rows */
} ab_attempt;

/* `filled` is how filling the draft ended; a refusal makes it no tree. */
ab_status ab_draft_assess(ab_draft *draft, ab_status filled, ab_attempt *attempt);

/* The first attempt after the tree `taken` that gives another, or AB_NONE. The first of all trees
 * is the one after AB_NONE. */
int ab_next_tree(const ab_attempt *attempts, int count, int taken);

/* Merges opposite arcs, and refuses a cycle or a forest. Both arrays have an item for each vertex;
 * `spare` is all zeros, and stays so. */
ab_status ab_draft_require_tree(ab_draft *draft, int *link, int *spare);

/* Hangs the component of `root` from it, by the first `edge_count` edges, which hold no cycle. */
ab_status ab_draft_orient(const ab_draft *draft, int edge_count, int root, int *parent,
                          int *edge_above);

/* Looks for two vertices in different components. */
void ab_point_out_twins(const ab_draft *draft, const int *component);

/* Looks for a vertex that an unknown name may mean. */
void ab_point_out_lookalike(const ab_draft *draft, const char *name);

#endif
