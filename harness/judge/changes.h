/* The changes that the checks of an exact subject against itself make to a tree. They are drawn
 * from the tree's hash, so a witness always meets the same ones. */
#ifndef AB_HARNESS_JUDGE_CHANGES_H
#define AB_HARNESS_JUDGE_CHANGES_H

#include "core/scope.h"

typedef struct {
  bool exists; /* the change can be made to this tree */
  ab_instance instance;
  int factor;    /* its optimum is that many times the old one */
  bool at_least; /* or more */
  char description[100];
} ab_change;

/* `check` is rename, reroot, scale, raise or add_leaf. No other makes a change. It is chosen to
 * stay within the scope, where that can be done. */
ab_status ab_change_tree(ab_pool *pool, const ab_instance *original, const ab_scope *scope,
                         const char *check, ab_change *change);

#endif
