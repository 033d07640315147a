/* What a batch holds, for the files that sum it up as it is saved. */
#ifndef AB_DB_PENDING_H
#define AB_DB_PENDING_H

#include "db/batch.h"

#include <string.h>

struct ab_pending_tree {
  uint64_t hash, unrooted_hash;
  int n, scale;
  ab_model model;
  size_t text, features; /* in `texts` */
};

struct ab_pending_outcome {
  ab_outcome_row row; /* its strings are replaced by these labels */
  int subject, part, checks;
  int tree;
  bool is_new;
  size_t costliest, recipe; /* in `texts`; 0 for none */
};

static inline const char *ab_label_text(const ab_batch *batch, int label) {
  return ab_intern_key(&batch->labels, label);
}

static inline const char *ab_label_detail(const ab_batch *batch, int label) {
  return ab_label_text(batch, label) + strlen(ab_label_text(batch, label)) + 1;
}

/* Both take in the outcomes that are new. The totals are by size and by family. */
ab_status ab_save_totals(ab_db *db, ab_batch *batch, const int64_t *label_ids);
ab_status ab_save_worst(ab_db *db, ab_batch *batch);

#endif
