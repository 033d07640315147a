#include "db/features.h"

#include <stdlib.h>

/* Every stored tree is measured, and most are tiny. */
enum { SMALL = 64 };

static int64_t count_ties(const ab_cost *weight, int count, ab_cost *slots, int bits) {
  const uint64_t mask = (1ULL << bits) - 1;
  int64_t ties = 0;
  for (int v = 0; v < count; v++) {
    uint64_t at = (uint64_t)weight[v] * 0x9e3779b97f4a7c15U >> (64 - bits);
    while (slots[at] && slots[at] != weight[v] + 1)
      at = (at + 1) & mask;
    ties += slots[at] != 0;
    slots[at] = weight[v] + 1;
  }
  return ties;
}

ab_status ab_measure_features(const ab_tree *tree, int first, ab_features *features) {
  ab_pool scratch = {0};
  ab_cost small_slots[4 * SMALL] = {0};
  int small_depths[SMALL] = {0};
  const int bits = ab_floor_log2(tree->n) + 2;
  ab_cost *slots = tree->n <= SMALL ? small_slots : AB_NEW(&scratch, ab_cost, (int64_t)1 << bits);
  int *depth = tree->n <= SMALL ? small_depths : AB_NEW(&scratch, int, tree->n);
  if (!slots || !depth)
    return ab_pool_finish(&scratch, AB_NO_MEMORY);
  *features = (ab_features){{tree->n}};
  int64_t *of = features->of;
  for (int v = 0; v < tree->n; v++) {
    depth[v] = v ? depth[tree->parent[v]] + 1 : 0;
    of[AB_FEATURE_DEPTH] = AB_MAX(of[AB_FEATURE_DEPTH], depth[v]);
    of[AB_FEATURE_MAX_DEGREE] = AB_MAX(of[AB_FEATURE_MAX_DEGREE], ab_tree_degree(tree, v));
  }
  for (int v = first; v < tree->n; v++) {
    of[AB_FEATURE_MAX_WEIGHT] = AB_MAX(of[AB_FEATURE_MAX_WEIGHT], tree->weight[v]);
    of[AB_FEATURE_WEIGHT_SUM] += tree->weight[v];
    of[AB_FEATURE_ZEROS] += !tree->weight[v];
  }
  of[AB_FEATURE_TIES] = count_ties(tree->weight + first, tree->n - first, slots, bits);
  return ab_pool_finish(&scratch, AB_OK);
}

ab_features_text ab_features_write(const ab_features *features) {
  ab_features_text written;
  char *at = written.text;
  for (int i = 0; i < AB_TREE_FEATURES; i++) {
    char digits[20];
    int count = 0;
    for (int64_t left = features->of[i]; left || !count; left /= 10)
      digits[count++] = (char)('0' + left % 10);
    while (count)
      *at++ = digits[--count];
    *at++ = i + 1 < AB_TREE_FEATURES ? ' ' : '\0';
  }
  return written;
}

bool ab_features_read(const char *text, ab_features *features) {
  for (int i = 0; i < AB_TREE_FEATURES; i++) {
    char *end = NULL;
    features->of[i] = strtoll(text, &end, 10);
    if (end == text)
      return false;
    text = end;
  }
  return true;
}
