/* Spends a strategy's slack on its easy targets. See "The mean" in solver/README.md. */
#include "solver/approximate.h"
#include "solver/mean/rotation.h"
#include "solver/solver.h"
#include "solver/splitting.h"

enum { SHORTLIST = 8, REACH = 12 };

/* On a larger tree the sweeps gain less, and would take a fifth of a quick solver's time. */
enum { SWEEPS = 3, LARGE_TREE = 5000, LARGE_SWEEPS = 1, LARGE_REACH = 6 };

typedef struct {
  ab_rotation r;
  const bool *avoided;
  ab_cost worst;
  ab_cost *left;  /* of the worst case, after each query that has its final place */
  float *entropy; /* k log k */
  int64_t work_limit;
} pass;

static bool may_ask(const pass *p, int v) {
  return !p->avoided || !p->avoided[v];
}

static ab_cost allowance(const pass *p, int top) {
  const int before = p->r.queries[top].before;
  return before == AB_NONE ? p->worst : p->left[before];
}

static int find_top(pass *p, int v) {
  for (; p->r.queries[v].before != AB_NONE && p->left[p->r.queries[v].before] == AB_UNKNOWN;
       p->r.work++)
    v = p->r.queries[v].before;
  return v;
}

typedef struct {
  int place;
  float weight, gain;
} scored_vertex;

/* The members with the least weight for each bit that their reply is expected to give, best first.
 */
static int shortlist(const pass *p, const ab_part_to_split *part, int top, scored_vertex *best,
                     int *top_place) {
  const int *members = part->members;
  int listed = 0;
  for (int i = 0; i < part->count; i++) {
    const int size = part->size[members[i]];
    scored_vertex own = {i, (float)p->r.tree->weight[members[i]] + 1e-3F,
                         p->entropy[part->count] - p->entropy[part->count - size]};
    *top_place = members[i] == top ? i : *top_place;
    if (listed == SHORTLIST &&
        own.weight * best[listed - 1].gain >= best[listed - 1].weight * own.gain)
      continue;
    for (int child = i + 1; child < i + size; child += part->size[members[child]])
      own.gain -= p->entropy[part->size[members[child]]];
    int at = listed;
    while (at && own.weight * best[at - 1].gain < best[at - 1].weight * own.gain)
      at--;
    if (at == SHORTLIST || !may_ask(p, members[i]))
      continue;
    listed += listed < SHORTLIST;
    for (int j = listed - 1; j > at; j--)
      best[j] = best[j - 1];
    best[at] = own;
  }
  return listed;
}

/* Takes the first of the shortlist after which the old order still fits. */
static int choose(void *context, const ab_part_to_split *part) {
  pass *p = context;
  if (part->count < 2 || p->r.work > p->work_limit)
    return AB_NONE;
  const int top = find_top(p, part->members[0]);
  const ab_cost allowed = allowance(p, top);
  scored_vertex best[SHORTLIST];
  int chosen = 0;
  const int listed = shortlist(p, part, top, best, &chosen);
  p->r.work += part->count;
  for (int i = 0; i < listed && best[i].place != chosen; i++) {
    const int v = part->members[best[i].place];
    double change = 0;
    if (ab_rotation_try(&p->r, v, top, &change) <= allowed) {
      ab_rotation_lift(&p->r, v, top);
      chosen = best[i].place;
      break;
    }
  }
  p->left[part->members[chosen]] = allowed - p->r.tree->weight[part->members[chosen]];
  return chosen;
}

/* Of the queries that come soon after `top`, moves ahead the one that saves most. */
static int improve(pass *p, int top) {
  enum { FEW = 4 }; /* among more targets, one that is never queried seldom is a good first query */
  const ab_tree *tree = p->r.tree;
  const ab_cost allowed = allowance(p, top);
  int near[REACH] = {top};
  const int reach = tree->n > LARGE_TREE ? LARGE_REACH : REACH;
  int best = top;
  double least = 0;
  for (int i = 0, count = 1; i < count; i++) {
    double change = 0;
    for (int slot = tree->first_neighbour[near[i]];
         slot < tree->first_neighbour[near[i] + 1] && count < reach; slot++)
      if (p->r.next[slot] != AB_NONE && may_ask(p, p->r.next[slot]) &&
          (p->r.queries[p->r.next[slot]].followers || p->r.queries[top].targets <= FEW))
        near[count++] = p->r.next[slot];
    if (i && ab_rotation_try(&p->r, near[i], top, &change) <= allowed && change < least)
      least = change, best = near[i];
  }
  if (best != top)
    ab_rotation_lift(&p->r, best, top);
  return best;
}

/* Top down, so the heights below each query are still true when its turn comes. */
static void polish(pass *p, int *stack) {
  const ab_tree *tree = p->r.tree;
  int count = 0;
  stack[count++] = p->r.first;
  while (count && p->r.work <= p->work_limit) {
    const int top = stack[--count];
    const ab_cost allowed = allowance(p, top);
    const int v = improve(p, top);
    p->left[v] = allowed - tree->weight[v];
    for (int slot = tree->first_neighbour[v]; slot < tree->first_neighbour[v + 1]; slot++)
      if (p->r.next[slot] != AB_NONE && p->r.queries[p->r.next[slot]].followers)
        stack[count++] = p->r.next[slot];
  }
}

static void keep_if_lower(pass *p, int *listed, int *order, ab_wide *least) {
  const ab_wide total = ab_rotation_list(&p->r, listed);
  if (total < *least)
    memcpy(order, listed, (size_t)p->r.tree->n * sizeof *order);
  *least = AB_MIN(*least, total);
}

static ab_status lower(ab_pool *scratch, const ab_tree *tree, pass *p, int stride, int *order) {
  int *listed = AB_NEW(scratch, int, tree->n);
  p->left = AB_NEW(scratch, ab_cost, tree->n);
  p->entropy = AB_NEW(scratch, float, tree->n + 1);
  AB_TRY(ab_rotation_begin(scratch, tree, order, stride, &p->r));
  ab_wide least = p->r.first_total;
  const int64_t share = 16LL * tree->n * (ab_floor_log2(tree->n) + 1) + 1000000;
  p->worst = p->r.queries[p->r.first].height;
  for (int v = 0; v < tree->n; v++) {
    p->left[v] = AB_UNKNOWN;
    p->entropy[v + 1] = (float)((v + 1) * ab_rough_log2(v + 1));
  }
  p->work_limit = share;
  AB_TRY(ab_split(tree, choose, p));
  keep_if_lower(p, listed, order, &least);
  for (int sweep = 0; sweep < (tree->n > LARGE_TREE ? LARGE_SWEEPS : SWEEPS); sweep++) {
    p->work_limit = p->r.work + share;
    polish(p, listed);
    keep_if_lower(p, listed, order, &least);
  }
  return AB_OK;
}

ab_status ab_lower_mean(const ab_tree *tree, const bool *avoided, int stride, int *order) {
  ab_pool scratch = {0};
  return ab_pool_finish(&scratch,
                        lower(&scratch, tree, &(pass){.avoided = avoided}, stride, order));
}
