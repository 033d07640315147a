/* A list of nodes and a list of links, as networkx, d3, vis.js and Cytoscape write them. */
#include "formats/json/document.h"

#include "formats/tree_test.h"

#include <string.h>
#include <strings.h>

/* How a link refers to a node. */
typedef struct {
  const char *key; /* NULL for the usual ones */
  bool by_place;
  const char *from, *to;
} way;

typedef struct {
  ab_document *document;
  ab_draft *draft;
  json_t *nodes, *links;
} graph;

static json_t *item(json_t *list, size_t i) {
  return ab_json_element(json_array_get(list, i));
}

static const char *name_key(way w, json_t *node) {
  return w.key ? w.key : ab_json_name_key(node, false);
}

/* After a simulation, d3 has put the node itself at each end. */
static json_t *end_of(json_t *link, way w, int side) {
  static const char *const usual[][2] = {{"source", "from"}, {"target", "to"}};
  json_t *end = json_is_array(link) ? json_array_get(link, (size_t)side)
                                    : ab_json_member(link, side ? w.to : w.from);
  for (int i = 0; i < 2 && !end; i++)
    end = ab_json_member(link, usual[side][i]);
  const char *key = !json_is_object(end) ? NULL : w.by_place ? "index" : name_key(w, end);
  return key ? ab_json_member(end, key) : end;
}

static ab_status read_nodes(const graph *g, way w) {
  for (size_t i = 0; i < json_array_size(g->nodes); i++) {
    json_t *node = item(g->nodes, i);
    const int line = ab_json_line(node);
    const ab_numeral place = ab_format_units((ab_cost)i, 0);
    const char *name = ab_json_scalar(node);
    int v = 0;
    if (!name && !json_is_object(node))
      return AB_REFUSE(g->draft, line, "node %zu is not an object or a name", i + 1);
    if (!name)
      AB_TRY(ab_json_name(g->draft, node, name_key(w, node), &name));
    if (!w.by_place) {
      AB_TRY(ab_draft_declare(g->draft, name ? name : place.text, line, &v));
      continue;
    }
    AB_TRY(ab_draft_add_vertex(g->draft, line, &v));
    AB_TRY(ab_draft_label(g->draft, v, name ? name : place.text));
  }
  return AB_OK;
}

static ab_status find_end(const graph *g, way w, json_t *link, int side, int *vertex) {
  const ab_draft *draft = g->draft;
  const json_t *end = end_of(link, w, side);
  const char *key = side ? w.to : w.from;
  const char *name = ab_json_scalar(end);
  ab_ratio place;
  if (!g->nodes && (!name || json_array_size(link) > 3))
    return AB_REFUSE(draft, 1, "item %d of the list is not two names and perhaps a weight",
                     draft->edges.count + 1);
  if (!g->nodes)
    return ab_draft_mention(g->draft, name, 1, vertex);
  if (!name)
    return AB_REFUSE(draft, ab_json_line(link), "'%.40s' is missing or is not a name", key);
  *vertex = !w.by_place ? ab_draft_find(draft, name)
            : ab_json_is_number(end) && ab_ratio_parse(name, &place) && place.den == 1 &&
                    place.num < draft->vertices.count
                ? (int)place.num
                : AB_NONE;
  if (*vertex != AB_NONE)
    return AB_OK;
  ab_draft_complain(draft, ab_json_line(link), "unknown %.40s '%.80s'", key, name);
  ab_point_out_lookalike(draft, name);
  return AB_BAD_INPUT;
}

static ab_status read_by(const graph *g, way w) {
  ab_draft_clear(g->draft);
  AB_TRY(read_nodes(g, w));
  for (size_t i = 0; i < json_array_size(g->links); i++) {
    json_t *link = item(g->links, i);
    int ends[2];
    AB_TRY(find_end(g, w, link, 0, &ends[0]));
    AB_TRY(find_end(g, w, link, 1, &ends[1]));
    AB_TRY(ab_draft_add_edge(g->draft, ends[0], ends[1], ab_json_line(link)));
  }
  return AB_OK;
}

enum { WAY_LIMIT = 12 };
typedef struct {
  way at[WAY_LIMIT];
  int count;
} ways;

static void offer(ways *list, way w, const char *key, bool by_place) {
  if (list->count < WAY_LIMIT)
    list->at[list->count++] = (way){key, by_place, w.from, w.to};
}

/* d3 refers to nodes that have no id by their places. networkx always uses their names. */
static void list_ways(const graph *g, way w, bool by_networkx, ways *list) {
  const char *asked = g->draft->options->node;
  json_t *first = item(g->nodes, 0);
  const char *usual = ab_json_name_key(first, false);
  json_t *name = asked   ? ab_json_member(first, asked)
                 : usual ? ab_json_member(first, usual)
                         : first;
  const bool numeric_names = ab_json_is_number(name);
  const bool numeric_ends =
      ab_json_is_number(end_of(item(g->links, 0), (way){NULL, true, w.from, w.to}, 0));
  const bool has_id = ab_json_member(first, "id");
  const bool place_first =
      numeric_ends && !asked && !has_id && !by_networkx && json_is_object(first);
  if (place_first)
    offer(list, w, NULL, true);
  offer(list, w, asked, false);
  const char *key = NULL;
  json_t *value = NULL;
  json_object_foreach (first, key, value)
    if (!asked && ab_word_of(key).id.certainty != AB_UNRELATED &&
        (!usual || strcasecmp(key, usual)))
      offer(list, w, key, false);
  if (numeric_ends && !place_first && !((has_id || asked) && numeric_names))
    offer(list, w, asked, true);
}

static ab_status list_all_ways(const graph *g, bool by_networkx, ab_cells *keys, ways *list) {
  ab_pairings pairings;
  AB_TRY(ab_json_header(g->links, keys));
  ab_pairings_find(NULL, NULL, keys, 0, &pairings);
  for (int i = 0; i < pairings.count; i++)
    if (pairings.at[i].kind != AB_PAIR_PARENTS)
      list_ways(g,
                (way){.from = ab_cell(keys, 0, pairings.at[i].parent),
                      .to = ab_cell(keys, 0, pairings.at[i].node)},
                by_networkx, list);
  if (!list->count)
    list_ways(g, (way){.from = "source", .to = "target"}, by_networkx, list);
  return AB_OK;
}

static ab_error describe(const graph *g, way w) {
  const char *key = name_key(w, item(g->nodes, 0));
  ab_error text;
  ab_error_set(&text, "links from '%.40s' to '%.40s', by the nodes' ", w.from, w.to);
  AB_EXTEND(text.message, w.by_place || !key ? "%s" : "'%.40s'",
            w.by_place || (!key && json_is_object(item(g->nodes, 0))) ? "places"
            : key                                                     ? key
                                                                      : "names");
  return text;
}

/* The first way that gives a tree, else the first. */
static ab_status choose_way(const graph *g, const ways *list, way *chosen) {
  ab_draft *draft = g->draft;
  ab_attempt attempts[WAY_LIMIT] = {0};
  for (int i = list->count - 1; i >= 0; i--)
    AB_TRY(ab_draft_assess(draft, read_by(g, list->at[i]), &attempts[i]));
  const int best = AB_MAX(ab_next_tree(attempts, list->count, AB_NONE), 0);
  const int rival = ab_next_tree(attempts, list->count, best);
  *chosen = list->at[best];
  if (rival != AB_NONE)
    ab_draft_note(draft, 0, "read as %s; %s would give another tree", describe(g, *chosen).message,
                  describe(g, list->at[rival]).message);
  else if (best)
    ab_draft_note(draft, 0, "read as %s, since only that gives a tree",
                  describe(g, *chosen).message);
  return !best && attempts[0].is_tree ? AB_OK : read_by(g, *chosen);
}

static ab_status take_attributes(const graph *g, way w) {
  const char *const used[] = {w.from, w.to, "index", NULL};
  bool told = false;
  for (size_t i = 0; i < json_array_size(g->nodes); i++) {
    json_t *node = item(g->nodes, i);
    if (!told && ab_json_scalar(ab_json_member(node, "parent"))) {
      ab_draft_note(g->draft, ab_json_line(node),
                    "the links make the tree, and 'parent' is not read");
      told = true;
    }
    AB_TRY(ab_json_take_rest(g->document, node, (ab_attribute){AB_OF_VERTEX, .index = (int)i},
                             used + 2, ""));
  }
  for (size_t i = 0; i < json_array_size(g->links); i++) {
    json_t *link = item(g->links, i);
    json_t *third = json_array_get(link, 2);
    const ab_attribute place = {.owner = AB_OF_EDGE,
                                .index = (int)i,
                                .key = "weight",
                                .value = ab_json_scalar(third),
                                .line = 1};
    AB_TRY(place.value ? ab_attributes_add(&g->document->attributes, place)
                       : ab_json_take_rest(g->document, third ? third : link, place, used, ""));
  }
  return AB_OK;
}

ab_status ab_json_read_graph(ab_document *document, json_t *nodes, json_t *links,
                             bool by_networkx) {
  ab_draft *draft = document->draft;
  const graph g = {document, draft, nodes, links};
  const char *asked = draft->options->node;
  ab_cells keys = {.text.pool = draft->pool};
  ways list = {0};
  way chosen;
  draft->has_arcs = true;
  draft->used |= AB_USES_NODE;
  if (asked && json_array_size(nodes) && !ab_json_member(item(nodes, 0), asked))
    return AB_REFUSE(draft, ab_json_line(item(nodes, 0)),
                     "the first node lacks the key '%.80s' that --node names", asked);
  AB_TRY(nodes ? list_all_ways(&g, by_networkx, &keys, &list) : AB_OK);
  list.count += !nodes;
  AB_TRY(choose_way(&g, &list, &chosen));
  AB_TRY(take_attributes(&g, chosen));
  AB_EXTEND(draft->account.structure, "%s",
            nodes ? describe(&g, chosen).message : "edges as lists of their ends");
  return document->directed ? ab_draft_root_by_direction(draft) : AB_OK;
}
