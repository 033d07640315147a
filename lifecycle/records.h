/* The worst trees of earlier runs, from which a search goes on. */
#ifndef AB_LIFECYCLE_RECORDS_H
#define AB_LIFECYCLE_RECORDS_H

#include "db/worst.h"
#include "harness/refute/plan.h"

const ab_measure *ab_measure_of(ab_objective by);

/* Fills in the plan's `records`. */
ab_status ab_load_records(ab_pool *pool, ab_db *db, ab_search_plan *plan);

#endif
