#include "formats/tree_test.h"

/* Strips leaves. With one neighbour left, the XOR of a vertex's edges is that edge. */
ab_status ab_draft_orient(const ab_draft *draft, int edge_count, int root, int *parent,
                          int *edge_above) {
  const int n = draft->vertices.count;
  int *degree = AB_NEW(draft->pool, int, n);
  if (!degree)
    return AB_NO_MEMORY;
  for (int v = 0; v < n; v++)
    parent[v] = AB_NONE;
  for (int i = 0; i < edge_count; i++) {
    const ab_draft_edge *edge = &draft->edges.at[i];
    degree[edge->from]++;
    degree[edge->to]++;
    edge_above[edge->from] ^= i;
    edge_above[edge->to] ^= i;
  }
  for (int start = 0; start < n; start++)
    for (int v = start; v != root && degree[v] == 1; v = parent[v]) {
      const ab_draft_edge *edge = &draft->edges.at[edge_above[v]];
      parent[v] = edge->from ^ edge->to ^ v;
      degree[v] = 0;
      degree[parent[v]]--;
      edge_above[parent[v]] ^= edge_above[v];
    }
  ab_pool_free(draft->pool, degree);
  return AB_OK;
}

static ab_status refuse_cycle(const ab_draft *draft, int closing, int *parent, int *edge_above) {
  enum { SHOWN = 12 };
  const ab_draft_edge *edge = &draft->edges.at[closing];
  AB_TRY(ab_draft_orient(draft, closing, edge->from, parent, edge_above));
  ab_text cycle = {.pool = draft->pool};
  int length = 0;
  for (int v = edge->to; v != AB_NONE; v = parent[v])
    if (length++ < SHOWN)
      ab_text_printf(&cycle, "%.40s - ", ab_draft_name(draft, v));
  return AB_REFUSE(draft, edge->weight.line, "not a tree: a cycle of %d edge%s, %s%s%.40s", length,
                   length == 1 ? "" : "s", ab_text_string(&cycle), length > SHOWN ? "... - " : "",
                   ab_draft_name(draft, edge->to));
}

static int find_set(int *link, int v) {
  while (link[v] != v)
    v = link[v] = link[link[v]];
  return v;
}

/* Joins the ends of every edge. Returns the first that closes a cycle, or AB_NONE. */
static int join_all(const ab_draft *draft, int *link, int *components) {
  int closing = AB_NONE;
  *components = draft->vertices.count;
  for (int v = 0; v < draft->vertices.count; v++)
    link[v] = v;
  for (int i = 0; i < draft->edges.count; i++) {
    const int from = find_set(link, draft->edges.at[i].from);
    const int to = find_set(link, draft->edges.at[i].to);
    link[to] = from;
    *components -= from != to;
    if (from == to && closing == AB_NONE)
      closing = i;
  }
  return closing;
}

/* For each edge, the earlier one that is its opposite, or AB_NONE. The caller frees it. */
static int *find_opposites(const ab_draft *draft) {
  const ab_draft_edge *edges = draft->edges.at;
  const int count = draft->edges.count;
  int *opposite = AB_NEW(draft->pool, int, count);
  ab_keyed *by_ends = AB_NEW(draft->pool, ab_keyed, count);
  if (!opposite || !by_ends)
    return NULL;
  for (int i = 0; i < count; i++) {
    const int64_t low = AB_MIN(edges[i].from, edges[i].to);
    by_ends[i] = (ab_keyed){low << 32 | AB_MAX(edges[i].from, edges[i].to), i};
    opposite[i] = AB_NONE;
  }
  ab_sort_keyed(by_ends, count);
  for (int i = 1; i < count; i++) {
    const int first = by_ends[i - 1].item;
    const int second = by_ends[i].item;
    if (by_ends[i - 1].key == by_ends[i].key && edges[first].from != edges[second].from &&
        opposite[first] == AB_NONE)
      opposite[second] = first;
  }
  ab_pool_free(draft->pool, by_ends);
  return opposite;
}

static bool weigh_alike(const ab_draft_weight *a, const ab_draft_weight *b) {
  return a->present == b->present && a->value.digits == b->value.digits &&
         a->value.exponent == b->value.exponent && a->value.negative == b->value.negative;
}

static ab_status merge_arcs(ab_draft *draft) {
  ab_draft_edge *edges = draft->edges.at;
  const int *opposite = find_opposites(draft);
  if (!opposite)
    return AB_NO_MEMORY;
  for (int i = 0; i < draft->edges.count && draft->weights_on_edges; i++)
    if (opposite[i] != AB_NONE && !weigh_alike(&edges[i].weight, &edges[opposite[i]].weight))
      return AB_REFUSE(draft, edges[i].weight.line,
                       "the edge from '%.80s' to '%.80s' has another weight than its opposite on "
                       "line %d",
                       ab_draft_name(draft, edges[i].from), ab_draft_name(draft, edges[i].to),
                       edges[opposite[i]].weight.line);
  int kept = 0;
  for (int i = 0; i < draft->edges.count; i++) {
    if (opposite[i] == AB_NONE)
      edges[kept++] = edges[i];
    else if (kept == i)
      ab_draft_note(draft, edges[i].weight.line, "two opposite arcs are read as one edge");
  }
  draft->edges.count = kept;
  return AB_OK;
}

ab_status ab_draft_assess(ab_draft *draft, ab_status filled, ab_attempt *attempt) {
  *attempt = (ab_attempt){0};
  if (filled != AB_OK)
    return filled == AB_BAD_INPUT ? AB_OK : filled;
  int *link = AB_NEW(draft->pool, int, draft->vertices.count);
  int components = 0;
  if (!link)
    return AB_NO_MEMORY;
  const bool doubled = join_all(draft, link, &components) != AB_NONE && draft->has_arcs;
  int *opposite = doubled ? find_opposites(draft) : NULL;
  if (doubled && !opposite)
    return AB_NO_MEMORY;
  int edges = 0;
  for (int i = 0; i < draft->edges.count; i++) {
    edges += !opposite || opposite[i] == AB_NONE;
    attempt->shape = (attempt->shape + (uint64_t)draft->edges.at[i].from) * 0x9e3779b97f4a7c15ULL;
    attempt->shape = (attempt->shape ^ attempt->shape >> 29) + (uint64_t)draft->edges.at[i].to;
  }
  attempt->is_tree = components == 1 && edges == draft->vertices.count - 1;
  draft->is_tree = attempt->is_tree && !doubled;
  ab_pool_free(draft->pool, link);
  ab_pool_free(draft->pool, opposite);
  return AB_OK;
}

int ab_next_tree(const ab_attempt *attempts, int count, int taken) {
  for (int i = taken + 1; i < count; i++)
    if (attempts[i].is_tree && (taken == AB_NONE || attempts[i].shape != attempts[taken].shape))
      return i;
  return AB_NONE;
}

ab_status ab_draft_require_tree(ab_draft *draft, int *link, int *spare) {
  int components = 0;
  int closing = join_all(draft, link, &components);
  if (closing != AB_NONE && draft->has_arcs) {
    AB_TRY(merge_arcs(draft));
    closing = join_all(draft, link, &components);
  }
  if (closing != AB_NONE)
    return refuse_cycle(draft, closing, link, spare);
  if (components == 1)
    return AB_OK;
  int apart = 1;
  while (find_set(link, apart) == find_set(link, 0))
    apart++;
  ab_draft_complain(draft, draft->vertices.at[apart].weight.line,
                    "not a tree but a forest of %d components: '%.80s' is not connected to '%.80s'",
                    components, ab_draft_name(draft, apart), ab_draft_name(draft, 0));
  for (int v = 0; v < draft->vertices.count; v++)
    link[v] = find_set(link, v);
  ab_point_out_twins(draft, link);
  return AB_BAD_INPUT;
}
