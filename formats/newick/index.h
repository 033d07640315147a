/* Where the trees of a Newick or NEXUS file begin, and what their labels stand for. */
#ifndef AB_FORMATS_NEWICK_INDEX_H
#define AB_FORMATS_NEWICK_INDEX_H

#include "formats/draft.h"

typedef struct {
  size_t offset;
  int line;
  int table, taxa;  /* its translation table and its list of taxa, each from 1; 0 for none */
  const char *name; /* or NULL */
} ab_tree_place;

typedef struct {
  AB_LIST(ab_tree_place) trees;
  ab_intern tokens;   /* each after the number of its table */
  ab_strings meaning; /* of each token */
} ab_tree_index;

ab_status ab_index_newick(const ab_draft *draft, const char *text, ab_tree_index *index);
ab_status ab_index_nexus(const ab_draft *draft, const char *text, ab_tree_index *index);

/* The number of a token, or AB_NONE. `key` is working space. */
int ab_index_find(const ab_tree_index *index, int table, const char *token, ab_text *key);

#endif
