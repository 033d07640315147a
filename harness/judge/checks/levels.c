/* The shape of each level of sqrtlog: the separator and its contraction. */
#include "harness/judge/checks/levels.h"

#include "harness/judge/checks/all.h"

static bool is_well_formed(const ab_piece *piece, int n) {
  if (piece->top < 0 || piece->top >= n || piece->first < 0 || piece->count < piece->solved.n ||
      piece->count > n - piece->first)
    return false;
  for (int i = 0; i < piece->solved.n; i++)
    if (piece->vertex[i] < 0 || piece->vertex[i] >= n || piece->order[i] < 0 ||
        piece->order[i] >= piece->solved.n)
      return false;
  return true;
}

ab_verdict ab_levels_read(const ab_trial *trial, ab_levels *levels) {
  const ab_trace *trace = ab_trial_trace(trial);
  const int n = trial->tree->n;
  *levels = (ab_levels){.trace = trace,
                        .tree = ab_trial_reduced(trial),
                        .piece = AB_NEW(trial->pool, int, n),
                        .place = AB_NEW(trial->pool, int, n),
                        .path = AB_NEW(trial->pool, int, n)};
  if (!levels->piece || !levels->place || !levels->path)
    return AB_ERROR;
  for (int i = 0; i < n; i++) {
    levels->place[trace->unlifted[i]] = i;
    levels->piece[i] = AB_NONE;
    levels->path[i] = i;
  }
  for (int p = 0; p < trace->pieces.count; p++) {
    const ab_piece *piece = &trace->pieces.at[p];
    if (!is_well_formed(piece, n))
      return AB_SKIP;
    for (int i = 0; i < piece->count; i++)
      levels->piece[trace->unlifted[piece->first + i]] = p;
    for (int i = 0; i < piece->solved.n; i++)
      levels->path[piece->vertex[i]] = AB_NONE;
  }
  for (int v = 0; v < n; v++) {
    const int parent = trial->tree->parent[v];
    if (levels->piece[v] == AB_NONE)
      levels->path[v] = AB_NONE;
    else if (v && levels->path[v] != AB_NONE && levels->path[parent] != AB_NONE &&
             levels->piece[v] == levels->piece[parent])
      levels->path[v] = levels->path[parent];
  }
  return AB_PASS;
}

static ab_verdict fail_at(const ab_trial *trial, const char *rule, int v) {
  ab_trial_expected(trial, "%s", rule);
  return ab_trial_observed(trial, "not so at %.40s, whose subtree has %d vertices",
                           trial->instance->name[v], trial->tree->size[v]);
}

/* Whether v stands where the definition puts it, given where its parent does. */
static const char *separator_fault(const ab_levels *l, int k, int v) {
  const ab_tree *tree = &l->tree;
  const int above = v ? l->piece[tree->parent[v]] : AB_NONE;
  const ab_piece *outer = above == AB_NONE ? NULL : &l->trace->pieces.at[above];
  const int whole = outer ? tree->size[outer->top] : 0;
  if (outer && (whole <= k || (int64_t)k * tree->size[v] > whole))
    return l->piece[v] == above ? NULL
                                : "T* holds each vertex with over 1/k of the subtree below it";
  if (outer && l->piece[v] == above)
    return "T* holds no vertex with at most 1/k of the subtree below it";
  if (outer && l->place[v] < outer->first + outer->count)
    return "what T* leaves comes after all of T*";
  if (l->piece[v] == AB_NONE || !l->trace->pieces.at)
    return tree->size[v] == 1 ? NULL : "each subtree that T* leaves is searched in its turn";
  const ab_piece *own = &l->trace->pieces.at[l->piece[v]];
  return own->top == v && own->level == (outer ? outer->level + 1 : 0)
             ? NULL
             : "each subtree that T* leaves is one piece of the next level";
}

ab_verdict ab_check_separator(ab_trial *trial) {
  ab_levels levels;
  const int k = ab_recursion_k(trial->tree->n);
  const ab_verdict read = ab_levels_read(trial, &levels);
  if (read != AB_PASS)
    return read == AB_SKIP ? fail_at(trial, "pieces that lie within the tree", 0) : read;
  for (int v = 0; v < levels.tree.n; v++) {
    const char *fault = separator_fault(&levels, k, v);
    if (fault)
      return fail_at(trial, fault, v);
  }
  return AB_PASS;
}

/* The chains of every T*. A vertex that is in none is a chain of its own. */
typedef struct {
  ab_levels levels;
  int k;
  int *top;          /* of each vertex's chain */
  ab_cost *lightest; /* by top */
  int *kept;         /* by top: how many of its vertices Solve was given */
} chains;

static bool is_link(const chains *c, int v) {
  const int *piece = c->levels.piece;
  if (piece[v] == AB_NONE || c->levels.tree.size[c->levels.trace->pieces.at[piece[v]].top] <= c->k)
    return false;
  int degree = 0;
  AB_EACH_NEIGHBOUR (&c->levels.tree, v, u)
    degree += piece[u] == piece[v];
  return degree == 2;
}

static void find_chains(chains *c, bool *link) {
  const ab_tree *tree = &c->levels.tree;
  for (int v = 0; v < tree->n; v++) {
    const int parent = tree->parent[v];
    link[v] = is_link(c, v);
    const bool joins =
        v && link[v] && link[parent] && c->levels.piece[v] == c->levels.piece[parent];
    const int top = c->top[v] = joins ? c->top[parent] : v;
    c->lightest[top] = joins ? AB_MIN(c->lightest[top], tree->weight[v]) : tree->weight[v];
  }
}

static bool hangs_from(const chains *c, int v, int u) {
  return c->top[v] && c->top[c->levels.tree.parent[c->top[v]]] == c->top[u];
}

static const char *representative_fault(chains *c, int p, int i) {
  const ab_piece *piece = &c->levels.trace->pieces.at[p];
  const int v = piece->vertex[i];
  const int above = i ? piece->vertex[piece->solved.parent[i]] : v;
  if (c->levels.piece[v] != p || c->kept[c->top[v]]++)
    return "one representative for each chain of T*";
  if (c->levels.tree.weight[v] != c->lightest[c->top[v]])
    return "a chain is contracted to its lightest vertex";
  if (piece->solved.weight[i] != c->levels.tree.weight[v])
    return "a representative keeps its weight";
  if (i && !hangs_from(c, v, above) && !hangs_from(c, above, v))
    return "the contraction joins what T* joins";
  return c->levels.trace->unlifted[piece->first + i] == piece->vertex[piece->order[i]]
             ? NULL
             : "the representatives come first, in Solve's order";
}

ab_verdict ab_check_contraction(ab_trial *trial) {
  const int n = trial->tree->n;
  chains c = {.k = ab_recursion_k(n),
              .top = AB_NEW(trial->pool, int, n),
              .lightest = AB_NEW(trial->pool, ab_cost, n),
              .kept = AB_NEW(trial->pool, int, n)};
  bool *link = AB_NEW(trial->pool, bool, n);
  const ab_verdict read =
      c.top && c.lightest && c.kept && link ? ab_levels_read(trial, &c.levels) : AB_ERROR;
  if (read != AB_PASS)
    return read;
  find_chains(&c, link);
  for (int p = 0; p < c.levels.trace->pieces.count; p++)
    for (int i = 0; i < c.levels.trace->pieces.at[p].solved.n; i++) {
      const char *fault = representative_fault(&c, p, i);
      if (fault)
        return fail_at(trial, fault, c.levels.trace->pieces.at[p].vertex[i]);
    }
  for (int v = 0; v < n; v++)
    if (c.levels.piece[v] != AB_NONE && !c.kept[c.top[v]])
      return fail_at(trial, "one representative for each chain of T*", v);
  return c.levels.trace->pieces.count ? AB_PASS : AB_SKIP;
}
