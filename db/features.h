/* The few numbers about a tree by which failures are told from passes. */
#ifndef AB_DB_FEATURES_H
#define AB_DB_FEATURES_H

#include "core/tree.h"

enum {
  AB_FEATURE_N,
  AB_FEATURE_MAX_DEGREE,
  AB_FEATURE_DEPTH, /* in edges, from the root */
  AB_FEATURE_MAX_WEIGHT,
  AB_FEATURE_WEIGHT_SUM,
  AB_FEATURE_ZEROS,
  AB_FEATURE_TIES, /* weights less distinct weights */
  AB_TREE_FEATURES
};

typedef struct {
  int64_t of[AB_TREE_FEATURES];
} ab_features;

/* Weights count from the vertex `first`, which is 1 where the root has none. */
ab_status ab_measure_features(const ab_tree *tree, int first, ab_features *features);

/* The stored form, with blanks between the numbers. */
typedef struct {
  char text[AB_TREE_FEATURES * 21];
} ab_features_text;
ab_features_text ab_features_write(const ab_features *features);
bool ab_features_read(const char *text, ab_features *features);

#endif
