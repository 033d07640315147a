/* Chooses which profiles to replace by their minimum. Any choice is sound; a good one loses little.
 */
#ifndef AB_ORACLE_PROFILE_GROUPING_H
#define AB_ORACLE_PROFILE_GROUPING_H

#include "oracle/profile/table.h"
#include "oracle/proof/proof.h"

enum { AB_PRICED_POINTS = 32 };

/* A profile at a few heights, each value times the price of its height. */
typedef struct {
  float at[AB_PRICED_POINTS];
  float score;
  int member; /* one of its profiles */
} ab_priced;

typedef struct {
  const float *price; /* of each height */
  int width;
  AB_LIST(ab_priced) priced;
  AB_LIST(ab_keyed) by_score;
  ab_ints merged_into, group;
  ab_priced kept[AV_WIDEST_FRONT + 1];
  float gain[AV_WIDEST_FRONT + 1][AV_WIDEST_FRONT + 1];
  int partner[AV_WIDEST_FRONT + 1];
} ab_grouping;

/* Sets `group` for each pick. Groups are numbered as they first appear. Returns the work. */
int64_t ab_group_profiles(ab_pool *pool, ab_grouping *g, const ab_table *table,
                          const ab_table_pruner *pruner, int top);

#endif
