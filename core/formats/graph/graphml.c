/* GraphML, through expat. */
#include "core/formats/readers.h"

#include "core/formats/text/encoding.h"

#include <expat.h>
#include <string.h>

typedef enum { NO_OWNER, OWNER_NODE, OWNER_EDGE, OWNER_COUNT } owner;

typedef struct {
  ab_draft *draft;
  XML_Parser parser;
  ab_status status;
  int skipped_lines, depth, graphs;
  bool directed;
  const char *weight_key[OWNER_COUNT];
  ab_draft_weight fallback[OWNER_COUNT];
  bool open_key_for[OWNER_COUNT]; /* the <key> being read holds these weights */
  owner open;
  int vertex;
  AB_LIST(bool) declared;
  int foreign_depth; /* of the <data> or <default> being read, whose children are not GraphML */
  bool collecting;
  ab_text value;
} reader;

static int line_of(const reader *in) {
  return in->skipped_lines + (int)XML_GetCurrentLineNumber(in->parser);
}

static const char *attribute(const char **attributes, const char *name) {
  for (; attributes[0]; attributes += 2)
    if (!strcmp(attributes[0], name))
      return attributes[1];
  return "";
}

static const char *local_name(const char *name) {
  const char *colon = strrchr(name, ':');
  return colon ? colon + 1 : name;
}

static ab_status open_key(reader *in, const char **attributes) {
  const char *domain = attribute(attributes, "for");
  const char *id = attribute(attributes, "id");
  const char *name = attribute(attributes, "attr.name");
  const bool weights = ab_draft_is_weight_name(in->draft, name[0] ? name : id);
  for (owner of = OWNER_NODE; of < OWNER_COUNT; of++) {
    in->open_key_for[of] = weights && (!domain[0] || !strcmp(domain, "all") ||
                                       !strcmp(domain, of == OWNER_NODE ? "node" : "edge"));
    if (!in->open_key_for[of])
      continue;
    /* networkx declares one key per type of value, all under the same name. */
    ab_text keys = {.pool = in->draft->pool};
    ab_text_printf(&keys, "%s%s\n", in->weight_key[of] ? in->weight_key[of] : "\n", id);
    AB_TRY(ab_text_status(&keys));
    in->weight_key[of] = keys.bytes;
  }
  return AB_OK;
}

static bool is_weight_key(const reader *in, const char *id) {
  const char *keys = in->weight_key[in->open];
  const size_t length = strlen(id);
  for (; keys && keys[1]; keys = strchr(keys + 1, '\n'))
    if (!strncmp(keys + 1, id, length) && keys[length + 1] == '\n')
      return true;
  return false;
}

static ab_status mention(reader *in, const char *name, int *vertex) {
  AB_TRY(ab_draft_mention(in->draft, name, line_of(in), vertex));
  if (*vertex == in->declared.count && !AB_PUSH(in->draft->pool, in->declared, false))
    return AB_NO_MEMORY;
  return AB_OK;
}

static ab_status open_node(reader *in, const char **attributes) {
  const char *id = attribute(attributes, "id");
  AB_TRY(mention(in, id, &in->vertex));
  if (in->declared.at[in->vertex])
    return AB_REFUSE(in->draft, line_of(in), "repeated name '%.80s'", id);
  in->declared.at[in->vertex] = true;
  in->draft->vertices.at[in->vertex].weight.line = line_of(in);
  in->open = OWNER_NODE;
  return AB_OK;
}

static ab_status open_edge(reader *in, const char **attributes) {
  int from = 0;
  int to = 0;
  AB_TRY(mention(in, attribute(attributes, "source"), &from));
  AB_TRY(mention(in, attribute(attributes, "target"), &to));
  in->open = OWNER_EDGE;
  return ab_draft_add_edge(in->draft, from, to, line_of(in));
}

static ab_status open_element(reader *in, const char *name, const char **attributes) {
  if (in->depth == 1 && strcmp(name, "graphml"))
    return AB_REFUSE(in->draft, line_of(in), "XML, but <%.40s> and not <graphml>", name);
  if (!strcmp(name, "key"))
    return open_key(in, attributes);
  if (!strcmp(name, "node"))
    return open_node(in, attributes);
  if (!strcmp(name, "edge"))
    return open_edge(in, attributes);
  if (!strcmp(name, "hyperedge") || (!strcmp(name, "graph") && in->graphs++))
    return AB_REFUSE(in->draft, line_of(in), "only one plain graph can be read, but here is %s",
                     name[0] == 'h' ? "a hyperedge" : "another");
  if (!strcmp(name, "graph"))
    in->directed = !strcmp(attribute(attributes, "edgedefault"), "directed");
  if (!strcmp(name, "data") || !strcmp(name, "default")) {
    in->foreign_depth = in->depth;
    in->collecting = name[1] == 'a' ? is_weight_key(in, attribute(attributes, "key"))
                                    : in->open_key_for[OWNER_NODE] || in->open_key_for[OWNER_EDGE];
    ab_text_clear(&in->value);
  }
  return AB_OK;
}

static ab_status take_value(reader *in) {
  ab_draft *draft = in->draft;
  ab_draft_weight weight;
  AB_TRY(ab_text_status(&in->value));
  AB_TRY(ab_draft_parse_weight(draft, ab_text_string(&in->value), line_of(in), &weight));
  for (owner of = OWNER_NODE; of < OWNER_COUNT; of++)
    if (in->open == NO_OWNER && in->open_key_for[of])
      in->fallback[of] = weight;
  if (in->open == NO_OWNER)
    return AB_OK;
  ab_draft_weight *own = in->open == OWNER_NODE ? &draft->vertices.at[in->vertex].weight
                                                : &draft->edges.at[draft->edges.count - 1].weight;
  if (own->present)
    return AB_REFUSE(draft, line_of(in), "two weights for one element; choose with --weight");
  *own = weight;
  return AB_OK;
}

static void settle(reader *in, ab_status status) {
  in->status = status;
  if (status != AB_OK)
    XML_StopParser(in->parser, XML_FALSE);
}

static void on_start(void *context, const char *name, const char **attributes) {
  enum { DEPTH_LIMIT = 10000 };
  reader *in = context;
  if (++in->depth > DEPTH_LIMIT && in->status == AB_OK)
    settle(in,
           AB_REFUSE(in->draft, line_of(in), "nested deeper than the limit of %d", DEPTH_LIMIT));
  if (in->status == AB_OK && !in->foreign_depth)
    settle(in, open_element(in, local_name(name), attributes));
}

static void on_end(void *context, const char *name) {
  reader *in = context;
  name = local_name(name);
  if (in->depth == in->foreign_depth) {
    if (in->collecting && in->status == AB_OK)
      settle(in, take_value(in));
    in->foreign_depth = 0;
    in->collecting = false;
  } else if (!in->foreign_depth && (!strcmp(name, "node") || !strcmp(name, "edge"))) {
    in->open = NO_OWNER;
  }
  in->depth--;
}

static void on_text(void *context, const char *text, int length) {
  reader *in = context;
  if (in->collecting)
    ab_text_bytes(&in->value, text, (size_t)length);
}

static ab_status parse(reader *in, const char *text) {
  enum { CHUNK = 1 << 20 };
  XML_SetUserData(in->parser, in);
  XML_SetElementHandler(in->parser, on_start, on_end);
  XML_SetCharacterDataHandler(in->parser, on_text);
  for (size_t left = strlen(text), length = 1; length; left -= length, text += length) {
    length = AB_MIN(left, CHUNK);
    if (XML_Parse(in->parser, text, (int)length, length == 0) == XML_STATUS_OK)
      continue;
    const enum XML_Error code = XML_GetErrorCode(in->parser);
    if (in->status != AB_OK || code == XML_ERROR_NO_MEMORY)
      return in->status != AB_OK ? in->status : AB_NO_MEMORY;
    return AB_REFUSE(in->draft, line_of(in), "malformed XML: %s", XML_ErrorString(code));
  }
  return AB_OK;
}

static void apply_default(ab_draft_weight *weight, const ab_draft_weight *fallback) {
  if (!weight->present && fallback->present)
    *weight = *fallback;
}

ab_status ab_read_graphml(ab_draft *draft, const char *text) {
  reader in = {.draft = draft, .parser = XML_ParserCreate("UTF-8"), .value.pool = draft->pool};
  if (!in.parser)
    return AB_NO_MEMORY;
  /* XML allows nothing before its declaration, but editors leave blank lines there. */
  const size_t blanks = strspn(text, " \t\n");
  in.skipped_lines = ab_line_of(text, blanks) - 1;
  const ab_status status = parse(&in, text + blanks);
  XML_ParserFree(in.parser);
  AB_TRY(status);
  for (int v = 0; v < in.declared.count; v++) {
    if (!in.declared.at[v])
      return AB_REFUSE(draft, draft->vertices.at[v].weight.line,
                       "an edge names '%.80s', which is not a node", ab_draft_name(draft, v));
    apply_default(&draft->vertices.at[v].weight, &in.fallback[OWNER_NODE]);
  }
  for (int i = 0; i < draft->edges.count; i++)
    apply_default(&draft->edges.at[i].weight, &in.fallback[OWNER_EDGE]);
  if (in.directed)
    AB_TRY(ab_draft_root_by_direction(draft));
  return ab_draft_choose_weights(draft);
}
