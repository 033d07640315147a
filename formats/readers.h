/* The readers of tree formats. Each takes decoded text and fills in a draft. */
#ifndef AB_FORMATS_READERS_H
#define AB_FORMATS_READERS_H

#include "formats/newick/index.h"

ab_status ab_read_table(ab_draft *draft, const char *text);
ab_status ab_read_pace(ab_draft *draft, const char *text);
ab_status ab_read_graphml(ab_draft *draft, const char *text);
ab_status ab_read_json_tree(ab_draft *draft, const char *text);
ab_status ab_read_swc(ab_draft *draft, const char *text);
ab_status ab_read_newick(ab_draft *draft, const char *text, const ab_tree_index *index, int tree);

bool ab_looks_like_newick(const char *text);
bool ab_looks_like_nexus(const char *text);
bool ab_looks_like_pace(const char *text);
bool ab_looks_like_swc(const char *text, bool only_if_ordered);

#endif
