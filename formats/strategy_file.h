/* Strategies as files: JSON, or a PACE decomposition. */
#ifndef AB_FORMATS_STRATEGY_FILE_H
#define AB_FORMATS_STRATEGY_FILE_H

#include "core/instance.h"
#include "core/text.h"

/* Refuses text that is malformed or names an unknown vertex. Whether the strategy finds every
 * target is for the simulator to say. A cost alone is a bare number, or an object with "cost". */
ab_status ab_read_strategy(ab_pool *pool, const char *label, const char *bytes, size_t length,
                           const ab_instance *instance, bool cost_only, ab_strategy *strategy,
                           ab_error *error);

/* Appends the members "search_tree" and "sequences", whichever exist, each after a comma. */
ab_status ab_write_strategy_members(const ab_instance *instance, const ab_strategy *strategy,
                                    ab_text *out);

/* An algorithm's result as the JSON that `solve` prints, which is also a strategy file. */
ab_status ab_answer_json(const ab_instance *instance, const char *algorithm,
                         const ab_strategy *strategy, bool stopped, const char *more_members,
                         ab_text *out);

/* A cost in the user's units, or null. */
ab_numeral ab_cost_json(const ab_instance *instance, ab_cost cost);

#endif
