#include "solver/splitting.h"

#include "solver/approximate.h"
#include "solver/star_reduction.h"

#include <string.h>

/* A part is a range of `members`, in preorder. */
typedef struct {
  int first, count, level;
} part;

typedef struct {
  const ab_tree *tree;
  int *members;
  int *size; /* of each subtree within its part */
  int *spare;
  AB_LIST(part) pending;
} splitter;

static int find_centroid(const ab_part_to_split *p) {
  int best = 0;
  for (int i = 1; i < p->count;)
    if (p->size[p->members[i]] > p->count / 2)
      best = i++;
    else
      i += p->size[p->members[i]];
  return best;
}

static int find_cheapest_per_bit(const ab_tree *tree, const ab_part_to_split *s) {
  const int *members = s->members;
  const int count = s->count;
  int best = 0;
  double best_price = 0;
  for (int i = 0; i < count; i++) {
    const int size = s->size[members[i]];
    int largest = AB_MAX(count - size, 1);
    for (int child = i + 1; child < i + size; child += s->size[members[child]])
      largest = AB_MAX(largest, s->size[members[child]]);
    /* The small addend makes free vertices compete by how well they split. */
    const double price =
        ((double)tree->weight[members[i]] + 1e-9) / ab_rough_log2((double)count / largest);
    if (i == 0 || price < best_price) {
      best = i;
      best_price = price;
    }
  }
  return best;
}

/* Moves the subtree of the chosen vertex to the end of the part, and queues the pieces. */
static bool cut(ab_pool *scratch, splitter *s, part whole, int chosen) {
  int *members = s->members + whole.first;
  const int size = s->size[members[chosen]];
  const int rest = whole.count - size;
  for (int v = members[chosen]; v != members[0];) {
    v = s->tree->parent[v];
    s->size[v] -= size;
  }
  memcpy(s->spare, members + chosen, (size_t)size * sizeof(int));
  memmove(members + chosen, members + chosen + size, (size_t)(rest - chosen) * sizeof(int));
  memcpy(members + rest, s->spare, (size_t)size * sizeof(int));
  if (rest && !AB_PUSH(scratch, s->pending, (part){whole.first, rest, whole.level + 1}))
    return false;
  for (int i = rest + 1; i < whole.count; i += s->size[members[i]])
    if (!AB_PUSH(scratch, s->pending,
                 (part){whole.first + i, s->size[members[i]], whole.level + 1}))
      return false;
  return true;
}

ab_status ab_split(const ab_tree *tree, ab_split_chooser choose, void *context) {
  ab_pool scratch = {0};
  splitter s = {.tree = tree,
                .members = AB_NEW(&scratch, int, tree->n),
                .size = AB_COPY(&scratch, int, tree->size, tree->n),
                .spare = AB_NEW(&scratch, int, tree->n)};
  if (!s.members || !s.size || !s.spare || !AB_PUSH(&scratch, s.pending, (part){0, tree->n, 1}))
    return ab_pool_finish(&scratch, AB_NO_MEMORY);
  for (int v = 0; v < tree->n; v++)
    s.members[v] = v;
  while (s.pending.count) {
    const part next = s.pending.at[--s.pending.count];
    const int chosen = choose(
        context, &(ab_part_to_split){s.members + next.first, next.count, s.size, next.level});
    if (next.count > 1 && chosen != AB_NONE && !cut(&scratch, &s, next, chosen))
      return ab_pool_finish(&scratch, AB_NO_MEMORY);
  }
  return ab_pool_finish(&scratch, AB_OK);
}

typedef struct {
  const ab_tree *tree;
  int greedy_levels;
  int *next, *level;
} lister;

static int choose_by_rule(void *context, const ab_part_to_split *p) {
  lister *l = context;
  const int chosen = p->count > 1 && p->level <= l->greedy_levels
                         ? find_cheapest_per_bit(l->tree, p)
                         : find_centroid(p);
  *l->next++ = p->members[chosen];
  if (l->level)
    l->level[p->members[chosen]] = p->level;
  return chosen;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): both are written through the lister */
ab_status ab_split_order(const ab_tree *tree, ab_split_rule rule, int *order, int *level) {
  /* Cheap vertices can be peeled off one by one; past this depth, halving keeps it near-linear. */
  const int greedy_levels = rule == AB_SPLIT_PER_BIT ? 4 * ab_floor_log2(tree->n) + 16 : 0;
  return ab_split(tree, choose_by_rule, &(lister){tree, greedy_levels, order, level});
}

static ab_status solve_by(ab_split_rule rule, const ab_problem *problem, ab_solution *solution) {
  ab_tree reduced;
  AB_TRY(ab_reduction_begin(problem, solution, &reduced));
  AB_TRY(ab_split_order(&reduced, rule, solution->order, NULL));
  return ab_reduction_lift(problem, solution);
}

ab_status ab_solve_centroid(const ab_problem *problem, ab_solution *solution) {
  return solve_by(AB_SPLIT_CENTROID, problem, solution);
}

ab_status ab_solve_greedy(const ab_problem *problem, ab_solution *solution) {
  return solve_by(AB_SPLIT_PER_BIT, problem, solution);
}
