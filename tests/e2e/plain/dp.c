/* A plain exact solver for up to 64 vertices: a memoised recursion over connected sets.
 *
 *     -DMODEL=0|1|2  vertex queries (the default), edge queries, or weighted treedepth
 *     -DCOST_ONLY    gives the optimum and no strategy
 *     -DPROGRAM      adds a main that reads a table and prints the answer
 *     -DPRUNE        adds a pruning rule that is unsound */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef MODEL
#define MODEL 0
#endif

enum { VERTEX, EDGE, TREEDEPTH };
enum { MOST = 64 };

typedef uint64_t set;

typedef struct {
  set part; /* 0 in a free slot */
  int64_t cost;
  int query; /* an edge goes by its lower vertex; -1 if there is nothing to ask */
} entry;

typedef struct {
  const int64_t *weight;
  set subtree[MOST], children[MOST];
  entry *memo;
  size_t slots, used;
} problem;

static set only(int v) {
  return (set)1 << v;
}

/* Parents come first, so this is also the top of a connected set. */
static int first(set vertices) {
  return __builtin_ctzll(vertices);
}

static entry *find(const problem *p, set part) {
  size_t at = (size_t)(part * 0x9e3779b97f4a7c15U >> 32) & (p->slots - 1);
  while (p->memo[at].part && p->memo[at].part != part)
    at = (at + 1) & (p->slots - 1);
  return &p->memo[at];
}

static void grow(problem *p) {
  entry *old = p->memo;
  const size_t old_slots = p->slots;
  p->slots = old_slots ? 4 * old_slots : 64;
  p->memo = calloc(p->slots, sizeof *p->memo);
  if (!p->memo)
    abort();
  for (size_t i = 0; i < old_slots; i++)
    if (old[i].part)
      *find(p, old[i].part) = old[i];
  free(old);
}

/* Lists what is left of `part` without the queried vertex or edge, and returns how many pieces. */
static int split(const problem *p, set part, int query, set *pieces) {
  int count = 0;
  if (part & ~p->subtree[query])
    pieces[count++] = part & ~p->subtree[query];
  for (set tops = MODEL == EDGE ? only(query) : part & p->children[query]; tops; tops &= tops - 1)
    pieces[count++] = part & p->subtree[first(tops)];
  return count;
}

static set queries_in(const problem *p, set part) {
  const set all = MODEL == EDGE ? part & (part - 1) : part;
#ifdef PRUNE
  /* "The dearest queries can wait, since fewer targets then pay for them." */
  int64_t dearest = 0;
  for (set left = all; left; left &= left - 1)
    if (p->weight[first(left)] > dearest)
      dearest = p->weight[first(left)];
  set cheaper = 0;
  for (set left = all; left; left &= left - 1)
    if (p->weight[first(left)] < dearest)
      cheaper |= only(first(left));
  if (cheaper)
    return cheaper;
#else
  (void)p;
#endif
  return all;
}

static entry best(problem *p, set part) { /* NOLINT(misc-no-recursion): at most 64 deep */
  if (!(part & (part - 1)))
    return (entry){part, MODEL == TREEDEPTH ? p->weight[first(part)] : 0,
                   MODEL == EDGE ? -1 : first(part)};
  entry found = *find(p, part);
  if (found.part)
    return found;
  found = (entry){part, INT64_MAX, -1};
  for (set left = queries_in(p, part); left; left &= left - 1) {
    const int query = first(left);
    set pieces[MOST];
    int64_t worst = 0;
    for (int i = split(p, part, query, pieces); i-- > 0;) {
      const int64_t cost = best(p, pieces[i]).cost;
      worst = cost > worst ? cost : worst;
    }
    if (p->weight[query] + worst < found.cost)
      found = (entry){part, p->weight[query] + worst, query};
  }
  if (2 * ++p->used > p->slots)
    grow(p);
  return *find(p, part) = found;
}

#ifndef COST_ONLY
/* NOLINTNEXTLINE(misc-no-recursion) */
static void trace_back(problem *p, set part, int previous, int *search_tree) {
  const int query = best(p, part).query;
  if (query < 0)
    return;
  search_tree[query] = previous;
  set pieces[MOST];
  for (int i = split(p, part, query, pieces); i-- > 0;)
    trace_back(p, pieces[i], query, search_tree);
}
#endif

int64_t arbisect_user_solve(int n, const int *parents, const int64_t *weights, int *search_tree) {
  if (n < 1 || n > MOST)
    abort();
  problem p = {.weight = weights};
  for (int v = n - 1; v > 0; v--) {
    p.subtree[v] |= only(v);
    p.subtree[parents[v]] |= p.subtree[v];
    p.children[parents[v]] |= only(v);
  }
  p.subtree[0] |= only(0);
  grow(&p);
  const int64_t cost = best(&p, p.subtree[0]).cost;
#ifdef COST_ONLY
  (void)search_tree;
#else
  trace_back(&p, p.subtree[0], -1, search_tree);
#endif
  free(p.memo);
  return cost;
}

#ifdef PROGRAM
int main(void) {
  char names[MOST + 1][256];
  char parent[256];
  int parents[MOST];
  int64_t weights[MOST + 1];
  int search_tree[MOST] = {0};
  int n = 0;
  if (scanf("%*s %*s %*s") == EOF)
    return 2;
  for (; scanf("%255s %255s %" SCNd64, names[n], parent, &weights[n]) == 3; n++) {
    if (n == MOST)
      return 2;
    parents[n] = n - 1;
    while (parents[n] >= 0 && strcmp(names[parents[n]], parent))
      parents[n]--;
    if (n && parents[n] < 0)
      return 2;
  }
  if (!n)
    return 2;

  const int64_t cost = arbisect_user_solve(n, parents, weights, search_tree);
#ifdef COST_ONLY
  printf("%" PRId64 "\n", cost);
#else
  const char *comma = "";
  printf("{\"search_tree\": {");
  for (int v = MODEL == EDGE ? 1 : 0; v < n; v++, comma = ", ")
    if (search_tree[v] < 0)
      printf("%s\"%s\": null", comma, names[v]);
    else
      printf("%s\"%s\": \"%s\"", comma, names[v], names[search_tree[v]]);
  printf("}, \"cost\": %" PRId64 "}\n", cost);
#endif
  return 0;
}
#endif
