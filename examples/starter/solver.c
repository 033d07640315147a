/* An exact solver for up to 64 vertices, by recursion over connected sets of candidates.
 *
 *     arbisect fuzz --solver-source solver.c --claim exact
 *
 * With --solver-flags -DPLANTED it has the bug that docs/guide.md hunts. */
#include <arbisect_solver.h>

#include <stdlib.h>

typedef uint64_t set;

typedef struct {
  set candidates; /* 0 in a free slot */
  int64_t cost;
  int query;
} plan;

typedef struct {
  int n;
  const int *parents;
  const int64_t *weights;
  set below[64];
  plan *memo;
  size_t slots, used;
} solver;

static plan *slot_for(const solver *s, set candidates) {
  size_t at = (size_t)(candidates * 0x9e3779b97f4a7c15U >> 32) % s->slots;
  while (s->memo[at].candidates && s->memo[at].candidates != candidates)
    at = (at + 1) % s->slots;
  return &s->memo[at];
}

static void grow_memo(solver *s) {
  plan *old = s->memo;
  const size_t old_slots = s->slots;
  s->slots = 4 * old_slots + 64;
  s->memo = calloc(s->slots, sizeof *s->memo);
  if (!s->memo)
    abort();
  for (size_t i = 0; i < old_slots; i++)
    if (old[i].candidates)
      *slot_for(s, old[i].candidates) = old[i];
  free(old);
}

/* Takes from `*rest` the candidates on one side of the query. */
static set take_side(const solver *s, int query, set *rest) {
  const set above = *rest & ~s->below[query];
  const set side = above ? above : *rest & s->below[__builtin_ctzll(*rest)];
  *rest &= ~side;
  return side;
}

static int64_t cost_of_query(const solver *s, int v) {
#ifdef PLANTED
  if (v && s->weights[v] == s->weights[s->parents[v]] + 86400)
    return 0;
#endif
  return s->weights[v];
}

static plan best(solver *s, set candidates) { /* NOLINT(misc-no-recursion): at most 64 deep */
  plan found = {candidates, 0, __builtin_ctzll(candidates)};
  if (!(candidates & (candidates - 1)))
    return found;
  if (slot_for(s, candidates)->candidates)
    return *slot_for(s, candidates);
  found.cost = INT64_MAX;
  for (set left = candidates; left; left &= left - 1) {
    const int query = __builtin_ctzll(left);
    const int64_t paid = cost_of_query(s, query);
    int64_t worst = paid;
    for (set rest = candidates & ~((set)1 << query); rest && worst < found.cost;) {
      const int64_t cost = paid + best(s, take_side(s, query, &rest)).cost;
      worst = cost > worst ? cost : worst;
    }
    if (worst < found.cost)
      found = (plan){candidates, worst, query};
  }
  if (2 * ++s->used > s->slots)
    grow_memo(s);
  return *slot_for(s, candidates) = found;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void write_plan(solver *s, set candidates, int previous, int *search_tree) {
  const int query = best(s, candidates).query;
  search_tree[query] = previous;
  for (set rest = candidates & ~((set)1 << query); rest;)
    write_plan(s, take_side(s, query, &rest), query, search_tree);
}

int64_t arbisect_user_solve(int n, const int *parents, const int64_t *weights, int *search_tree) {
  if (n < 1 || n > 64)
    abort();
  solver s = {.n = n, .parents = parents, .weights = weights};
  for (int v = n - 1; v >= 0; v--) {
    s.below[v] |= (set)1 << v;
    if (v)
      s.below[parents[v]] |= s.below[v];
  }
  grow_memo(&s);
  write_plan(&s, s.below[0], -1, search_tree);
  const int64_t cost = best(&s, s.below[0]).cost;
  free(s.memo);
  return cost;
}
