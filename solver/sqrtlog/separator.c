#include "solver/sqrtlog/separator.h"

#include "solver/path/interval.h"
#include "solver/star_reduction.h"

typedef struct {
  int top, level;
} subtree;
typedef AB_LIST(subtree) subtrees;

/* Solve: qptas on a small tree. Its lower bound holds for the whole, since OPT does not grow under
 * taking a subtree or contracting its chains. */
static ab_status solve_small(ab_pool *pool, ab_recursion *r, const ab_tree *tree, int **order) {
  const ab_problem problem = {pool, tree, {.eps = r->problem->parameters.eps}, r->problem->budget};
  ab_solution found = {0};
  problem.budget->progress = NULL; /* a part's cost is not the tree's */
  AB_TRY(ab_solve_qptas(&problem, &found));
  r->solution->stopped |= found.stopped;
  r->solution->lower_bound = AB_MAX(r->solution->lower_bound, found.lower_bound);
  *order = found.order;
  return AB_OK;
}

void ab_separator_chain(const ab_separator *separator, int v, int *first, int *end) {
  const ab_tree *tree = &separator->tree;
  *first = v;
  *end = v + 1;
  if (ab_tree_degree(tree, v) != 2)
    return;
  while (tree->parent[*first] == *first - 1 && ab_tree_degree(tree, *first - 1) == 2)
    --*first;
  while (ab_tree_degree(tree, *end) == 2)
    ++*end;
}

ab_status ab_recursion_list_path(ab_recursion *recursion, const ab_separator *separator, int first,
                                 int end) {
  int *order = recursion->solution->order + recursion->listed;
  ab_cost cost = 0;
  const ab_row row = {separator->tree.weight + first, NULL, end - first};
  AB_TRY(ab_interval_order(row, recursion->problem->budget, order, &cost));
  for (int i = 0; i < end - first; i++)
    order[i] = separator->vertex[first + order[i]];
  recursion->listed += end - first;
  recursion->solution->stopped |= cost == AB_UNKNOWN;
  return AB_OK;
}

static ab_status contract(ab_pool *pool, const ab_tree *whole, const ab_ints *members,
                          ab_separator *s) {
  ab_tree part;
  AB_TRY(ab_tree_part(pool, whole, members->at, members->count, &part));
  AB_TRY(ab_tree_reroot(pool, &part, part.n - 1, &s->tree, &s->vertex));
  s->kept = AB_NEW(pool, int, part.n);
  if (!s->kept)
    return AB_NO_MEMORY;
  int count = 0;
  for (int v = 0; v < part.n; v++)
    s->vertex[v] = members->at[s->vertex[v]];
  for (int first = 0, end = 0; end < part.n; count++) {
    ab_separator_chain(s, end, &first, &end);
    s->kept[count] = first;
    for (int v = first; v < end; v++)
      if (s->tree.weight[v] < s->tree.weight[s->kept[count]])
        s->kept[count] = v;
  }
  return ab_tree_part(pool, &s->tree, s->kept, count, &s->contracted);
}

/* `vertex` and `order` are as in a piece, but may be in scratch memory. */
static ab_status record_piece(ab_recursion *r, ab_piece piece) {
  ab_pool *pool = r->problem->pool;
  const ab_tree given = piece.solved;
  if (!r->problem->parameters.shows_working)
    return AB_OK;
  AB_TRY(ab_tree_build(pool, given.n, given.parent, given.weight, &piece.solved, NULL));
  piece.vertex = AB_COPY(pool, int, piece.vertex, given.n);
  piece.order = AB_COPY(pool, int, piece.order, given.n);
  return !pool->failed && AB_PUSH(pool, r->solution->trace.pieces, piece) ? AB_OK : AB_NO_MEMORY;
}

static ab_status list_subtree(ab_pool *scratch, ab_recursion *r, ab_recursion_rules rules,
                              subtree next, ab_pool *queue_pool, subtrees *queue) {
  const ab_tree *tree = &r->tree;
  const int size = tree->size[next.top];
  const int left_out = rules.largest_left_out(r, size);
  const bool small = left_out >= size;
  ab_ints members = {0};
  if (!AB_RESERVE(scratch, members, 1))
    return AB_NO_MEMORY;
  for (int v = next.top; v < next.top + size;) {
    const bool inside = small || tree->size[v] > left_out;
    if (inside ? !AB_PUSH(scratch, members, v)
               : !AB_PUSH(queue_pool, *queue, (subtree){v, next.level + 1}))
      return AB_NO_MEMORY;
    v += inside ? 1 : tree->size[v];
  }
  ab_separator s = {0};
  if (small) {
    AB_TRY(ab_tree_part(scratch, tree, members.at, size, &s.tree));
    AB_TRY(solve_small(scratch, r, &s.tree, &s.order));
    AB_TRY(record_piece(r, (ab_piece){.top = next.top,
                                      .level = next.level,
                                      .first = r->listed,
                                      .count = size,
                                      .solved = s.tree,
                                      .vertex = members.at,
                                      .order = s.order}));
    for (int i = 0; i < size; i++)
      r->solution->order[r->listed++] = next.top + s.order[i];
    return AB_OK;
  }
  ab_trace *trace = &r->solution->trace;
  AB_TRY(contract(scratch, tree, &members, &s));
  trace->levels = AB_MAX(trace->levels, next.level + 1);
  trace->largest_contraction = AB_MAX(trace->largest_contraction, s.contracted.n);
  AB_TRY(solve_small(scratch, r, &s.contracted, &s.order));
  for (int i = 0; i < s.contracted.n; i++)
    members.at[i] = s.vertex[s.kept[i]];
  AB_TRY(record_piece(r, (ab_piece){.top = next.top,
                                    .level = next.level,
                                    .first = r->listed,
                                    .count = s.tree.n,
                                    .solved = s.contracted,
                                    .vertex = members.at,
                                    .order = s.order}));
  return rules.list_separator(r, &s);
}

/* The pieces below T* are whole subtrees and never meet again, so a queue can stand in for the
 * recursion. */
ab_status ab_recursion_run(const ab_problem *problem, ab_recursion_rules rules,
                           ab_solution *solution) {
  ab_recursion r = {.problem = problem, .solution = solution};
  AB_TRY(ab_reduction_begin(problem, solution, &r.tree));
  int root = 1;
  while (((int64_t)1 << root * root) < r.tree.n)
    root++;
  solution->trace.k = 1 << root;
  ab_pool queue_pool = {0};
  subtrees queue = {0};
  ab_status status = AB_PUSH(&queue_pool, queue, (subtree){0, 0}) ? AB_OK : AB_NO_MEMORY;
  while (queue.count && status == AB_OK) {
    const subtree next = queue.at[--queue.count];
    ab_pool scratch = {0};
    if (r.tree.size[next.top] == 1)
      solution->order[r.listed++] = next.top;
    else
      status =
          ab_pool_finish(&scratch, list_subtree(&scratch, &r, rules, next, &queue_pool, &queue));
  }
  return ab_pool_finish(&queue_pool, status);
}
