/* The Python dictionary with which networkx ends a line of an edge list: {'weight': 3}. */
#ifndef AB_CORE_FORMATS_TEXT_DICTIONARY_H
#define AB_CORE_FORMATS_TEXT_DICTIONARY_H

#include "formats/attributes.h"

/* Where one begins that runs to the end of this line, or NULL. */
const char *ab_dictionary_find(const char *line);

/* Adds its entries as attributes of an edge or a vertex. */
ab_status ab_dictionary_read(ab_attributes *attributes, const char *text, ab_attribute place);

#endif
