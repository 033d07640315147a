/* Rule 1, lemmas: each shows that every first query in a subtree leads to a cost of its bound. */
#include "verify.h"

#include <stdio.h>

/* A subtree, as a list and as marks. */
typedef struct {
  int *vertices;
  int count;
  bool *has;
} span;

typedef struct {
  av_checker *checker;
  const av_tree *tree;
  const av_proof *proof;
  span whole, premise;
  int *round_stripped; /* 0 while a vertex of `whole` is still there */
  av_cost *remainder;  /* the best premise that does not hold the vertex */
  av_cost *around;     /* the weight of its neighbours in `whole` */
} lemma_checker;

static void include(span *s, int v) {
  s->has[v] = true;
  s->vertices[s->count++] = v;
}

static void span_ends(const lemma_checker *c, const av_lemma *lemma, span *s) {
  while (s->count)
    s->has[s->vertices[--s->count]] = false;
  const int *ends = c->proof->numbers.at + lemma->first_end;
  int top = ends[0];
  include(s, top);
  for (int i = 1; i < lemma->end_count; i++) {
    while (ends[i] < top || ends[i] >= top + c->tree->size[top]) {
      top = c->tree->parent[top];
      include(s, top);
    }
    for (int v = ends[i]; !s->has[v]; v = c->tree->parent[v])
      include(s, v);
  }
  av_spend(c->checker, (int64_t)lemma->end_count + s->count + c->whole.count);
}

static bool is_left(const lemma_checker *c, int v, int round) {
  return c->whole.has[v] && (!c->round_stripped[v] || c->round_stripped[v] >= round);
}

/* Takes the leaves off twice, but never off fewer than three vertices. Returns how many are left.
 */
static int strip_leaves(lemma_checker *c, int *degree) {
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

static const char *apply_premises(lemma_checker *c, int index) {
  const av_lemma *lemma = &c->proof->lemmas.at[index];
  for (int p = 0; p < lemma->premise_count; p++) {
    const int earlier = c->proof->numbers.at[lemma->first_premise + p];
    if (earlier < 0 || earlier >= index)
      return "a premise is not an earlier lemma";
    const av_lemma *premise = &c->proof->lemmas.at[earlier];
    span_ends(c, premise, &c->premise);
    for (int i = 0; i < c->premise.count; i++)
      if (!c->whole.has[c->premise.vertices[i]])
        return "a premise reaches outside the lemma's subtree";
    for (int i = 0; i < c->whole.count; i++) {
      const int v = c->whole.vertices[i];
      if (!c->premise.has[v])
        c->remainder[v] = AV_MAX(c->remainder[v], premise->bound);
    }
  }
  return NULL;
}

static void weigh_neighbours(lemma_checker *c) {
  for (int i = 0; i < c->whole.count; i++) {
    const int v = c->whole.vertices[i];
    const int parent = c->tree->parent[v];
    if (v && c->whole.has[parent]) {
      c->around[v] = av_add(c->checker, c->around[v], c->tree->weight[parent]);
      c->around[parent] = av_add(c->checker, c->around[parent], c->tree->weight[v]);
    }
  }
}

/* What is wrong with a lemma, or NULL. */
static const char *find_fault(lemma_checker *c, int index, int *degree) {
  const av_lemma *lemma = &c->proof->lemmas.at[index];
  if (lemma->bound < 0 || lemma->bound >= AV_COST_LIMIT || lemma->end_count < 1)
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
    if (c->tree->weight[v] <= c->around[v] &&
        av_add(c->checker, c->tree->weight[v], c->remainder[v]) < lemma->bound)
      fault = "some first query is not shown to cost that much";
    else if (body == 1 && c->around[v] < lemma->bound)
      fault = "querying all neighbours of its centre costs less";
  }
  return fault;
}

av_cost av_check_lemmas(av_checker *checker, const av_tree *tree, const av_proof *proof) {
  const int n = tree->n;
  lemma_checker c = {.checker = checker,
                     .tree = tree,
                     .proof = proof,
                     .whole = {AV_NEW(checker, int, n), 0, AV_NEW(checker, bool, n)},
                     .premise = {AV_NEW(checker, int, n), 0, AV_NEW(checker, bool, n)},
                     .round_stripped = AV_NEW(checker, int, n),
                     .remainder = AV_NEW(checker, av_cost, n),
                     .around = AV_NEW(checker, av_cost, n)};
  int *degree = AV_NEW(checker, int, n);
  for (int i = 0; i < proof->lemmas.count; i++) {
    const char *fault = find_fault(&c, i, degree);
    char reason[sizeof checker->reason];
    if (!fault)
      continue;
    checker->line = proof->lemmas.at[i].line;
    snprintf(reason, sizeof reason, "lemma %d fails: %s", i + 1, fault);
    av_reject(checker, AV_FALSE, reason);
  }
  return proof->lemmas.count ? proof->lemmas.at[proof->lemmas.count - 1].bound : 0;
}
