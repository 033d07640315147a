/* Names that were meant to be one. They differ in case, in blanks, in invisible characters or in a
 * final ".0". Both functions add what they find to the message of a refusal. */
#ifndef AB_CORE_FORMATS_LOOKALIKES_H
#define AB_CORE_FORMATS_LOOKALIKES_H

#include "formats/draft.h"

/* Looks for two vertices in different components. */
void ab_point_out_twins(const ab_draft *draft, const int *component);

/* Looks for a vertex that an unknown name may mean. */
void ab_point_out_lookalike(const ab_draft *draft, const char *name);

#endif
