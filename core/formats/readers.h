/* The readers of tree formats. Each takes decoded text and fills in a draft. */
#ifndef AB_CORE_FORMATS_READERS_H
#define AB_CORE_FORMATS_READERS_H

#include "core/formats/draft.h"

ab_status ab_read_table(ab_draft *draft, const char *text);
ab_status ab_read_pace(ab_draft *draft, const char *text);
ab_status ab_read_graphml(ab_draft *draft, const char *text);
ab_status ab_read_json_tree(ab_draft *draft, const char *text);

typedef struct {
  size_t offset;
  int line;
} ab_place;
typedef AB_LIST(ab_place) ab_places;

/* Where each tree of a Newick file begins. */
ab_status ab_newick_index(const ab_draft *draft, const char *text, ab_places *trees);
ab_status ab_read_newick(ab_draft *draft, const char *text, ab_place start);

bool ab_looks_like_newick(const char *text);
bool ab_looks_like_pace(const char *text);

#endif
