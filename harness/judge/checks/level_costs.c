/* What each level of sqrtlog costs, with the oracle as the judge of its parts. */
#include "harness/judge/checks/all.h"
#include "harness/judge/checks/levels.h"
#include "oracle/exact/exact.h"
#include "oracle/ranking.h"

/* A small tree that a level searched, and the order it chose. */
typedef struct {
  ab_tree tree;
  const int *order;
  int top; /* in the whole tree */
  ab_cost cost;
} part;
typedef AB_LIST(part) parts;

static ab_status add_part(ab_pool *pool, parts *list, part made) {
  AB_TRY(ab_replayed_cost(&made.tree, made.order, &made.cost));
  return AB_PUSH(pool, *list, made) ? AB_OK : AB_NO_MEMORY;
}

static ab_status list_solved(const ab_trial *trial, const ab_levels *levels, parts *list) {
  for (int p = 0; p < levels->trace->pieces.count; p++) {
    const ab_piece *piece = &levels->trace->pieces.at[p];
    AB_TRY(add_part(trial->pool, list, (part){piece->solved, piece->order, piece->top, 0}));
  }
  return AB_OK;
}

static ab_status add_path(ab_pool *pool, const ab_levels *levels, const ab_keyed *by_path,
                          int count, parts *list) {
  int *members = AB_NEW(pool, int, count);
  ab_keyed *by_place = AB_NEW(pool, ab_keyed, count);
  if (!members || !by_place)
    return AB_NO_MEMORY;
  for (int i = 0; i < count; i++) {
    members[i] = by_path[i].item;
    by_place[i] = (ab_keyed){levels->place[members[i]], i};
  }
  part path = {.order = members, .top = members[0]};
  AB_TRY(ab_tree_part(pool, &levels->tree, members, count, &path.tree));
  ab_sort_keyed(by_place, count);
  for (int i = 0; i < count; i++)
    members[i] = by_place[i].item;
  return add_part(pool, list, path);
}

static ab_status list_paths(const ab_trial *trial, const ab_levels *levels, parts *list) {
  ab_keyed *by_path = AB_NEW(trial->pool, ab_keyed, levels->tree.n);
  int count = 0;
  if (!by_path)
    return AB_NO_MEMORY;
  for (int v = 0; v < levels->tree.n; v++)
    if (levels->path[v] != AB_NONE)
      by_path[count++] = (ab_keyed){levels->path[v], v};
  ab_sort_keyed(by_path, count);
  for (int first = 0, end = 0; first < count; first = end) {
    while (end < count && by_path[end].key == by_path[first].key)
      end++;
    AB_TRY(add_path(trial->pool, levels, by_path + first, end - first, list));
  }
  return AB_OK;
}

/* Proved and replayed bounds on a part's optimum, until its own order is within `enough`. */
static ab_status bound_part(ab_pool *scratch, const part *p, ab_ratio enough, ab_budget *budget,
                            ab_truth *truth) {
  ab_exact exact;
  ab_error ignored;
  *truth = (ab_truth){.lower = ab_heaviest_star(&p->tree), .upper = p->cost};
  if (ab_within_ratio(p->cost, enough, truth->lower))
    return AB_OK;
  AB_TRY(ab_equal_weight_optimum(&p->tree, &truth->lower));
  if (truth->lower != AB_UNKNOWN) {
    truth->upper = truth->lower;
    return AB_OK;
  }
  AB_TRY(ab_exact_solve(scratch, &p->tree, (ab_exact_goal){.start = p->order}, budget, &exact));
  if (ab_proof_check(&p->tree, &exact.proof, "", &truth->lower, &ignored) == AB_NO_MEMORY)
    return AB_NO_MEMORY;
  return ab_replayed_cost(&p->tree, exact.order, &truth->upper);
}

static ab_status bound_apart(const part *p, ab_ratio enough, ab_budget *budget, ab_truth *truth) {
  ab_pool scratch = {0};
  return ab_pool_finish(&scratch, bound_part(&scratch, p, enough, budget, truth));
}

typedef ab_status part_lister(const ab_trial *trial, const ab_levels *levels, parts *list);

static ab_verdict read_parts(const ab_trial *trial, part_lister *lister, parts *list) {
  ab_levels levels;
  const ab_verdict read = ab_levels_read(trial, &levels);
  *list = (parts){0};
  if (read != AB_PASS)
    return read;
  return lister(trial, &levels, list) != AB_OK ? AB_ERROR : list->count ? AB_PASS : AB_SKIP;
}

static ab_verdict judge_ratios(const ab_trial *trial, part_lister *lister, ab_ratio ratio,
                               const char *what) {
  ab_budget budget = {.work_limit = trial->oracle_work, .interrupt = trial->interrupt};
  parts list = {0};
  ab_verdict verdict =
      trial->response.result.solution.stopped ? AB_SKIP : read_parts(trial, lister, &list);
  for (int i = 0; i < list.count && verdict != AB_ERROR; i++) {
    const part *p = &list.at[i];
    ab_truth truth;
    if (bound_apart(p, ratio, &budget, &truth) != AB_OK)
      return AB_ERROR;
    if (!ab_within_ratio(p->cost, ratio, truth.lower))
      verdict = AB_INCONCLUSIVE;
    if (ab_within_ratio(p->cost, ratio, truth.upper))
      continue;
    ab_trial_expected(trial, "%s, where a strategy costs %s", what,
                      ab_trial_cost(trial, truth.upper).text);
    return ab_trial_observed(trial, "cost %s on the %d vertices from %.40s down",
                             ab_trial_cost(trial, p->cost).text, p->tree.n,
                             trial->instance->name[p->top]);
  }
  return verdict;
}

ab_verdict ab_check_solve_ratio(ab_trial *trial) {
  return judge_ratios(trial, list_solved, ab_one_plus(ab_subject_parameters(trial->subject).eps),
                      "Solve within 1 + eps");
}

ab_verdict ab_check_path_search(ab_trial *trial) {
  return judge_ratios(trial, list_paths, (ab_ratio){1, 1}, "an optimal search of each path");
}

ab_verdict ab_check_contracted_optimum(ab_trial *trial) {
  ab_budget budget = {.work_limit = trial->oracle_work, .interrupt = trial->interrupt};
  parts list;
  ab_verdict verdict = read_parts(trial, list_solved, &list);
  for (int i = 0; i < list.count && verdict != AB_ERROR; i++) {
    ab_truth truth;
    if (list.at[i].cost <= trial->truth.lower)
      continue;
    if (bound_apart(&list.at[i], (ab_ratio){1, 1}, &budget, &truth) != AB_OK)
      return AB_ERROR;
    if (truth.upper > trial->truth.lower)
      verdict = AB_INCONCLUSIVE;
    if (truth.lower <= trial->truth.upper)
      continue;
    ab_trial_expected(trial, "no contraction needs more than the tree, at most %s",
                      ab_trial_cost(trial, trial->truth.upper).text);
    return ab_trial_observed(trial, "the one under %.40s needs %s",
                             trial->instance->name[list.at[i].top],
                             ab_trial_cost(trial, truth.lower).text);
  }
  return verdict;
}

/* A phase is the representatives of a piece, or one path. Each may cost what its own search does,
 * and a separator one more query, to the vertex at which that search ends. */
static ab_status allow_phases(const ab_trial *trial, const ab_levels *levels, ab_cost *allowed) {
  const ab_cost heaviest = ab_tree_max_weight(&levels->tree);
  const int k = ab_recursion_k(levels->tree.n);
  parts solved = {0};
  parts paths = {0};
  AB_TRY(list_solved(trial, levels, &solved));
  AB_TRY(list_paths(trial, levels, &paths));
  for (int i = 0; i < paths.count; i++)
    allowed[paths.at[i].top] = paths.at[i].cost + heaviest;
  for (int v = 0; v < levels->tree.n && solved.count; v++) {
    const part *p = levels->piece[v] == AB_NONE ? NULL : &solved.at[levels->piece[v]];
    if (p)
      allowed[v] = levels->path[v] != AB_NONE
                       ? allowed[levels->path[v]]
                       : p->cost + (levels->tree.size[p->top] > k ? heaviest : 0);
  }
  return AB_OK;
}

/* Phases come in this order, each at most once in a run. */
static int rank_of(const ab_levels *levels, int v) {
  const int piece = levels->piece[v];
  return piece == AB_NONE
             ? INT32_MAX
             : 2 * levels->trace->pieces.at[piece].level + (levels->path[v] != AB_NONE);
}

ab_verdict ab_check_phases(ab_trial *trial) {
  const int n = trial->tree->n;
  ab_levels l;
  ab_replay replay;
  ab_cost cost = 0;
  int *search_tree = AB_NEW(trial->pool, int, n);
  ab_cost *allowed = AB_NEW(trial->pool, ab_cost, n);
  ab_cost *spent = AB_NEW(trial->pool, ab_cost, n);
  const ab_verdict read = search_tree && allowed && spent ? ab_levels_read(trial, &l) : AB_ERROR;
  if (read != AB_PASS)
    return read;
  if (allow_phases(trial, &l, allowed) != AB_OK ||
      ab_order_evaluate(&l.tree, l.trace->unlifted, search_tree, &cost) != AB_OK ||
      ab_replay_search_tree(trial->pool, &l.tree, search_tree, &replay) != AB_OK || replay.fault)
    return AB_ERROR;
  for (int i = 0; i < n; i++) {
    const int v = l.trace->unlifted[i];
    const int before = replay.previous[v];
    if (replay.source[v] == AB_NONE)
      continue;
    const bool goes_on = i && l.piece[before] == l.piece[v] && l.path[before] == l.path[v];
    const bool in_turn = goes_on || !i || rank_of(&l, before) < rank_of(&l, v);
    spent[v] = l.tree.weight[v] + (goes_on ? spent[before] : 0);
    if (in_turn && spent[v] <= allowed[v])
      continue;
    ab_trial_show_run(trial, &replay, v, v);
    ab_trial_expected(trial, "each phase in its turn, and this one at most %s",
                      ab_trial_cost(trial, allowed[v]).text);
    return ab_trial_observed(trial, "%s for %s%s", ab_trial_cost(trial, spent[v]).text,
                             l.path[v] == AB_NONE ? "Solve's queries" : "a path",
                             in_turn ? "" : ", out of turn");
  }
  return AB_PASS;
}
