#include "lifecycle/records.h"

#include "formats/source.h"

const ab_measure *ab_measure_of(ab_objective by) {
  return &ab_measures[by == AB_BY_TIME    ? AB_MEASURE_TIME
                      : by == AB_BY_BOUND ? AB_MEASURE_TIGHTNESS
                                          : AB_MEASURE_RATIO];
}

ab_status ab_load_records(ab_pool *pool, ab_db *db, ab_search_plan *plan) {
  const ab_subject *subject = &plan->subject;
  const ab_model model = plan->scope.model;
  /* Trees with a high ratio are good starts for any bound, and serve every claim. */
  for (int pass = 0; pass < 1 + (plan->by == AB_BY_BOUND); pass++) {
    ab_rows rows;
    AB_TRY(ab_query_search_seeds(pool, db, ab_measure_of(pass ? AB_BY_RATIO : plan->by),
                                 subject->algorithm ? subject->algorithm->name : subject->name,
                                 model, plan->max_n, &rows));
    for (int row = 0; row < rows.count; row++) {
      ab_instance instance;
      AB_TRY(ab_read_native(pool, ab_rows_text(&rows, row, "tree"), model, &instance, db->error));
      if (!AB_PUSH(pool, plan->records, instance))
        return AB_NO_MEMORY;
    }
  }
  return AB_OK;
}
