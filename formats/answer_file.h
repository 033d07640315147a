/* An algorithm's result as the JSON that `solve` prints, which is also a strategy file. */
#ifndef AB_FORMATS_ANSWER_FILE_H
#define AB_FORMATS_ANSWER_FILE_H

#include "core/instance.h"
#include "core/text.h"

ab_status ab_answer_json(const ab_instance *instance, const char *algorithm,
                         const ab_strategy *strategy, bool stopped, const char *more_members,
                         ab_text *out);

/* A cost in the user's units, or null. */
ab_numeral ab_cost_json(const ab_instance *instance, ab_cost cost);

#endif
