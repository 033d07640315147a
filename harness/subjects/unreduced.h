/* An answer in the terms of the edge or the treedepth model, made into one for the vertex instance.
 */
#ifndef AB_HARNESS_SUBJECTS_UNREDUCED_H
#define AB_HARNESS_SUBJECTS_UNREDUCED_H

#include "core/instance.h"

/* `own` has an entry for each of the user's vertices, each AB_NONE, AB_UNLISTED or such a vertex.
 * In the edge model a vertex stands for the edge above it. NULL if there is no memory. */
int *ab_search_tree_from_own_terms(ab_pool *pool, const ab_instance *instance, const int *own);

/* For a search tree that was read by names, in the edge model. It may call each edge by its lower
 * end, and need not list the vertices. */
ab_status ab_complete_edge_answer(ab_pool *pool, const ab_instance *instance, int **search_tree);

#endif
