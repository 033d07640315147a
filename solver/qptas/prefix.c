#include "solver/qptas/prefix.h"

#include "solver/splitting.h"

/* A heavy vertex joins its parent's group. Each vertex gets its group's centroid level. */
static ab_status label_groups(ab_pool *scratch, const ab_tree *tree, ab_trace *trace, int *label) {
  int *tops = AB_NEW(scratch, int, tree->n);
  int *group = AB_NEW(scratch, int, tree->n);
  int *order = AB_NEW(scratch, int, tree->n);
  int *level = AB_NEW(scratch, int, tree->n);
  if (scratch->failed)
    return AB_NO_MEMORY;
  for (int v = 0; v < tree->n; v++) {
    const bool joins = v && trace->heavy[v];
    group[v] = joins ? group[tree->parent[v]] : trace->groups;
    if (!joins)
      tops[trace->groups++] = v;
  }
  ab_tree contracted;
  AB_TRY(ab_tree_part(scratch, tree, tops, trace->groups, &contracted));
  AB_TRY(ab_split_order(&contracted, AB_SPLIT_CENTROID, order, level));
  for (int v = 0; v < tree->n; v++)
    label[v] = level[group[v]];
  return AB_OK;
}

static ab_status extend(ab_pool *scratch, ab_pool *pool, const ab_tree *tree, ab_trace *trace) {
  int *label = AB_NEW(pool, int, tree->n);
  trace->label = label;
  if (!label)
    return AB_NO_MEMORY;
  AB_TRY(label_groups(scratch, tree, trace, label));
  ab_sequence_items items = {0};
  for (int level = 1; level <= ab_floor_log2(trace->groups); level++)
    for (int u = 1; u < tree->n; u++)
      for (int v = tree->parent[u]; label[u] == level && v != AB_NONE && label[v] > level;
           v = tree->parent[v])
        if (!AB_PUSH(scratch, items, (ab_sequence_item){v, u}))
          return AB_NO_MEMORY;
  for (int v = 0; v < tree->n; v++)
    for (int i = trace->plain.first[v]; i < trace->plain.first[v + 1]; i++)
      if (!AB_PUSH(scratch, items, (ab_sequence_item){v, trace->plain.entries[i]}))
        return AB_NO_MEMORY;
  return ab_sequences_collect(pool, tree->n, &items, &trace->extended);
}

ab_status ab_prefix_extend(ab_pool *pool, const ab_tree *tree, ab_trace *trace) {
  ab_pool scratch = {0};
  return ab_pool_finish(&scratch, extend(&scratch, pool, tree, trace));
}
