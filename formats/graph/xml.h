/* Runs expat over a text, and refuses what it would drop in silence. */
#ifndef AB_FORMATS_GRAPH_XML_H
#define AB_FORMATS_GRAPH_XML_H

#include "formats/draft.h"

#include <expat.h>

typedef struct ab_xml ab_xml;

/* Set the first four members. Element names come without their prefix. */
struct ab_xml {
  ab_draft *draft;
  void *context;
  ab_status (*open)(void *context, const char *name, const char **attributes);
  ab_status (*close)(void *context, const char *name);

  int depth;     /* of the element being opened or closed, from 1 */
  bool collects; /* character data is added to `value` */
  ab_text value;
  bool lost_entity; /* since it was last cleared, `value` lacks one */

  XML_Parser parser;
  const char *text;
  int skipped_lines;
  ab_intern entities;
  ab_status status;
};

ab_status ab_xml_parse(ab_xml *xml, const char *text);

int ab_xml_line(const ab_xml *xml);

/* Refuses an entity in the tag being opened that the file does not define. */
ab_status ab_xml_require_entities(const ab_xml *xml);

/* "" if it is absent. */
const char *ab_xml_attribute(const char **attributes, const char *name);

#endif
