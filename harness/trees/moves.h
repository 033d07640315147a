/* The changes that the fuzzer and the search for worst trees make, from a nudge to a new tree. */
#ifndef AB_HARNESS_TREES_MOVES_H
#define AB_HARNESS_TREES_MOVES_H

#include "harness/trees/mover.h"

/* The fuzzer looks for odd values, and the search for small steps, so their odds differ. */
typedef struct {
  ab_status (*make)(const ab_mover *m);
  int fuzzing_odds, searching_odds;
  bool can_keep_symmetry;
} ab_move;

enum { AB_MOVE_COUNT = 22 };
extern const ab_move ab_moves[AB_MOVE_COUNT];

/* Hangs so many vertices on one, as leaves or as a path, with like or drawn weights. */
ab_status ab_add_vertices(const ab_mover *m, int count);

/* Removes a range of the preorder. */
ab_status ab_cut_back(const ab_mover *m);

/* Replaces the tree by one of the generators'. */
ab_status ab_regenerate(const ab_mover *m);

#endif
