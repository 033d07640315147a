/* Narrows a vertex's front, in which no load exceeds 1, by making one profile of two that are
 * alike. */
#ifndef AB_SOLVER_QPTAS_MERGING_H
#define AB_SOLVER_QPTAS_MERGING_H

#include "solver/qptas/profile_front.h"

enum { AB_WIDEST_MERGED = 48 };

/* Set the first four members, and the rest to zero. */
typedef struct {
  int width;
  /* The two are replaced by their pointwise minimum. No ancestor can then do worse, so a run that
   * is still infeasible proves as much as an exact one. Otherwise the better of them is kept. */
  bool relaxes;
  double rate;
  int64_t horizon;
  AB_LIST(ab_change) room;
  double loss[AB_WIDEST_MERGED + 1][AB_WIDEST_MERGED + 1];
} ab_merger;

ab_status ab_merge_front(ab_pool *pool, ab_merger *merger, ab_budget *budget,
                         ab_profile_front *front);

#endif
