/* A stored tree, from the rows that the history gives. */
#ifndef AB_LIFECYCLE_STORED_H
#define AB_LIFECYCLE_STORED_H

#include "db/rows.h"
#include "harness/triage/witness.h"

/* `tree` is a row with a model, a tree and a recipe; `failure` one with a check and a signature. */
static inline ab_stored_witness ab_witness_in_rows(const ab_rows *trees, int tree,
                                                   const ab_rows *failures, int failure) {
  return (ab_stored_witness){ab_rows_text(trees, tree, "model"), ab_rows_text(trees, tree, "tree"),
                             ab_rows_text(trees, tree, "recipe"),
                             ab_rows_text(failures, failure, "check"),
                             ab_rows_text(failures, failure, "signature")};
}

#endif
