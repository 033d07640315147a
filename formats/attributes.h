/* The named values on vertices and edges, in JSON, GraphML and networkx's dictionaries, and the
 * choice of the weights among them. */
#ifndef AB_FORMATS_ATTRIBUTES_H
#define AB_FORMATS_ATTRIBUTES_H

#include "formats/draft.h"

typedef enum { AB_OF_VERTEX, AB_OF_EDGE, AB_OWNER_COUNT } ab_owner;

typedef struct {
  ab_owner owner;
  int index; /* of the vertex or edge; AB_NONE for the default of all */
  const char *key;
  const char *value; /* NULL if it is no scalar */
  int line;
} ab_attribute;

typedef struct {
  int key, index, line;
  int64_t value; /* in `texts`, or -1 */
} ab_weight_entry;

typedef struct {
  ab_draft *draft;
  const char *asked; /* the key that --weight names, or NULL */
  ab_intern keys;    /* each after a character for its owner; only those that could be weights */
  AB_LIST(ab_weight_entry) entries;
  ab_text texts, spelt;
} ab_attributes;

ab_attributes ab_attributes_of(ab_draft *draft);

/* Whether a key could be chosen, so that its values are kept. */
bool ab_attributes_want(const ab_attributes *attributes, const char *key);

ab_status ab_attributes_add(ab_attributes *attributes, ab_attribute given);

/* Gives the draft its weights, from one key throughout, and tells of the other candidates. */
ab_status ab_attributes_settle(ab_attributes *attributes);

/* Where one begins that runs to the end of this line, or NULL. */
const char *ab_dictionary_find(const char *line);

/* Adds its entries as attributes of an edge or a vertex. */
ab_status ab_dictionary_read(ab_attributes *attributes, const char *text, ab_attribute place);

#endif
