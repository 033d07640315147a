/* The proof checker. It links nothing of the search that wrote the proof. */
#include "oracle/proof/rules.h"

/* A subtree, as a list and as marks. */
typedef struct {
  int *vertices;
  int count;
  bool *has;
} span;

typedef struct {
  const ab_tree *tree;
  const ab_proof *proof;
  span whole, premise;
  int *round_stripped; /* 0 while a vertex of `whole` is still there */
  ab_cost *remainder;  /* the best premise that does not hold the vertex */
  ab_cost *around;     /* the weight of its neighbours in `whole` */
} checker;

static void include(span *s, int v) {
  s->has[v] = true;
  s->vertices[s->count++] = v;
}

static void span_ends(const checker *c, const ab_lemma *lemma, span *s) {
  while (s->count)
    s->has[s->vertices[--s->count]] = false;
  const int *ends = c->proof->numbers.at + lemma->first_end;
  int top = ends[0];
  include(s, top);
  for (int i = 1; i < lemma->end_count; i++) {
    while (!ab_tree_within(c->tree, top, ends[i])) {
      top = c->tree->parent[top];
      include(s, top);
    }
    for (int v = ends[i]; !s->has[v]; v = c->tree->parent[v])
      include(s, v);
  }
}

static bool is_left(const checker *c, int v, int round) {
  return c->whole.has[v] && (!c->round_stripped[v] || c->round_stripped[v] >= round);
}

/* Takes the leaves off twice, but never off fewer than three vertices. Returns how many are left.
 */
static int strip_leaves(checker *c, int *degree) {
  int left = c->whole.count;
  for (int round = 1; round <= 2 && left >= 3; round++) {
    for (int i = 0; i < c->whole.count; i++)
      degree[c->whole.vertices[i]] = 0;
    for (int i = 0; i < c->whole.count; i++) {
      const int v = c->whole.vertices[i];
      const int parent = c->tree->parent[v];
      if (v && is_left(c, v, round) && is_left(c, parent, round)) {
        degree[v]++;
        degree[parent]++;
      }
    }
    for (int i = 0; i < c->whole.count; i++)
      if (degree[c->whole.vertices[i]] == 1) {
        c->round_stripped[c->whole.vertices[i]] = round;
        left--;
      }
  }
  return left;
}

static const char *apply_premises(checker *c, int index) {
  const ab_lemma *lemma = &c->proof->lemmas.at[index];
  for (int p = 0; p < lemma->premise_count; p++) {
    const int earlier = c->proof->numbers.at[lemma->first_premise + p];
    if (earlier < 0 || earlier >= index)
      return "a premise is not an earlier lemma";
    const ab_lemma *premise = &c->proof->lemmas.at[earlier];
    span_ends(c, premise, &c->premise);
    for (int i = 0; i < c->premise.count; i++)
      if (!c->whole.has[c->premise.vertices[i]])
        return "a premise reaches outside the lemma's subtree";
    for (int i = 0; i < c->whole.count; i++) {
      const int v = c->whole.vertices[i];
      if (!c->premise.has[v])
        c->remainder[v] = AB_MAX(c->remainder[v], premise->bound);
    }
  }
  return NULL;
}

static void weigh_neighbours(checker *c) {
  for (int i = 0; i < c->whole.count; i++) {
    const int v = c->whole.vertices[i];
    const int parent = c->tree->parent[v];
    if (v && c->whole.has[parent]) {
      c->around[v] += c->tree->weight[parent];
      c->around[parent] += c->tree->weight[v];
    }
  }
}

/* What is wrong with a lemma, or NULL. */
static const char *find_fault(checker *c, int index, int *degree) {
  const ab_lemma *lemma = &c->proof->lemmas.at[index];
  if (lemma->bound < 0 || lemma->bound >= AB_COST_LIMIT || lemma->end_count < 1)
    return "it is malformed";
  for (int i = 0; i < lemma->end_count; i++) {
    const int end = c->proof->numbers.at[lemma->first_end + i];
    if (end < 0 || end >= c->tree->n)
      return "an end is not a vertex";
  }
  span_ends(c, lemma, &c->whole);
  if (c->whole.count < 2)
    return "its subtree is a single vertex";
  for (int i = 0; i < c->whole.count; i++) {
    c->round_stripped[c->whole.vertices[i]] = 0;
    c->remainder[c->whole.vertices[i]] = c->around[c->whole.vertices[i]] = 0;
  }
  weigh_neighbours(c);
  const char *fault = apply_premises(c, index);
  const int body = strip_leaves(c, degree);
  for (int i = 0; i < c->whole.count && !fault; i++) {
    const int v = c->whole.vertices[i];
    if (c->round_stripped[v])
      continue;
    if (c->tree->weight[v] <= c->around[v] && c->tree->weight[v] + c->remainder[v] < lemma->bound)
      fault = "some first query is not shown to cost that much";
    else if (body == 1 && c->around[v] < lemma->bound)
      fault = "querying all neighbours of its centre costs less";
  }
  return fault;
}

static bool is_in_range(const ab_tree *tree, const ab_proof *proof, bool *listed) {
  for (int i = 0; i < proof->numbers.count; i++) {
    const int v = proof->numbers.at[i];
    if (v < 0 || v >= tree->n || listed[v])
      return false;
    listed[v] = true;
  }
  if (proof->rule == AB_BY_HUB)
    return proof->numbers.count > 0 && proof->bound > 0 && proof->bound < AB_COST_LIMIT;
  return proof->numbers.count > 0 && proof->unit >= 1 && proof->horizon >= 0 && proof->bound >= 0 &&
         (proof->rule == AB_BY_SPINE ? proof->horizon <= AB_SPINE_SLOTS
                                     : proof->horizon <= AB_PROFILE_SLOTS && proof->width >= 1 &&
                                           proof->width <= AB_WIDEST_FRONT &&
                                           proof->first_group.count == proof->numbers.count);
}

static ab_status check_by_redoing(const ab_tree *tree, const ab_proof *proof, const char *label,
                                  ab_cost *bound, ab_error *error) {
  ab_pool scratch = {0};
  bool *listed = AB_NEW(&scratch, bool, tree->n);
  if (!listed)
    return AB_NO_MEMORY;
  const char *fault =
      is_in_range(tree, proof, listed) ? NULL : "a vertex repeats, or a number is out of range";
  int slots = 0;
  ab_pool_release(&scratch);
  const ab_status status = fault                      ? AB_OK
                           : proof->rule == AB_BY_HUB ? ab_check_hub(tree, proof, &fault)
                           : proof->rule == AB_BY_SPINE
                               ? ab_measure_spine(tree, proof, &(ab_budget){0}, &slots, &fault)
                               : ab_replay_profiles(tree, proof, &slots, &fault);
  if (status == AB_LIMIT)
    fault = proof->rule == AB_BY_HUB ? "its fronts are too large"
                                     : "its tables would take more than 2 GB";
  else
    AB_TRY(status);
  if (!fault && proof->rule != AB_BY_HUB && (ab_wide)slots * proof->unit < proof->bound)
    fault = "its steps show less than it states";
  if (fault)
    return AB_FAIL(error, AB_BAD_INPUT, "%s: the proof fails: %s", label, fault);
  *bound = proof->bound;
  return AB_OK;
}

ab_status ab_proof_check(const ab_tree *tree, const ab_proof *proof, const char *label,
                         ab_cost *bound, ab_error *error) {
  *bound = 0;
  if (proof->rule != AB_BY_LEMMAS)
    return check_by_redoing(tree, proof, label, bound, error);
  const int n = tree->n;
  ab_pool scratch = {0};
  checker c = {tree,
               proof,
               {AB_NEW(&scratch, int, n), 0, AB_NEW(&scratch, bool, n)},
               {AB_NEW(&scratch, int, n), 0, AB_NEW(&scratch, bool, n)},
               AB_NEW(&scratch, int, n),
               AB_NEW(&scratch, ab_cost, n),
               AB_NEW(&scratch, ab_cost, n)};
  int *degree = AB_NEW(&scratch, int, n);
  if (scratch.failed)
    return ab_pool_finish(&scratch, AB_NO_MEMORY);
  for (int i = 0; i < proof->lemmas.count; i++) {
    const char *fault = find_fault(&c, i, degree);
    if (fault)
      return ab_pool_finish(&scratch, AB_FAIL(error, AB_BAD_INPUT, "%s:%d: lemma %d fails: %s",
                                              label, proof->lemmas.at[i].line, i + 1, fault));
  }
  if (proof->lemmas.count)
    *bound = proof->lemmas.at[proof->lemmas.count - 1].bound;
  return ab_pool_finish(&scratch, AB_OK);
}
