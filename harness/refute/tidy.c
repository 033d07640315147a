#include "harness/refute/tidy.h"

#include "harness/trees/edit.h"

#include <math.h>
#include <string.h>

typedef struct {
  ab_pool *pool;
  ab_prober *prober;
  int64_t most_effort;
  double least_score;
  ab_probe *record;
  bool keeps_rung;
  ab_status status;
} tidier;

static bool may_go_on(const tidier *t) {
  return t->status == AB_OK && t->prober->effort < t->most_effort && !ab_probe_must_stop(t->prober);
}

/* The tree is in `scratch`, which this releases. */
static bool try_tree(tidier *t, ab_pool *scratch, ab_tree tree) {
  const ab_tree old = t->record->tree;
  ab_probe probe = {tree, t->least_score,
                    .known = tree.parent == old.parent ? t->record->order : NULL};
  t->status = scratch->failed ? AB_NO_MEMORY : t->status;
  if (may_go_on(t) && (!t->keeps_rung || ab_size_rung(tree.n) == ab_size_rung(old.n)) &&
      ab_probe_admits(scratch, t->prober, &probe.tree))
    t->status = ab_probe_trees(scratch, t->prober, &probe, 1);
  const bool holds = probe.score >= t->least_score;
  if (holds) {
    t->record->order = probe.known;
    t->record->cpu_seconds = probe.cpu_seconds;
    t->status = ab_tree_build(t->pool, tree.n, probe.tree.parent, probe.tree.weight,
                              &t->record->tree, NULL);
  }
  ab_pool_release(scratch);
  return holds;
}

/* The distinct weights, ascending. */
static int list_weights(tidier *t, ab_cost **weights) {
  const ab_tree *tree = &t->record->tree;
  *weights = AB_COPY(t->pool, ab_cost, tree->weight, tree->n);
  t->status = *weights ? t->status : AB_NO_MEMORY;
  return may_go_on(t) ? ab_sort_unique(*weights, tree->n) : 0;
}

/* Gives the weight `to` to every vertex that has one from `low` to `high`. */
static bool try_range(tidier *t, ab_cost low, ab_cost high, ab_cost to) {
  ab_pool scratch = {0};
  ab_tree tree = t->record->tree;
  if (!may_go_on(t) || (low == to && high == to))
    return false;
  tree.weight = AB_COPY(&scratch, ab_cost, tree.weight, tree.n);
  for (int v = 0; tree.weight && v < tree.n; v++)
    tree.weight[v] = tree.weight[v] >= low && tree.weight[v] <= high ? to : tree.weight[v];
  return try_tree(t, &scratch, tree);
}

/* Joins ever more neighbouring weights, by doubling. */
static void merge_weights(tidier *t) {
  ab_cost *weights = NULL;
  const int count = list_weights(t, &weights);
  for (int first = 0, last = 0; first < count; first = ++last)
    for (int stride = 1; stride && last + 1 < count && may_go_on(t);) {
      const int next = AB_MIN(last + stride, count - 1);
      const bool joins = try_range(t, weights[first], weights[next], weights[first]) ||
                         try_range(t, weights[first], weights[next], weights[next]);
      last = joins ? next : last;
      stride = joins ? 2 * stride : stride / 2;
    }
}

/* Rounds in a unit of `unit`. With `apart`, weights that differ stay in their order. */
static bool try_unit(tidier *t, const ab_cost *weights, int count, double unit, bool apart) {
  ab_pool scratch = {0};
  ab_tree tree = t->record->tree;
  ab_cost *rounded = AB_NEW(&scratch, ab_cost, count);
  tree.weight = AB_COPY(&scratch, ab_cost, tree.weight, tree.n);
  for (int i = 0; !scratch.failed && i < count; i++) {
    const ab_cost least = !apart ? 0 : i ? rounded[i - 1] + 1 : weights[0] > 0;
    rounded[i] = AB_MAX(least, llround((double)weights[i] / unit));
  }
  for (int v = 0; !scratch.failed && v < tree.n; v++) {
    int i = 0;
    for (int step = 1 << ab_floor_log2(count); step; step /= 2)
      i += i + step < count && weights[i + step] <= tree.weight[v] ? step : 0;
    tree.weight[v] = rounded[i];
  }
  return try_tree(t, &scratch, tree);
}

/* Tries to make one of the weights 1, then 10, and so on, or a power of two. */
static void shrink_weights(tidier *t) {
  static const double aims[] = {1,    2,    4,     10,    20,     100,    128,
                                1000, 1024, 10000, 16384, 100000, 1000000};
  ab_cost *weights = NULL;
  const int count = list_weights(t, &weights);
  if (!count)
    return;
  const double heaviest = (double)weights[count - 1];
  int lightest = 0; /* of those that matter */
  while ((double)weights[lightest] < AB_TIDYING_LOSS * heaviest)
    lightest++;
  for (int i = 0; i < AB_COUNT(aims) && aims[i] < heaviest && may_go_on(t); i++) {
    const double units[] = {heaviest / aims[i], (double)weights[lightest] / aims[i],
                            exp2(round(log2(heaviest / aims[i])))};
    for (int j = 0; j < AB_COUNT(units); j++)
      if (units[j] > 1 && (try_unit(t, weights, count, units[j], false) ||
                           try_unit(t, weights, count, units[j], true)))
        return;
  }
}

static void round_weights(tidier *t) {
  ab_cost *weights = NULL;
  for (int i = list_weights(t, &weights) - 1; i >= 0; i--) {
    const ab_cost own = weights[i];
    ab_cost unit = 1;
    while (unit <= own / 10)
      unit *= 10;
    if (own <= 1 || try_range(t, own, own, 1))
      continue;
    while (unit > 1 && own % unit && !try_range(t, own, own, own / unit * unit) &&
           !try_range(t, own, own, own / unit * unit + unit))
      unit /= 10;
  }
}

/* Leaves that differ only by chance hide a repeat. */
static void level_siblings(tidier *t) {
  for (int v = 1; v < t->record->tree.n && may_go_on(t); v++) {
    ab_pool scratch = {0};
    ab_tree tree = t->record->tree;
    if (tree.parent[v] == tree.parent[v - 1] && tree.size[v] == 1 &&
        tree.weight[v] != tree.weight[v - 1] &&
        ab_edit_set_weight(&scratch, v, tree.weight[v - 1], &tree) == AB_OK)
      try_tree(t, &scratch, tree);
  }
}

/* Whole branches first, since most of what is idle hangs together. */
static void drop_vertices(tidier *t) {
  for (int least = 1 << (ab_floor_log2(t->record->tree.n) & ~1); least >= 0;
       least = least ? least / 4 : -1)
    for (int v = t->record->tree.n - 1; v > 0 && may_go_on(t); v--) {
      ab_pool scratch = {0};
      ab_tree tree = t->record->tree;
      if (tree.size[v] < least || (!least && tree.size[v] == 1))
        continue;
      t->status = ab_edit_remove_range(&scratch, v, v + (least ? tree.size[v] : 1), &tree);
      const bool is_needed = !try_tree(t, &scratch, tree);
      /* What holds for one leaf holds for its twins. */
      for (tree = t->record->tree; is_needed && v > 1 && tree.size[v] == 1 &&
                                   tree.parent[v - 1] == tree.parent[v] &&
                                   tree.weight[v - 1] == tree.weight[v];)
        v--;
    }
}

/* Symmetry shows from the middle. */
static void centre(tidier *t) {
  ab_pool scratch = {0};
  ab_tree tree = t->record->tree;
  if (ab_tree_centroid(&tree) && may_go_on(t)) {
    t->status =
        ab_edit_reroot(&scratch, t->prober->plan->scope.model, ab_tree_centroid(&tree), &tree);
    try_tree(t, &scratch, tree);
  }
}

ab_status ab_tidy(ab_pool *pool, ab_prober *prober, int64_t most_effort, ab_probe *record) {
  enum { NOISE = 50 }; /* how much less a time can be trusted */
  const double loss = AB_TIDYING_LOSS * (prober->plan->by == AB_BY_TIME ? NOISE : 1);
  tidier t = {.pool = pool,
              .prober = prober,
              .most_effort = most_effort,
              .least_score = record->score * (1 - loss),
              .record = record,
              .keeps_rung = true,
              .status = AB_OK};
  void (*const steps[])(tidier *) = {merge_weights,  shrink_weights, drop_vertices,  centre,
                                     level_siblings, merge_weights,  shrink_weights, round_weights};
  for (int i = 0; i < AB_COUNT(steps) && may_go_on(&t); i++)
    steps[i](&t);
  ab_probe smaller = *record;
  t.record = &smaller;
  t.keeps_rung = false;
  double below = 0;
  for (int i = 0; i < ab_rung_index(record->tree.n); i++)
    below = AB_MAX(below, prober->archive->rungs[i].best);
  if (below < t.least_score)
    drop_vertices(&t);
  return t.status;
}
