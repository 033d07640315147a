/* Writes the native table. */
#ifndef AB_FORMATS_TABLE_NATIVE_H
#define AB_FORMATS_TABLE_NATIVE_H

#include "core/instance.h"
#include "core/text.h"

/* The user's tree. Reading it under the same model gives the same instance. */
ab_status ab_write_native(const ab_instance *instance, ab_text *out);

/* What an external solver sees: the vertex instance if `reduced`, or else the user's, in whole
 * units and under names without blanks or quotes. Names that need no change are kept. */
ab_status ab_instance_for_solver(ab_pool *pool, const ab_instance *instance, bool reduced,
                                 ab_instance *plain);

#endif
