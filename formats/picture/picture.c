#include "formats/picture/picture.h"

static const char *weight_note(ab_pool *pool, const ab_instance *instance, int v, int turn) {
  ab_text note = {.pool = pool};
  ab_text_printf(&note, "%s%s", instance->model == AB_MODEL_EDGE ? "edge " : "",
                 ab_instance_cost(instance, instance->tree.weight[v]).text);
  if (turn)
    ab_text_printf(&note, ", query %d", turn);
  return note.bytes;
}

ab_status ab_picture_of_tree(ab_pool *pool, const ab_instance *instance, const int *queries,
                             int query_count, int target, ab_picture *picture) {
  const ab_tree *user = &instance->user;
  int *turn = AB_NEW(pool, int, instance->tree.n);
  *picture = (ab_picture){"Tree", *user, AB_NEW(pool, ab_picture_node, user->n)};
  if (!turn || !picture->nodes)
    return AB_NO_MEMORY;
  for (int i = 0; i < query_count; i++)
    turn[queries[i]] = i + 1;
  for (int v = 0; v < user->n; v++) {
    const int x = ab_instance_vertex(instance, v);
    ab_picture_node *node = &picture->nodes[v];
    *node = (ab_picture_node){instance->name[x], .mark = turn[x] ? AB_MARK_QUERY : AB_MARK_NONE};
    if (instance->model != AB_MODEL_EDGE) {
      node->note = weight_note(pool, instance, x, turn[x]);
    } else if (v) {
      node->edge_note = weight_note(pool, instance, x - 1, turn[x - 1]);
      node->edge_marked = turn[x - 1];
    }
  }
  if (target != AB_NONE)
    picture->nodes[(target + (instance->model == AB_MODEL_EDGE)) / ab_instance_vertex(instance, 1)]
        .mark = AB_MARK_TARGET;
  return pool->failed ? AB_NO_MEMORY : AB_OK;
}

ab_status ab_picture_of_search(ab_pool *pool, const ab_instance *instance, const int *search_tree,
                               int target, ab_picture *picture) {
  ab_tree full;
  int *origin = NULL;
  AB_TRY(ab_tree_build(pool, instance->tree.n, search_tree, instance->tree.weight, &full, &origin));
  int *shown = AB_NEW(pool, int, full.n);
  ab_cost *spent = AB_NEW(pool, ab_cost, full.n);
  *picture = (ab_picture){.title = "Decision tree", .nodes = AB_NEW(pool, ab_picture_node, full.n)};
  if (!shown || !spent || !picture->nodes)
    return AB_NO_MEMORY;
  int end = full.n - 1;
  while (end != AB_NONE && origin[end] != target)
    end--;
  if (end != AB_NONE && !ab_instance_shows(instance, target))
    end = full.parent[end];
  int count = 0;
  for (int i = 0; i < full.n; i++) {
    const bool queried = full.size[i] > 1;
    spent[i] = (i ? spent[full.parent[i]] : 0) + (queried ? full.weight[i] : 0);
    if (!ab_instance_shows(instance, origin[i]))
      continue;
    ab_text note = {.pool = pool};
    const bool marked = ab_tree_within(&full, i, end);
    ab_text_printf(&note, queried ? "ask, total %s" : "found at %s",
                   ab_instance_cost(instance, spent[i]).text);
    picture->nodes[count] = (ab_picture_node){.label = instance->name[origin[i]],
                                              .note = note.bytes,
                                              .mark = i == end ? AB_MARK_TARGET
                                                      : marked ? AB_MARK_QUERY
                                                               : AB_MARK_NONE,
                                              .edge_note = NULL,
                                              .edge_marked = marked};
    shown[count++] = i;
  }
  AB_TRY(ab_tree_part(pool, &full, shown, count, &picture->shape));
  return pool->failed ? AB_NO_MEMORY : AB_OK;
}

/* Keeps the marked nodes, then fills up with their ancestors and with the rest by depth. */
static void choose_nodes(const ab_picture *picture, int limit, ab_keyed *keys, bool *kept) {
  const ab_tree *shape = &picture->shape;
  for (int v = shape->n - 1; v >= 0; v--) {
    kept[v] |= picture->nodes[v].mark || picture->nodes[v].edge_marked;
    if (v)
      kept[shape->parent[v]] |= kept[v];
  }
  int64_t leading = 0;
  for (int v = 0; v < shape->n; v++) {
    keys[v] = (ab_keyed){v ? keys[shape->parent[v]].key + 1 : 0, v};
    leading += kept[v];
  }
  /* If even the ways to the marks are too long, they are shown with gaps. */
  const int64_t n = shape->n;
  for (int v = 0; v < n; v++) {
    const bool marked = picture->nodes[v].mark || picture->nodes[v].edge_marked;
    keys[v].key += picture->nodes[v].mark == AB_MARK_TARGET || !v ? -4 * n
                   : marked                                       ? -2 * n
                   : kept[v] && leading <= limit / 2              ? -n
                                                                  : 0;
    kept[v] = false;
  }
  ab_sort_keyed(keys, shape->n);
  for (int i = 0; i < limit; i++)
    kept[keys[i].item] = true;
}

static const char *annotate(ab_pool *pool, const char *note, int count, const char *where) {
  ab_text text = {.pool = pool};
  ab_text_printf(&text, "%s%s(+%d %s)", note ? note : "", note ? " " : "", count, where);
  return text.bytes;
}

ab_status ab_picture_trim(ab_pool *pool, int limit, ab_picture *picture) {
  const ab_picture whole = *picture;
  const int n = whole.shape.n;
  if (n <= limit)
    return AB_OK;
  ab_keyed *keys = AB_NEW(pool, ab_keyed, n);
  bool *kept = AB_NEW(pool, bool, n);
  int *members = AB_NEW(pool, int, limit);
  int *hidden = AB_NEW(pool, int, n);
  picture->nodes = AB_NEW(pool, ab_picture_node, limit);
  if (!keys || !kept || !members || !hidden || !picture->nodes)
    return AB_NO_MEMORY;
  choose_nodes(&whole, limit, keys, kept);
  for (int v = n - 1; v > 0; v--)
    hidden[whole.shape.parent[v]] += kept[v] ? 0 : hidden[v] + 1;
  for (int v = 0, count = 0; v < n; v++) {
    if (!kept[v])
      continue;
    ab_picture_node *node = &picture->nodes[count];
    members[count++] = v;
    *node = whole.nodes[v];
    int skipped = 0;
    for (int above = whole.shape.parent[v]; v && !kept[above]; above = whole.shape.parent[above])
      skipped++;
    if (hidden[v])
      node->note = annotate(pool, node->note, hidden[v], "below");
    if (skipped)
      node->edge_note = annotate(pool, node->edge_note, skipped, "above");
  }
  AB_TRY(ab_tree_part(pool, &whole.shape, members, limit, &picture->shape));
  return pool->failed ? AB_NO_MEMORY : AB_OK;
}
