/* A tree on one line, with its repeats counted. `139(7 x 9)` is a vertex of weight 139 with seven
 * leaves of weight 9, `4-2-5` is a path, and `3^4` is four vertices of weight 3 in a row. */
#ifndef AB_FORMATS_PICTURE_SHORT_FORM_H
#define AB_FORMATS_PICTURE_SHORT_FORM_H

#include "core/instance.h"
#include "core/text.h"

/* Ends in "..." once it has passed `most` bytes. The root has no weight in the edge model: it is
 * `*`. */
ab_status ab_write_short_form(const ab_instance *instance, size_t most, ab_text *out);

#endif
