/* Finds the tree in a JSON document, and tells which shape it has. */
#include "formats/readers.h"

#include "formats/json/document.h"

#include <string.h>
#include <strings.h>

typedef enum { NO_TREE, PERHAPS_NESTED, NESTED, GRAPH, ELEMENTS, RECORDS, PAIRS } shape;

static const char *links_key(json_t *object) {
  static const char *const keys[] = {"links", "edges", "arcs", "connections"};
  for (int i = 0; i < AB_COUNT(keys); i++)
    if (json_is_array(ab_json_member(object, keys[i])))
      return keys[i];
  return NULL;
}

static shape nesting(const ab_draft *draft, json_t *object) {
  const char *asked = draft->options->children;
  ab_child_keys guessed;
  char first[200];
  if (asked)
    ab_format_line(first, sizeof first, "%.*s", (int)strcspn(asked, ","), asked);
  if ((asked && ab_json_member(object, first)) || ab_json_member(object, "children") ||
      ab_json_member(object, "_children"))
    return NESTED;
  return ab_json_guess_children(object, &guessed) ? PERHAPS_NESTED : NO_TREE;
}

static ab_status shape_of_list(const ab_draft *draft, json_t *list, shape *found) {
  json_t *first = json_array_get(list, 0);
  if (!json_is_object(first))
    return AB_OK;
  if (json_array_size(list) == 1 && (*found = nesting(draft, first)))
    return AB_OK;
  ab_pool scratch = {0};
  ab_cells keys = {.text.pool = &scratch};
  ab_pairings pairings = {0};
  const ab_status status = ab_json_header(list, &keys);
  if (status == AB_OK)
    ab_pairings_find(draft->options->node, draft->options->parent, &keys, 0, &pairings);
  *found = pairings.count ? RECORDS : NO_TREE;
  for (size_t i = 0; i < json_array_size(list) && ab_json_element(first) != first; i++)
    if (json_object_get(ab_json_element(json_array_get(list, i)), "source"))
      *found = ELEMENTS;
  return ab_pool_finish(&scratch, status);
}

/* Lists of lists are taken for edges only where nothing else could be meant. */
static ab_status shape_of(const ab_draft *draft, json_t *value, bool holds_edges, shape *found) {
  *found = NO_TREE;
  if (holds_edges && json_is_array(json_array_get(value, 0)))
    *found = PAIRS;
  else if (json_is_array(value))
    return shape_of_list(draft, value, found);
  else if (json_is_array(ab_json_member(value, "nodes")) && links_key(value))
    *found = GRAPH;
  else
    *found = nesting(draft, value);
  return AB_OK;
}

typedef struct {
  json_t *value;
  const char *key;
  int outer, depth;
  shape found;
} place;
typedef AB_LIST(place) places;

static void spell_path(const places *all, int at, char path[200]) {
  char inner[200] = "";
  for (path[0] = '\0'; at > 0; at = all->at[at].outer) {
    ab_format_line(path, 200, "%.40s%s%s", all->at[at].key, inner[0] ? "." : "", inner);
    memcpy(inner, path, sizeof inner);
  }
}

/* Breadth first through the objects that only wrap something. */
static ab_status search(const ab_draft *draft, places *all) {
  enum { DEEPEST = 4 };
  for (int at = 0; at < all->count; at++) {
    place p = all->at[at];
    const bool holds_edges = !at || !strcasecmp(p.key, "edges") || !strcasecmp(p.key, "links");
    AB_TRY(shape_of(draft, p.value, holds_edges, &p.found));
    all->at[at] = p;
    if (p.found || p.depth == DEEPEST)
      continue;
    if (json_array_size(p.value) == 1 && !AB_PUSH(draft->pool, *all,
                                                  (place){.value = json_array_get(p.value, 0),
                                                          .key = "0",
                                                          .outer = at,
                                                          .depth = p.depth + 1,
                                                          .found = NO_TREE}))
      return AB_NO_MEMORY;
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (p.value, key, value)
      if ((json_is_object(value) || json_is_array(value)) &&
          !AB_PUSH(
              draft->pool, *all,
              (place){
                  .value = value, .key = key, .outer = at, .depth = p.depth + 1, .found = NO_TREE}))
        return AB_NO_MEMORY;
  }
  return AB_OK;
}

/* A tree whose children are only guessed yields to any other. `taken` may be AB_NONE. */
static ab_status choose_place(const ab_draft *draft, const places *all, int *taken) {
  *taken = AB_NONE;
  for (int pass = 0; pass < 2; pass++)
    for (int at = 0; at < all->count; at++) {
      const place p = all->at[at];
      char paths[2][200];
      if (!p.found || (p.found == PERHAPS_NESTED) != pass)
        continue;
      *taken = *taken == AB_NONE ? at : *taken;
      spell_path(all, *taken, paths[0]);
      spell_path(all, at, paths[1]);
      if (at != *taken && pass == (all->at[*taken].found == PERHAPS_NESTED))
        return AB_REFUSE(draft, ab_json_line(all->at[p.outer].value),
                         "there is more than one tree; give --under '%s' or --under '%s'", paths[0],
                         paths[1]);
      if (at != *taken)
        ab_draft_note(draft, ab_json_line(p.value), "'%s' is not read; see --under", paths[1]);
    }
  return AB_OK;
}

static ab_status descend(ab_draft *draft, json_t **value) {
  const char *path = draft->options->under;
  draft->used |= AB_USES_UNDER;
  for (const char *at = path; at && *at; at += *at == '.') {
    const size_t length = ab_json_member(*value, at) ? strlen(at) : strcspn(at, ".");
    const char *key = ab_pool_string(draft->pool, at, length);
    if (!key)
      return AB_NO_MEMORY;
    const int number = key[0] == '0' && !key[1] ? AB_NONE : ab_column_number(key);
    *value = !json_is_array(*value)                  ? ab_json_member(*value, key)
             : number == AB_NONE && strcmp(key, "0") ? NULL
                                                     : json_array_get(*value, (size_t)number + 1);
    if (!*value)
      return AB_REFUSE(draft, 0, "there is no '%.80s', which --under names", key);
    at += length;
  }
  return AB_OK;
}

static ab_status read_elements(ab_document *document, json_t *elements) {
  json_t *lists[] = {json_array(), json_array()};
  ab_status status = lists[0] && lists[1] ? AB_OK : AB_NO_MEMORY;
  for (size_t i = 0; i < json_array_size(elements) && status == AB_OK; i++) {
    json_t *element = json_array_get(elements, i);
    const bool edge = json_object_get(ab_json_element(element), "target");
    status = json_array_append(lists[edge], element) ? AB_NO_MEMORY : AB_OK;
  }
  if (status == AB_OK)
    status = !json_array_size(lists[0]) ? ab_json_read_records(document, lists[1])
                                        : ab_json_read_graph(document, lists[0], lists[1], false);
  json_decref(lists[0]);
  json_decref(lists[1]);
  return status;
}

static ab_status read_shape(ab_document *document, json_t *value, shape found) {
  if (found <= NESTED)
    return ab_json_read_nested(document, json_is_array(value) ? json_array_get(value, 0) : value);
  if (found == ELEMENTS)
    return read_elements(document, value);
  if (found == PAIRS)
    return ab_json_read_graph(document, NULL, value, true);
  if (found == RECORDS)
    return ab_json_read_records(document, value);
  ab_json_note_rest(document, value,
                    (const char *const[]){"nodes", links_key(value), "graph", NULL}, "");
  return ab_json_read_graph(document, ab_json_member(value, "nodes"),
                            ab_json_member(value, links_key(value)),
                            ab_json_member(value, "multigraph"));
}

/* A lone vertex has no children to know it by. */
static ab_status read_remnant(ab_document *document, json_t *root) {
  const ab_draft *draft = document->draft;
  json_t *lone = json_array_size(root) == 1 ? json_array_get(root, 0) : root;
  if (ab_json_member(lone, "nodes"))
    return AB_REFUSE(draft, ab_json_line(lone),
                     "expected the lists 'nodes' and 'links' (or 'edges')");
  if (json_is_object(lone) &&
      (lone != root || ab_json_name_key(lone, true) || draft->options->children ||
       (draft->options->node && ab_json_member(lone, draft->options->node)))) {
    ab_draft_note(draft, ab_json_line(lone),
                  "no children were found, so the tree is one vertex; see --children");
    return ab_json_read_nested(document, lone);
  }
  if (json_is_array(root))
    return json_array_size(root) ? ab_json_read_records(document, root) : AB_OK;
  return AB_REFUSE(draft, ab_json_line(root),
                   "JSON, but not a tree: expected 'children', 'nodes' and 'links', or a list of "
                   "records; --children names another key of children");
}

static ab_status read_document(ab_document *document, json_t *root) {
  ab_draft *draft = document->draft;
  places all = {0};
  int taken = AB_NONE;
  AB_TRY(descend(draft, &root));
  if (!AB_PUSH(draft->pool, all, (place){.value = root, .key = ""}))
    return AB_NO_MEMORY;
  AB_TRY(search(draft, &all));
  AB_TRY(choose_place(draft, &all, &taken));
  if (taken == AB_NONE)
    return read_remnant(document, root);
  for (int at = taken;; at = all.at[at].outer) {
    document->directed |= json_is_true(ab_json_member(all.at[at].value, "directed"));
    if (!at)
      break;
    ab_json_note_rest(document, all.at[all.at[at].outer].value,
                      (const char *const[]){all.at[at].key, NULL}, "");
  }
  char path[200];
  spell_path(&all, taken, path);
  if (taken)
    AB_EXTEND(draft->account.structure, "in '%s': ", path);
  if (taken && ab_json_name_key(root, true))
    ab_draft_note(draft, ab_json_line(root),
                  "the tree is taken from '%s', and what holds it is no vertex", path);
  return read_shape(document, all.at[taken].value, all.at[taken].found);
}

ab_status ab_read_json_tree(ab_draft *draft, const char *text) {
  ab_document document = {draft, ab_attributes_of(draft), .unread.keys.pool = draft->pool};
  json_t *root = NULL;
  AB_TRY(ab_json_parse(draft, text, &root));
  const ab_status status = read_document(&document, root);
  json_decref(root);
  AB_TRY(status);
  return draft->vertices.count ? ab_attributes_settle(&document.attributes) : AB_OK;
}
