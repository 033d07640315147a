#include "formats/graph/xml.h"

#include "formats/text/encoding.h"

#include <string.h>

int ab_xml_line(const ab_xml *xml) {
  return xml->skipped_lines + (int)XML_GetCurrentLineNumber(xml->parser);
}

const char *ab_xml_attribute(const char **attributes, const char *name) {
  for (; attributes[0]; attributes += 2)
    if (!strcmp(attributes[0], name))
      return attributes[1];
  return "";
}

/* In an attribute, expat drops it without a word if the file has an outside DTD. */
ab_status ab_xml_require_entities(const ab_xml *xml) {
  const char *at = xml->text + XML_GetCurrentByteIndex(xml->parser);
  const char *end = at + XML_GetCurrentByteCount(xml->parser);
  while (at < end && (at = memchr(at, '&', (size_t)(end - at)))) {
    const size_t length = strcspn(++at, ";");
    if (*at != '#' && ab_intern_find(&xml->entities, at, length) == AB_NONE)
      return AB_REFUSE(xml->draft, ab_xml_line(xml), "the file does not define the entity &%.*s;",
                       (int)AB_MIN(length, 40), at);
  }
  return AB_OK;
}

static const char *local_name(const char *name) {
  const char *colon = strrchr(name, ':');
  return colon ? colon + 1 : name;
}

static void settle(ab_xml *xml, ab_status status) {
  xml->status = status;
  if (status != AB_OK)
    XML_StopParser(xml->parser, XML_FALSE);
}

static void on_start(void *context, const char *name, const char **attributes) {
  enum { DEPTH_LIMIT = 10000 };
  ab_xml *xml = context;
  if (++xml->depth > DEPTH_LIMIT && xml->status == AB_OK)
    settle(xml, AB_REFUSE(xml->draft, ab_xml_line(xml), "nested deeper than the limit of %d",
                          DEPTH_LIMIT));
  if (xml->status == AB_OK)
    settle(xml, xml->open(xml->context, local_name(name), attributes));
}

static void on_end(void *context, const char *name) {
  ab_xml *xml = context;
  if (xml->status == AB_OK)
    settle(xml, xml->close(xml->context, local_name(name)));
  xml->depth--;
}

static void on_text(void *context, const char *text, int length) {
  ab_xml *xml = context;
  if (xml->collects)
    ab_text_bytes(&xml->value, text, (size_t)length);
}

static void on_declaration(void *context, const char *name, int is_parameter, const char *value,
                           int length, const char *base, const char *system_id,
                           const char *public_id, const char *notation) {
  (void)length, (void)base, (void)system_id, (void)public_id, (void)notation;
  if (value && !is_parameter)
    ab_intern_add(&((ab_xml *)context)->entities, name, strlen(name));
}

static void on_skipped(void *context, const char *name, int is_parameter) {
  (void)name;
  ((ab_xml *)context)->lost_entity |= !is_parameter;
}

/* No other file is ever opened. */
static int on_outside(XML_Parser parser, const char *context, const char *base,
                      const char *system_id, const char *public_id) {
  (void)context, (void)base, (void)system_id, (void)public_id;
  ((ab_xml *)XML_GetUserData(parser))->lost_entity = true;
  return XML_STATUS_OK;
}

static ab_status feed(ab_xml *xml, const char *text) {
  enum { CHUNK = 1 << 20 };
  XML_SetUserData(xml->parser, xml);
  XML_SetElementHandler(xml->parser, on_start, on_end);
  XML_SetCharacterDataHandler(xml->parser, on_text);
  XML_SetEntityDeclHandler(xml->parser, on_declaration);
  XML_SetSkippedEntityHandler(xml->parser, on_skipped);
  XML_SetExternalEntityRefHandler(xml->parser, on_outside);
  for (size_t left = strlen(text), length = 1; length; left -= length, text += length) {
    length = AB_MIN(left, CHUNK);
    if (XML_Parse(xml->parser, text, (int)length, length == 0) == XML_STATUS_OK)
      continue;
    const enum XML_Error code = XML_GetErrorCode(xml->parser);
    if (xml->status != AB_OK || code == XML_ERROR_NO_MEMORY)
      return xml->status != AB_OK ? xml->status : AB_NO_MEMORY;
    return AB_REFUSE(xml->draft, ab_xml_line(xml), "malformed XML: %s", XML_ErrorString(code));
  }
  return AB_OK;
}

ab_status ab_xml_parse(ab_xml *xml, const char *text) {
  static const char *const predefined[] = {"amp", "lt", "gt", "quot", "apos"};
  xml->value.pool = xml->entities.keys.pool = xml->draft->pool;
  for (int i = 0; i < AB_COUNT(predefined); i++)
    ab_intern_add(&xml->entities, predefined[i], strlen(predefined[i]));
  /* XML allows nothing before its declaration, but editors leave blank lines there. */
  const size_t blanks = strspn(text, " \t\n");
  xml->skipped_lines = ab_line_of(text, blanks) - 1;
  xml->text = text + blanks;
  if (xml->draft->pool->failed || !(xml->parser = XML_ParserCreate("UTF-8")))
    return AB_NO_MEMORY;
  const ab_status status = feed(xml, xml->text);
  XML_ParserFree(xml->parser);
  return status;
}
