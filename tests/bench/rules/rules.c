/* Heuristics for the search to be measured on. -DRULE=name picks one. Each asks the candidate with
 * the least score, which it works out from the parts that the query would leave. */
#include <arbisect_solver.h>
#include <math.h>
#include <stdlib.h>

#ifndef RULE
#define RULE bits
#endif

typedef struct {
  double size, weight;
} part;

typedef struct {
  int n, sets;
  const int *parent;
  const int64_t *weight;
  int *set; /* of candidates that each vertex is in, or -1 once it is asked */
  part *below, *largest;
  double *estimate;
  int *search_tree;
} problem;

/* `left` has the greatest size and the greatest weight among the parts. `estimate` is the greatest
 * mean weight times the logarithm of the size. */
typedef double rule(double weight, part all, part left, double estimate);
#define SCORE(name, formula)                                                                       \
  __attribute__((unused)) static double name(double weight, part all, part left,                   \
                                             double estimate) {                                    \
    (void)all, (void)left, (void)estimate;                                                         \
    return (formula);                                                                              \
  }

SCORE(bits, weight / log2(all.size / left.size))

/* These six were written before the search was tuned, and were not run until it had been. */
SCORE(per_vertex, weight / (all.size - left.size))
SCORE(per_weight, (weight + 1) / (all.weight - left.weight + 1) + left.size / all.size)
SCORE(product, weight *left.size)
SCORE(remainder_halved, weight + left.weight / 2)
SCORE(lookahead, weight + estimate)
SCORE(weighted_bits, weight / log2((all.weight + all.size) / (left.weight + left.size)))

static void count_part(const problem *p, int v, part one) {
  p->largest[v] =
      (part){fmax(p->largest[v].size, one.size), fmax(p->largest[v].weight, one.weight)};
#ifdef ESTIMATES
  p->estimate[v] = fmax(p->estimate[v], one.size > 0 ? one.weight / one.size * log2(one.size) : 0);
#endif
}

static int choose(const problem *p, int set, rule *score) {
  part all = {0, 0};
  for (int v = 0; v < p->n; v++)
    if (p->set[v] == set) {
      p->below[v] = (part){1, (double)p->weight[v]};
      p->largest[v] = (part){0, 0};
      p->estimate[v] = 0;
      all = (part){all.size + 1, all.weight + (double)p->weight[v]};
    }
  for (int v = p->n - 1; v > 0; v--)
    if (p->set[v] == set && p->set[p->parent[v]] == set) {
      p->below[p->parent[v]].size += p->below[v].size;
      p->below[p->parent[v]].weight += p->below[v].weight;
      count_part(p, p->parent[v], p->below[v]);
    }
  int chosen = -1;
  double least = 0;
  for (int v = 0; v < p->n; v++) {
    if (p->set[v] != set)
      continue;
    count_part(p, v, (part){all.size - p->below[v].size, all.weight - p->below[v].weight});
    const double own =
        all.size > 1 ? score((double)p->weight[v], all, p->largest[v], p->estimate[v]) : 0;
    if (chosen < 0 || own < least) {
      chosen = v;
      least = own;
    }
  }
  return chosen;
}

typedef int chooser(problem *p, int set);

/* Asks `query`, and goes on by `next` in each part. Returns the cost.
 * NOLINTNEXTLINE(misc-no-recursion): as a user's heuristic would */
static int64_t ask(problem *p, int set, int query, int before, chooser *next) {
  const int first = p->sets;
  int64_t worst = 0;
  p->search_tree[query] = before;
  p->set[query] = -1;
  for (int v = 0; v < p->n; v++)
    if (p->set[v] == set)
      p->set[v] = v && p->set[p->parent[v]] >= first ? p->set[p->parent[v]] : p->sets++;
  const int end = p->sets;
  for (int own = first; own < end; own++) {
    const int64_t cost = ask(p, own, next(p, own), query, next);
    worst = cost > worst ? cost : worst;
  }
  return first < end ? p->weight[query] + worst : 0;
}

#ifdef ROLLOUT
static int plainly(problem *p, int set) {
  return choose(p, set, RULE);
}

/* Tries every first query, and finishes by the rule. */
static int by_rule(problem *p, int set) {
  int chosen = -1;
  int64_t least = 0;
  const int sets = p->sets;
  for (int v = 0; v < p->n; v++) {
    int kept[p->n];
    if (p->set[v] != set)
      continue;
    for (int u = 0; u < p->n; u++)
      kept[u] = p->set[u];
    const int64_t cost = ask(p, set, v, -1, plainly);
    for (int u = 0; u < p->n; u++)
      p->set[u] = kept[u];
    p->sets = sets;
    if (chosen < 0 || cost < least) {
      chosen = v;
      least = cost;
    }
  }
  return chosen;
}
#else
static int by_rule(problem *p, int set) {
  return choose(p, set, RULE);
}
#endif

int64_t arbisect_user_solve(int n, const int *parents, const int64_t *weights, int *search_tree) {
  const size_t count = (size_t)n;
  problem p = {n,
               1,
               parents,
               weights,
               calloc(count, sizeof(int)),
               calloc(count, sizeof(part)),
               calloc(count, sizeof(part)),
               calloc(count, sizeof(double)),
               search_tree};
  int64_t cost = -1;
  if (p.set && p.below && p.largest && p.estimate)
    cost = ask(&p, 0, by_rule(&p, 0), -1, by_rule);
  free(p.set);
  free(p.below);
  free(p.largest);
  free(p.estimate);
  return cost;
}
