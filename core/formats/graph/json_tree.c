/* Trees in JSON: nested children, networkx's nodes and links, or a list of records. */
#include "core/formats/readers.h"

#include "core/formats/text/json.h"

#include <string.h>
#include <strings.h>

/* The member with this key, in any case. */
static json_t *member(json_t *object, const char *wanted) {
  const char *key = NULL;
  json_t *value = json_object_get(object, wanted);
  if (value)
    return value;
  json_object_foreach (object, key, value)
    if (!strcasecmp(key, wanted))
      return value;
  return NULL;
}

/* Nested trees are known by name; where other records refer to a vertex, they use its id. */
static const char *name_of(const ab_draft *draft, json_t *object, bool nested) {
  const char *const keys[] = {nested ? "name" : "id", nested ? "id" : "name", "node", "label"};
  if (draft->options->node)
    return ab_json_scalar(member(object, draft->options->node));
  const char *name = NULL;
  for (int i = 0; i < AB_COUNT(keys) && !name; i++)
    name = ab_json_scalar(member(object, keys[i]));
  return name;
}

static ab_status read_weight(const ab_draft *draft, json_t *object, ab_draft_weight *weight) {
  const int line = ab_json_line(object);
  const char *key = NULL;
  json_t *value = NULL;
  json_object_foreach (object, key, value) {
    if (!ab_draft_is_weight_name(draft, key) || json_is_null(value))
      continue;
    if (weight->present)
      return AB_REFUSE(draft, line, "two weights for one object; choose with --weight");
    if (!ab_json_scalar(value))
      return AB_REFUSE(draft, line, "the weight under '%.40s' is not a number", key);
    AB_TRY(ab_draft_parse_weight(draft, ab_json_scalar(value), line, weight));
  }
  return AB_OK;
}

static ab_status require_object(const ab_draft *draft, const json_t *value, int line,
                                const char *what) {
  return json_is_object(value) ? AB_OK : AB_REFUSE(draft, line, "%s is not an object", what);
}

typedef struct {
  json_t *object;
  int parent;
} nested_vertex;

static ab_status read_nested(ab_draft *draft, json_t *root) {
  AB_LIST(nested_vertex) stack = {0};
  if (!AB_PUSH(draft->pool, stack, (nested_vertex){root, AB_NONE}))
    return AB_NO_MEMORY;
  draft->root = 0;
  while (stack.count) {
    const nested_vertex next = stack.at[--stack.count];
    const int line = ab_json_line(next.object);
    const char *name = name_of(draft, next.object, true);
    int v = 0;
    AB_TRY(ab_draft_add_vertex(draft, line, &v));
    AB_TRY(ab_draft_label(draft, v, name ? name : ""));
    AB_TRY(read_weight(draft, next.object, &draft->vertices.at[v].weight));
    if (v)
      AB_TRY(ab_draft_add_edge(draft, next.parent, v, line));
    const json_t *children = member(next.object, "children");
    if (children && !json_is_array(children) && !json_is_null(children))
      return AB_REFUSE(draft, line, "'children' is not a list");
    for (size_t i = json_array_size(children); i-- > 0;) {
      AB_TRY(require_object(draft, json_array_get(children, i), line, "a child"));
      if (!AB_PUSH(draft->pool, stack, (nested_vertex){json_array_get(children, i), v}))
        return AB_NO_MEMORY;
    }
  }
  return AB_OK;
}

static ab_status read_vertices(ab_draft *draft, const json_t *list, int line) {
  size_t i = 0;
  json_t *object = NULL;
  json_array_foreach (list, i, object) {
    AB_TRY(require_object(draft, object, line, "a node"));
    const ab_numeral place = ab_format_units((ab_cost)i, 0);
    const char *name = name_of(draft, object, false);
    int v = 0;
    AB_TRY(ab_draft_declare(draft, name ? name : place.text, ab_json_line(object), &v));
    AB_TRY(read_weight(draft, object, &draft->vertices.at[v].weight));
  }
  return AB_OK;
}

/* d3 refers to nodes that have no id by their place in the list. */
static ab_status find_end(const ab_draft *draft, json_t *object, const char *key, bool by_place,
                          int *vertex) {
  const char *name = ab_json_scalar(member(object, key));
  if (!name)
    return AB_REFUSE(draft, ab_json_line(object), "'%s' is missing or is not a name", key);
  *vertex = ab_draft_find(draft, name);
  ab_ratio place;
  const bool numeric = name != json_string_value(member(object, key));
  if (by_place && numeric && ab_ratio_parse(name, &place) && place.den == 1)
    *vertex = place.num < draft->vertices.count ? (int)place.num : AB_NONE;
  if (*vertex == AB_NONE)
    return AB_REFUSE(draft, ab_json_line(object), "unknown %s '%.80s'", key, name);
  return AB_OK;
}

static ab_status read_node_link(ab_draft *draft, json_t *root) {
  const int line = ab_json_line(root);
  const json_t *nodes = member(root, "nodes");
  const json_t *links = member(root, member(root, "links") ? "links" : "edges");
  if (!json_is_array(nodes) || !json_is_array(links))
    return AB_REFUSE(draft, line, "expected the lists 'nodes' and 'links' (or 'edges')");
  AB_TRY(read_vertices(draft, nodes, line));
  const bool by_place = !draft->options->node && !member(json_array_get(nodes, 0), "id");
  size_t i = 0;
  json_t *link = NULL;
  json_array_foreach (links, i, link) {
    int from = 0;
    int to = 0;
    AB_TRY(require_object(draft, link, line, "a link"));
    AB_TRY(find_end(draft, link, member(link, "from") ? "from" : "source", by_place, &from));
    AB_TRY(find_end(draft, link, member(link, "to") ? "to" : "target", by_place, &to));
    AB_TRY(ab_draft_add_edge(draft, from, to, ab_json_line(link)));
    AB_TRY(read_weight(draft, link, &draft->edges.at[i].weight));
  }
  return json_is_true(member(root, "directed")) ? ab_draft_root_by_direction(draft) : AB_OK;
}

static ab_status read_records(ab_draft *draft, const json_t *list) {
  const char *key = draft->options->parent ? draft->options->parent : "parent";
  AB_TRY(read_vertices(draft, list, 1));
  size_t i = 0;
  json_t *object = NULL;
  json_array_foreach (list, i, object) {
    const char *name = ab_json_scalar(member(object, key));
    int parent = 0;
    if (!name || !name[0] || !strcmp(name, "-")) {
      draft->root = (int)i;
      continue;
    }
    AB_TRY(find_end(draft, object, key, false, &parent));
    AB_TRY(ab_draft_add_edge(draft, parent, (int)i, ab_json_line(object)));
  }
  return AB_OK;
}

static ab_status read_document(ab_draft *draft, json_t *root) {
  if (json_array_size(root) == 1 && member(json_array_get(root, 0), "children"))
    root = json_array_get(root, 0);
  if (json_is_array(root))
    return read_records(draft, root);
  if (member(root, "nodes"))
    return read_node_link(draft, root);
  if (member(root, "children") || name_of(draft, root, true))
    return read_nested(draft, root);
  return AB_REFUSE(draft, ab_json_line(root),
                   "JSON, but not a tree: expected 'children', or 'nodes' and 'links'");
}

ab_status ab_read_json_tree(ab_draft *draft, const char *text) {
  json_t *root = NULL;
  AB_TRY(ab_json_parse(draft, text, &root));
  const ab_status status = read_document(draft, root);
  json_decref(root);
  AB_TRY(status);
  return draft->vertices.count ? ab_draft_choose_weights(draft) : AB_OK;
}
