/* The names of an instance's vertices, those that a cost model adds included. */
#ifndef ARBISECT_CORE_NAMES_H
#define ARBISECT_CORE_NAMES_H

#include "core/instance.h"
#include "core/intern.h"

/* v0, v1, ... */
const char **ab_numbered_names(ab_pool *pool, int n);

/* Sets instance->name, for the edge and treedepth models. */
ab_status ab_name_added_vertices(ab_pool *pool, const char **user_names, ab_instance *instance);

/* The vertex of this name, or AB_NONE. `names` holds the instance's, in order. An edge whose name
 * was shortened answers to the whole one too. */
int ab_instance_find(const ab_instance *instance, const ab_intern *names, const char *name,
                     size_t length);

#endif
