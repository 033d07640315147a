/* One target's search, a query at a time, with the candidates held in a plain array. It is slow and
 * plainly right: stability is defined on it, and it checks the simulator on small trees. */
#ifndef AB_ORACLE_REPLAY_WALK_H
#define AB_ORACLE_REPLAY_WALK_H

#include "core/strategy.h"

typedef struct {
  const ab_tree *tree;
  bool *candidate;
  int count, top, target;
} ab_walk;

typedef enum { AB_REPLY_HERE, AB_REPLY_UP, AB_REPLY_DOWN } ab_reply;

bool ab_walk_create(ab_pool *pool, const ab_tree *tree, ab_walk *walk);

/* Makes the subtree of `top` the candidates. All steps are O(n). */
void ab_walk_start(ab_walk *walk, int target, int top);

/* Drops the candidates in the subtree of v. */
void ab_walk_exclude(ab_walk *walk, int v);

ab_reply ab_walk_ask(ab_walk *walk, int query);

/* The first candidate in the sequence of the top, or AB_NONE. */
int ab_walk_next(const ab_walk *walk, const ab_sequences *sequences);

/* Plays one target against either form, writing its queries. Returns their number, or -1 if the
 * strategy does not find it. */
int ab_walk_play(ab_walk *walk, const ab_strategy *strategy, int target, int *queries);

#endif
