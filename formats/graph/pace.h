/* The files of the PACE 2020 treedepth challenge: .gr graphs and .tree decompositions.
 * A vertex's number is its name if the names are 1..n, and else its place in preorder. */
#ifndef AB_FORMATS_GRAPH_PACE_H
#define AB_FORMATS_GRAPH_PACE_H

#include "formats/draft.h"

ab_status ab_write_pace_graph(const ab_instance *instance, ab_text *out);

/* Whether a graph that was read as a tree of n vertices is as the challenge would give it: for the
 * treedepth track, and with each edge once. */
bool ab_is_plain_pace(const char *text, int n);

/* Not for the edge model. */
ab_status ab_write_pace_tree(const ab_instance *instance, const int *search_tree, ab_text *out);

/* A decomposition may stack vertices that a search would already have told apart, so a valid one
 * is turned into the search tree that follows it. An invalid one is passed on as it is. */
ab_status ab_read_pace_tree(const ab_draft *source, const char *text, const ab_instance *instance,
                            ab_pool *pool, ab_strategy *strategy);

#endif
