/* The plain exponential oracle: the judge of the fast one. */
#ifndef AB_ORACLE_REFERENCE_H
#define AB_ORACLE_REFERENCE_H

#include "core/tree.h"

enum { AB_REFERENCE_VERTEX_LIMIT = 64 };

/* The number of connected subsets, which its time and memory follow; INT64_MAX past 2^40 or past
 * the vertex limit. */
int64_t ab_reference_effort(const ab_tree *tree);

/* AB_LIMIT if the effort is INT64_MAX. */
ab_status ab_reference_optimum(const ab_tree *tree, ab_cost *optimum);

#endif
