/* Pictures of a stored failure: its witness, the subject's strategy, and a better one. */
#ifndef AB_DB_REPORT_WITNESS_H
#define AB_DB_REPORT_WITNESS_H

#include "db/rows.h"
#include "formats/picture/picture.h"

typedef struct {
  ab_picture tree; /* with the offending run marked */
  ab_picture strategies[2];
  int strategy_count;
} ab_witness_pictures;

/* For a row of the view `failures` that has a tree. Each keeps about `limit` nodes. If `reduced`,
 * they show the vertex instance that the tree's model gives. */
ab_status ab_picture_witness(ab_pool *pool, const ab_rows *failures, int row, int limit,
                             bool reduced, ab_witness_pictures *pictures, ab_error *error);

#endif
