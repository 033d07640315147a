/* GraphML: one graph, with the data of its nodes and edges. */
#include "formats/readers.h"

#include "formats/attributes.h"
#include "formats/detect.h"
#include "formats/graph/xml.h"

#include <string.h>
#include <strings.h>

typedef struct {
  const char *name[AB_OWNER_COUNT]; /* a key's id may be declared once for each */
  const char *elsewhere;            /* its name for any owner */
} key;

typedef struct {
  bool declared;
  const char *label; /* from the data that --node names */
} node;

typedef struct {
  ab_draft *draft;
  ab_xml xml;
  ab_attributes attributes;
  ab_intern key_ids;
  AB_LIST(key) keys;
  AB_LIST(node) nodes;
  int graphs, undirected_edges;
  bool directed, told_stray_key;

  const char *open_key[AB_OWNER_COUNT]; /* the names that a <default> would be for */
  ab_attribute element;                 /* the node or edge that is open */
  int element_depth;
  int data_depth; /* of the <data> or <default> being read, whose children are not GraphML */
} reader;

static const char *copy(const reader *in, const char *text) {
  return ab_pool_string(in->draft->pool, text, strlen(text));
}

static ab_status open_key(reader *in, const char **attributes) {
  const char *domain = ab_xml_attribute(attributes, "for");
  const char *id = ab_xml_attribute(attributes, "id");
  const char *given = ab_xml_attribute(attributes, "attr.name");
  const char *name = copy(in, given[0] ? given : id);
  const int number = ab_intern_add(&in->key_ids, id, strlen(id));
  if (!name || number < 0 ||
      (number == in->keys.count && !AB_PUSH(in->draft->pool, in->keys, (key){.elsewhere = name})))
    return AB_NO_MEMORY;
  for (ab_owner of = AB_OF_VERTEX; of < AB_OWNER_COUNT; of++) {
    const bool applies = !domain[0] || !strcmp(domain, "all") ||
                         !strcmp(domain, of == AB_OF_VERTEX ? "node" : "edge");
    in->open_key[of] = applies ? name : NULL;
    if (applies)
      in->keys.at[number].name[of] = name;
  }
  return AB_OK;
}

/* Some programs declare a key for the wrong kind of element, or not at all. */
static ab_status open_data(reader *in, const char *id) {
  const int number = ab_intern_find(&in->key_ids, id, strlen(id));
  const char *declared = number == AB_NONE ? NULL : in->keys.at[number].name[in->element.owner];
  in->element.key = declared            ? declared
                    : number == AB_NONE ? copy(in, id)
                                        : in->keys.at[number].elsewhere;
  if (!in->element.key)
    return AB_NO_MEMORY;
  if (!declared && !in->told_stray_key && ab_attributes_want(&in->attributes, in->element.key)) {
    ab_draft_note(in->draft, ab_xml_line(&in->xml),
                  "the key '%.40s' is not declared for %s, but is read all the same", id,
                  in->element.owner == AB_OF_EDGE ? "edges" : "nodes");
    in->told_stray_key = true;
  }
  return AB_OK;
}

static ab_status mention(reader *in, const char *name, int *vertex) {
  AB_TRY(ab_draft_mention(in->draft, name, ab_xml_line(&in->xml), vertex));
  if (*vertex == in->nodes.count && !AB_PUSH(in->draft->pool, in->nodes, (node){0}))
    return AB_NO_MEMORY;
  return AB_OK;
}

static ab_status open_node(reader *in, const char **attributes) {
  const char *id = ab_xml_attribute(attributes, "id");
  int v = 0;
  AB_TRY(mention(in, id, &v));
  if (in->nodes.at[v].declared)
    return AB_REFUSE(in->draft, ab_xml_line(&in->xml), "repeated name '%.80s'", id);
  in->nodes.at[v].declared = true;
  in->draft->vertices.at[v].weight.line = ab_xml_line(&in->xml);
  in->element = (ab_attribute){AB_OF_VERTEX, .index = v};
  return AB_OK;
}

static ab_status open_edge(reader *in, const char **attributes) {
  const char *directed = ab_xml_attribute(attributes, "directed");
  int from = 0;
  int to = 0;
  AB_TRY(mention(in, ab_xml_attribute(attributes, "source"), &from));
  AB_TRY(mention(in, ab_xml_attribute(attributes, "target"), &to));
  in->undirected_edges +=
      directed[0] ? strcmp(directed, "true") && strcmp(directed, "1") : !in->directed;
  in->element = (ab_attribute){AB_OF_EDGE, .index = in->draft->edges.count};
  return ab_draft_add_edge(in->draft, from, to, ab_xml_line(&in->xml));
}

static ab_status on_open(void *context, const char *name, const char **attributes) {
  reader *in = context;
  ab_xml *xml = &in->xml;
  if (in->data_depth)
    return AB_OK;
  if (xml->depth == 1 && strcmp(name, "graphml"))
    return ab_refuse_foreign_xml(in->draft, ab_xml_line(xml), name);
  if (!strcmp(name, "key"))
    return open_key(in, attributes);
  if (!strcmp(name, "node") || !strcmp(name, "edge")) {
    in->element_depth = xml->depth;
    AB_TRY(ab_xml_require_entities(xml));
    return (name[0] == 'n' ? open_node : open_edge)(in, attributes);
  }
  if (!strcmp(name, "hyperedge") || !strcmp(name, "locator") ||
      (!strcmp(name, "graph") && in->graphs++))
    return AB_REFUSE(in->draft, ab_xml_line(xml),
                     "only one plain graph can be read, but here is %s",
                     name[0] == 'h'   ? "a hyperedge"
                     : name[0] == 'l' ? "a link to another"
                                      : "another");
  if (!strcmp(name, "graph"))
    in->directed = !strcmp(ab_xml_attribute(attributes, "edgedefault"), "directed");
  if (strcmp(name, "data") && strcmp(name, "default"))
    return AB_OK;
  /* The data of a port, or of the graph, lies at another depth. */
  const bool owned = name[1] == 'a' && in->element_depth && xml->depth == in->element_depth + 1;
  in->data_depth = xml->depth;
  xml->collects = owned || name[1] == 'e';
  xml->lost_entity = false;
  ab_text_clear(&xml->value);
  return owned ? open_data(in, ab_xml_attribute(attributes, "key")) : AB_OK;
}

static ab_status take_value(reader *in, ab_attribute given) {
  const char *asked = in->draft->options->node;
  ab_text *value = &in->xml.value;
  const bool names = asked && given.owner == AB_OF_VERTEX && given.index != AB_NONE &&
                     !strcasecmp(given.key, asked);
  given.line = ab_xml_line(&in->xml);
  if (in->xml.lost_entity && (names || ab_attributes_want(&in->attributes, given.key)))
    return AB_REFUSE(in->draft, given.line, "'%.40s' holds an entity that the file does not define",
                     given.key);
  ab_text_trim(value);
  given.value = ab_text_string(value) + strspn(ab_text_string(value), " \t\n");
  if (names && given.value[0])
    in->nodes.at[given.index].label = copy(in, given.value);
  AB_TRY(ab_text_status(value));
  return ab_attributes_add(&in->attributes, given);
}

static ab_status on_close(void *context, const char *name) {
  reader *in = context;
  if (in->xml.depth == in->element_depth)
    in->element_depth = 0;
  if (in->xml.depth != in->data_depth)
    return AB_OK;
  const bool collected = in->xml.collects;
  in->data_depth = 0;
  in->xml.collects = false;
  if (collected && name[1] == 'a')
    return take_value(in, in->element);
  for (ab_owner of = AB_OF_VERTEX; of < AB_OWNER_COUNT && collected; of++)
    if (in->open_key[of])
      AB_TRY(take_value(in, (ab_attribute){of, AB_NONE, .key = in->open_key[of]}));
  return AB_OK;
}

/* A node without that data keeps its id. */
static ab_status apply_labels(const reader *in) {
  ab_draft *draft = in->draft;
  const char *asked = draft->options->node;
  bool any = false;
  for (int v = 0; v < in->nodes.count; v++) {
    any |= in->nodes.at[v].label != NULL;
    if (in->nodes.at[v].label)
      AB_TRY(ab_draft_label(draft, v, in->nodes.at[v].label));
  }
  if (asked && !any && strcmp(asked, "id"))
    return AB_REFUSE(draft, 0, "no node has the attribute '%.80s' that --node names", asked);
  draft->used |= AB_USES_NODE;
  AB_EXTEND(draft->account.structure, any ? "nodes named by '%.40s'" : "nodes named by %s",
            any ? asked : "their ids");
  return AB_OK;
}

ab_status ab_read_graphml(ab_draft *draft, const char *text) {
  reader in = {draft,
               {draft, &in, on_open, .close = on_close},
               ab_attributes_of(draft),
               .key_ids.keys.pool = draft->pool};
  AB_TRY(ab_xml_parse(&in.xml, text));
  for (int v = 0; v < in.nodes.count; v++)
    if (!in.nodes.at[v].declared)
      return AB_REFUSE(draft, draft->vertices.at[v].weight.line,
                       "an edge names '%.80s', which is not a node", ab_draft_name(draft, v));
  AB_TRY(apply_labels(&in));
  draft->has_arcs = true;
  if (!in.undirected_edges)
    AB_TRY(ab_draft_root_by_direction(draft));
  else if (in.undirected_edges < draft->edges.count)
    ab_draft_note(draft, 0, "only some edges are directed, so they give no root; see --root");
  return draft->vertices.count ? ab_attributes_settle(&in.attributes) : AB_OK;
}
