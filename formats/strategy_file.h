/* Strategies as files: JSON, or a PACE decomposition. */
#ifndef AB_FORMATS_STRATEGY_FILE_H
#define AB_FORMATS_STRATEGY_FILE_H

#include "core/instance.h"
#include "core/text.h"

/* Refuses text that is malformed or names an unknown vertex. Whether the strategy finds every
 * target is for the simulator to say. */
ab_status ab_read_strategy(ab_pool *pool, const char *label, const char *bytes, size_t length,
                           const ab_instance *instance, ab_strategy *strategy, ab_error *error);

/* The same for a cost without a strategy: a bare number, or an object with "cost". */
ab_status ab_read_cost(ab_pool *pool, const char *label, const char *bytes, size_t length,
                       const ab_instance *instance, ab_strategy *strategy, ab_error *error);

/* Appends the members "search_tree" and "sequences", whichever exist, each after a comma. */
ab_status ab_write_strategy_members(const ab_instance *instance, const ab_strategy *strategy,
                                    ab_text *out);

#endif
