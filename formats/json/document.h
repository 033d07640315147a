/* What the readers of the several shapes of JSON share. */
#ifndef AB_FORMATS_JSON_DOCUMENT_H
#define AB_FORMATS_JSON_DOCUMENT_H

#include "formats/attributes.h"
#include "formats/table/pairings.h"
#include "formats/text/json.h"

typedef struct {
  ab_draft *draft;
  ab_attributes attributes;
  ab_intern unread; /* keys that have had their note */
  bool directed;
} ab_document;

/* The member with this key, in any case; NULL if there is none, or if it is no object. */
json_t *ab_json_member(json_t *object, const char *wanted);

/* The key under which an object has its name, or NULL. Nested trees go by name, others by id. */
const char *ab_json_name_key(json_t *object, bool nested);

/* NULL if the member is missing or null. Refuses one that is no name. */
ab_status ab_json_name(const ab_draft *draft, json_t *object, const char *key, const char **name);

/* Cytoscape keeps all that matters of an element under "data". */
json_t *ab_json_element(json_t *object);

/* The keys of the first records of a list, as a header in row 0. */
ab_status ab_json_header(json_t *records, ab_cells *cells);

/* Takes the members that `used`, which ends with NULL, does not name: numbers as attributes, and
 * lists of objects with a note. `advice` ends that note. */
ab_status ab_json_take_rest(ab_document *document, json_t *object, ab_attribute place,
                            const char *const *used, const char *advice);

/* Only the notes, for an object that is neither a vertex nor an edge. */
void ab_json_note_rest(ab_document *document, json_t *object, const char *const *used,
                       const char *advice);

/* The keys of the children, which end with NULL. */
enum { AB_CHILD_KEY_LIMIT = 8 };
typedef struct {
  const char *at[AB_CHILD_KEY_LIMIT + 1];
  int count;
} ab_child_keys;

/* How many unusual keys of this object hold what looks like its children. */
int ab_json_guess_children(json_t *object, ab_child_keys *keys);

ab_status ab_json_read_nested(ab_document *document, json_t *root);
ab_status ab_json_read_records(ab_document *document, json_t *records);
/* Without `nodes`, the links are such as ["a", "b", 3] and name the vertices. */
ab_status ab_json_read_graph(ab_document *document, json_t *nodes, json_t *links, bool by_networkx);

#endif
