#include "library/private.h"

#include "formats/strategy_file.h"
#include "harness/subjects/terms.h"

#include <string.h>

struct arbisect_strategy {
  ab_pool pool;
  const arbisect_tree *tree;
  ab_cost cost, lower_bound;
  const char *json;
  int first;
  int *next_below, *next_above; /* by the edge that a reply names */
  int *search_tree;             /* in the caller's numbers and terms */
  bool *queried;
};

static void number_for_caller(const int *search_tree, arbisect_strategy *s) {
  const arbisect_tree *tree = s->tree;
  const int edges = tree->instance.model == AB_MODEL_EDGE;
  const int stride = ab_instance_vertex(&tree->instance, 1);
  for (int v = 0; v < tree->instance.user.n; v++) {
    const int before = v >= edges ? search_tree[stride * v - edges] : AB_NONE;
    s->search_tree[tree->outer[v]] =
        before == AB_NONE ? AB_NONE : tree->outer[(before + edges) / stride];
  }
}

static void index_steps(const ab_tree *tree, const int *search_tree, arbisect_strategy *s) {
  for (int v = 0; v < tree->n; v++)
    s->next_below[v] = s->next_above[v] = AB_NONE;
  for (int v = 0; v < tree->n; v++) {
    const int query = search_tree[v];
    if (query == AB_NONE) {
      s->first = v;
      continue;
    }
    s->queried[query] = true;
    if (ab_tree_within(tree, query, v))
      s->next_below[ab_tree_toward(tree, query, v)] = v;
    else
      s->next_above[query] = v;
  }
}

static ab_status solve(ab_pool *scratch, const ab_subject_flags *flags, double time_limit,
                       ab_stopper *stop, arbisect_strategy *s, ab_error *cause) {
  const ab_instance *instance = &s->tree->instance;
  ab_subjects subjects;
  ab_result result;
  ab_budget budget = ab_stoppable_budget(stop);
  budget.deadline = time_limit > 0 ? ab_now() + time_limit : 0;
  if (!(time_limit >= 0))
    return AB_FAIL(cause, AB_BAD_INPUT, "the time limit is negative or not a number");
  AB_TRY(ab_subjects_from_flags(scratch, flags, &subjects, cause));
  const ab_request request = {subjects.at[0].algorithm, subjects.at[0].parameters, false};
  AB_TRY(ab_algorithm_run(scratch, instance, request, &budget, &result, cause));
  ab_text json = {.pool = &s->pool};
  s->next_below = AB_NEW(&s->pool, int, instance->tree.n);
  s->next_above = AB_NEW(&s->pool, int, instance->tree.n);
  s->queried = AB_NEW(&s->pool, bool, instance->tree.n);
  s->search_tree = AB_NEW(&s->pool, int, instance->user.n);
  AB_TRY(ab_answer_json(instance, request.algorithm->name, &result.strategy,
                        result.solution.stopped, "", &json));
  s->json = json.bytes;
  s->cost = result.strategy.cost;
  s->lower_bound = result.strategy.lower_bound;
  number_for_caller(result.strategy.search_tree, s);
  index_steps(&instance->tree, result.strategy.search_tree, s);
  return AB_OK;
}

arbisect_status arbisect_solve(const arbisect_tree *tree, const char *algorithm, const char *eps,
                               double time_limit, arbisect_strategy **strategy,
                               arbisect_error *error) {
  return arbisect_solve_until(tree, algorithm, eps, time_limit, NULL, NULL, strategy, error);
}

arbisect_status arbisect_solve_until(const arbisect_tree *tree, const char *algorithm,
                                     const char *eps, double time_limit,
                                     arbisect_should_stop *should_stop, void *context,
                                     arbisect_strategy **strategy, arbisect_error *error) {
  ab_stopper stop = {.should_stop = should_stop, .context = context};
  const ab_subject_flags flags = {.algo = algorithm ? algorithm : "auto", .eps = eps};
  arbisect_strategy draft = {.tree = tree};
  ab_pool scratch = {0};
  ab_error cause = {""};
  *strategy = AB_NEW(&draft.pool, arbisect_strategy, 1);
  const ab_status status = !tree ? AB_FAIL(&cause, AB_BAD_INPUT, "the tree is NULL")
                           : !*strategy
                               ? AB_NO_MEMORY
                               : solve(&scratch, &flags, time_limit, &stop, &draft, &cause);
  if (status == AB_OK) {
    **strategy = draft;
  } else {
    *strategy = NULL;
    ab_pool_release(&draft.pool);
  }
  return ab_public_status(ab_pool_finish(&scratch, status), &cause, error);
}

void arbisect_strategy_free(arbisect_strategy *strategy) {
  ab_pool pool = strategy ? strategy->pool : (ab_pool){0};
  ab_pool_release(&pool);
}

int64_t arbisect_strategy_cost(const arbisect_strategy *strategy) {
  return strategy->cost;
}

int64_t arbisect_strategy_lower_bound(const arbisect_strategy *strategy) {
  return strategy->lower_bound;
}

const char *arbisect_strategy_json(const arbisect_strategy *strategy) {
  return strategy->json;
}

const int *arbisect_strategy_search_tree(const arbisect_strategy *strategy) {
  return strategy->search_tree;
}

arbisect_step arbisect_strategy_next(const arbisect_strategy *strategy, int query, int toward) {
  const arbisect_tree *tree = strategy->tree;
  const ab_instance *instance = &tree->instance;
  const int edges = instance->model == AB_MODEL_EDGE;
  const arbisect_step impossible = {-1, false};
  int next = strategy->first;
  if (query != -1) {
    if (!arbisect_tree_name(tree, query) || !arbisect_tree_name(tree, toward))
      return impossible;
    const int asked = ab_instance_vertex(instance, tree->inner[query]) - edges;
    const int side = ab_instance_vertex(instance, tree->inner[toward]);
    if (asked < 0 || !strategy->queried[asked])
      return impossible;
    if (asked == side)
      return (arbisect_step){query, true};
    next = ab_tree_within(&instance->tree, asked, side)
               ? strategy->next_below[ab_tree_toward(&instance->tree, asked, side)]
               : strategy->next_above[asked];
  }
  if (next == AB_NONE)
    return impossible;
  return (arbisect_step){tree->outer[(next + edges) / ab_instance_vertex(instance, 1)],
                         !strategy->queried[next]};
}
