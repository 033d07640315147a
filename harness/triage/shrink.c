/* Small passes, repeated until none helps. Each accepted step has fewer vertices, or as many and a
 * plainer model or lighter weights, so the loop ends. */
#include "harness/triage/shrink.h"

#include "core/hash.h"
#include "core/intern.h"
#include "harness/trees/mutate.h"

/* A huge tree counts for many trials, or a stack overflow would always use up the whole time. */
enum { VERTICES_A_TRIAL = 1000 };

typedef struct {
  const ab_shrink_goal *goal;
  ab_pool *pool; /* keeps every accepted tree */
  ab_pool trial; /* holds the tree being tried */
  ab_instance *best;
  ab_outcome *outcome;
  ab_random random;
  ab_intern tried; /* hashes */
  bool is_untidy;  /* the best tree's input */
  int64_t trials;
  int accepted;
  ab_status status;
} shrinker;

static bool may_go_on(const shrinker *s) {
  const ab_shrink_goal *goal = s->goal;
  return s->status == AB_OK && s->trials < goal->max_trials &&
         !(goal->options.interrupt && *goal->options.interrupt) &&
         (!goal->subject->running.allowance ||
          ab_allowance_used(goal->subject->running.allowance) < goal->deadline);
}

/* No step may make a tree lighter than the subject's limit, so it stops there. */
static ab_status instantiate(ab_pool *pool, const ab_subject *subject, const ab_tree *tree,
                             ab_model model, int scale, ab_instance *instance) {
  ab_tree copy;
  AB_TRY(ab_tree_build(pool, tree->n, tree->parent, tree->weight, &copy, NULL));
  for (int v = 0; v < copy.n; v++)
    copy.weight[v] = AB_MAX(copy.weight[v], subject->scope.min_weight);
  if (model == AB_MODEL_EDGE)
    copy.weight[0] = 0;
  return ab_instance_create(pool, &copy, NULL, model, scale, instance);
}

/* The passes come back to the same trees, and all that were tried and not kept have passed. */
static bool is_new(shrinker *s, const ab_tree *tree, ab_model model, int scale) {
  const size_t n = (size_t)tree->n;
  uint64_t hash = (uint64_t)scale * AB_MODEL_COUNT + model;
  hash = ab_hash_bytes(hash, tree->parent, n * sizeof *tree->parent);
  hash = ab_hash_bytes(hash, tree->weight, n * sizeof *tree->weight);
  const int before = ab_intern_count(&s->tried);
  const int place = ab_intern_add(&s->tried, &hash, sizeof hash);
  return place < 0 || place == before;
}

/* A steady failure must not slip into a random one that fails the same check. */
static ab_status judge(const shrinker *s, const ab_instance *instance, ab_outcome *outcome,
                       bool *fails) {
  const ab_shrink_goal *goal = s->goal;
  const bool steady = goal->tries <= 1;
  ab_truth truth;
  ab_error ignored;
  if (ab_judge_truth(instance, &goal->options, &truth, &ignored) != AB_OK)
    return AB_OK;
  for (int i = 0; !*fails && (!i || (i < goal->tries && may_go_on(s))); i++) {
    if (ab_judge(instance, goal->subject, &truth, &goal->options, outcome, &ignored) != AB_OK)
      break;
    if (outcome->verdict != AB_FAILED)
      continue;
    const bool shown = ab_outcome_shows(outcome, goal->check, goal->signature);
    *fails = shown && !(steady && outcome->flaky >> goal->check & 1);
    AB_TRY(goal->meet ? goal->meet(goal->context, instance, outcome) : AB_OK);
    if (!shown && !outcome->flaky)
      break;
  }
  return AB_OK;
}

/* Tries the tidy input first and then, while the failure needs that, a few untidy ones. Of these,
 * those with fewer kinds of disorder come first. `form` receives the one that fails. */
static ab_status judge_inputs(shrinker *s, const ab_instance *instance, ab_shuffle *form,
                              ab_outcome *outcome, bool *fails) {
  enum { SMALL = 8, FOR_A_SMALL_TREE = 24, FOR_A_LARGE_TREE = 6, KINDS = 3 };
  const ab_layout *layout = &s->goal->subject->layout;
  const int untidy = instance->user.n <= SMALL ? FOR_A_SMALL_TREE : FOR_A_LARGE_TREE;
  ab_intern texts = {.keys.pool = &s->trial};
  if (ab_subject_objection(s->goal->subject, instance))
    return AB_OK;
  if (!layout->text)
    return judge(s, instance, outcome, fails);
  for (int i = 0; !*fails && (!i || (s->is_untidy && i <= untidy && may_go_on(s))); i++) {
    const int known = ab_intern_count(&texts);
    ab_instance shown;
    *form = (ab_shuffle){i ? AB_SHUFFLE_ALL : 0, (uint64_t)i};
    if (i && 2 * i <= untidy)
      form->kinds = 1U << (i - 1) * 2 * KINDS / untidy;
    AB_TRY(ab_layout_write(&s->trial, layout, instance, form, &shown));
    if (ab_intern_add(&texts, shown.written.text, strlen(shown.written.text)) == known)
      AB_TRY(judge(s, &shown, outcome, fails));
  }
  return AB_OK;
}

/* `made` is the status of the edit that made the tree. */
static bool try_as(shrinker *s, ab_status made, const ab_tree *tree, ab_model model, int scale) {
  const ab_shrink_goal *goal = s->goal;
  ab_instance instance;
  ab_outcome outcome;
  ab_shuffle form = {0};
  bool fails = false;
  if (goal->subject->layout.text || goal->subject->scope.has_model)
    model = s->best->model;
  const bool counts = made == AB_OK && may_go_on(s) && ab_edit_fits(tree, model);
  s->trials += counts ? 1 + tree->n / VERTICES_A_TRIAL : 0;
  if (counts && is_new(s, tree, model, scale)) {
    made = instantiate(&s->trial, goal->subject, tree, model, scale, &instance);
    if (made == AB_OK)
      made = judge_inputs(s, &instance, &form, &outcome, &fails);
  }
  if (fails && made == AB_OK)
    made = instantiate(s->pool, goal->subject, tree, model, scale, &instance);
  if (fails && made == AB_OK && goal->subject->layout.text)
    made = ab_layout_write(s->pool, &goal->subject->layout, &instance, &form, &instance);
  if (fails && made == AB_OK) {
    s->is_untidy = form.kinds;
    *s->best = instance;
    *s->outcome = outcome;
    s->accepted++;
  }
  if (made != AB_OK)
    s->status = made;
  ab_pool_release(&s->trial);
  return fails;
}

static bool try_tree(shrinker *s, ab_status made, const ab_tree *tree) {
  return try_as(s, made, tree, s->best->model, s->best->scale);
}

static int size_of(const shrinker *s) {
  return s->best->user.n;
}

static void simplify_model(shrinker *s) {
  if (s->best->scale || s->goal->subject->layout.text)
    try_as(s, AB_OK, &s->best->user, s->best->model, 0);
  if (s->best->model != AB_MODEL_VERTEX && !s->goal->subject->layout.text &&
      !s->goal->subject->scope.has_model)
    try_as(s, AB_OK, &s->best->user, AB_MODEL_VERTEX, s->best->scale);
}

/* Many bugs need only two of the weights. That takes a few trials to find out, where shrinking step
 * by step may take more than a slow solver has time for. */
static void try_pairs(shrinker *s) {
  enum { TRIED = 3 };
  ab_cost *weights = AB_COPY(s->pool, ab_cost, s->best->user.weight, size_of(s));
  if (!weights) {
    s->status = AB_NO_MEMORY;
    return;
  }
  const int distinct = ab_sort_unique(weights, size_of(s));
  const int count = AB_MIN(distinct, TRIED);
  weights[count - 1] = weights[distinct - 1];
  for (int pair = 0; pair < count * count && size_of(s) > 2; pair++) {
    const ab_cost chosen[] = {weights[pair / count], weights[pair % count]};
    ab_tree tree;
    try_tree(s, ab_tree_build(&s->trial, 2, (int[]){AB_NONE, 0}, chosen, &tree, NULL), &tree);
  }
}

/* Removes ever shorter ranges of the preorder, down to single vertices. */
static void remove_ranges(shrinker *s) {
  for (int length = size_of(s) - 1; length >= 1; length = length == 1 ? 0 : (length + 1) / 2)
    for (int end = size_of(s); end > 1 && may_go_on(s); end -= length) {
      ab_tree tree = s->best->user;
      try_tree(s, ab_edit_remove_range(&s->trial, AB_MAX(end - length, 1), end, &tree), &tree);
    }
}

static void keep_subtrees(shrinker *s) {
  for (int top = 1; top < size_of(s) && may_go_on(s); top++) {
    ab_tree tree = s->best->user;
    if (tree.size[top] > 1 && try_tree(s, ab_edit_keep_subtree(&s->trial, top, &tree), &tree))
      top = 0;
  }
}

static void drop_subtrees(shrinker *s) {
  for (int top = size_of(s) - 1; top > 0 && may_go_on(s); top--) {
    ab_tree tree = s->best->user;
    if (tree.size[top] > 1)
      try_tree(s, ab_edit_remove_range(&s->trial, top, top + tree.size[top], &tree), &tree);
  }
}

/* Contracts an edge, keeping the lower weight where remove_ranges keeps the upper. */
static void pull_up(shrinker *s) {
  for (int v = size_of(s) - 1; v > 0 && may_go_on(s); v--) {
    ab_tree tree = s->best->user;
    if (tree.weight[v] == tree.weight[tree.parent[v]])
      continue;
    ab_status made = ab_edit_set_weight(&s->trial, tree.parent[v], tree.weight[v], &tree);
    if (made == AB_OK)
      made = ab_edit_contract(&s->trial, v, &tree);
    try_tree(s, made, &tree);
  }
}

/* No single step may lead to a smaller witness that has the same weights in other places. */
static void redraw_smaller(shrinker *s) {
  enum { SMALL = 12, DRAWS = 40 };
  for (int draw = 0; draw < DRAWS && size_of(s) > 2 && size_of(s) <= SMALL && may_go_on(s);
       draw++) {
    const ab_tree *old = &s->best->user;
    const int n = draw % 2 ? old->n - 1 : 2 + ab_random_below(&s->random, old->n - 2);
    int parent[SMALL];
    ab_cost weight[SMALL];
    for (int v = 0; v < n; v++) {
      parent[v] = v ? ab_random_below(&s->random, v) : AB_NONE;
      weight[v] = old->weight[ab_random_below(&s->random, old->n)];
      if (ab_random_one_in(&s->random, 4))
        weight[v] += old->weight[ab_random_below(&s->random, old->n)];
    }
    ab_tree tree;
    try_as(s, ab_tree_build(&s->trial, n, parent, weight, &tree, NULL), &tree,
           draw % 4 < 2 ? AB_MODEL_VERTEX : s->best->model, s->best->scale);
  }
}

/* Nor may a vertex go unless something else changes with it. */
static void remove_and_adjust(shrinker *s) {
  enum { SMALL = 16, DRAWS_PER_VERTEX = 8 };
  for (int draw = 0; size_of(s) > 2 && size_of(s) <= SMALL &&
                     draw < DRAWS_PER_VERTEX * size_of(s) && may_go_on(s);
       draw++) {
    ab_tree tree = s->best->user;
    const ab_mutation_limits limits = {s->best->model, tree.n - 1, ab_tree_max_weight(&tree) + 1,
                                       NULL};
    ab_status made = ab_edit_contract(&s->trial, 1 + draw % (tree.n - 1), &tree);
    if (made == AB_OK)
      made = ab_mutate(&s->trial, &s->random, limits, &tree);
    try_tree(s, made, &tree);
  }
}

typedef enum { BY_RANK, DIVIDE, SUBTRACT } rescaling;

static bool try_rescaling(shrinker *s, rescaling how, ab_cost amount) {
  ab_tree tree = s->best->user;
  const ab_cost *old = tree.weight;
  ab_cost *sorted = AB_COPY(&s->trial, ab_cost, old, tree.n);
  tree.weight = AB_NEW(&s->trial, ab_cost, tree.n);
  if (!sorted || !tree.weight)
    return try_tree(s, AB_NO_MEMORY, &tree);
  const int distinct = ab_sort_unique(sorted, tree.n);
  bool changed = false;
  for (int v = 0; v < tree.n; v++) {
    int rank = 0;
    for (int step = 1 << ab_floor_log2(distinct); step; step /= 2)
      rank += rank + step < distinct && sorted[rank + step] <= old[v] ? step : 0;
    if (how == BY_RANK)
      tree.weight[v] = rank + (sorted[0] > 0);
    else if (how == DIVIDE)
      tree.weight[v] = ab_ceil_div(old[v], amount);
    else
      tree.weight[v] = old[v] - (old[v] >= amount ? amount : 0);
    changed |= tree.weight[v] != old[v];
  }
  return changed && try_tree(s, AB_OK, &tree);
}

/* Some failures need weights that stay close or in proportion, so all of them move together first.
 */
static void lighten_all(shrinker *s) {
  try_rescaling(s, BY_RANK, 0);
  for (ab_cost divisor = 1 << 16; divisor > 1 && may_go_on(s);)
    if (divisor > ab_tree_max_weight(&s->best->user) || !try_rescaling(s, DIVIDE, divisor))
      divisor = divisor > 4 ? divisor / 16 + 1 : 0;
  for (ab_cost amount = ab_tree_max_weight(&s->best->user); amount && may_go_on(s); amount /= 2)
    try_rescaling(s, SUBTRACT, amount - amount / 2);
}

static bool try_weight(shrinker *s, int v, ab_cost weight) {
  ab_tree tree = s->best->user;
  weight = AB_MAX(weight, s->goal->subject->scope.min_weight);
  return weight < tree.weight[v] &&
         try_tree(s, ab_edit_set_weight(&s->trial, v, weight, &tree), &tree);
}

static void lighten_each(shrinker *s) {
  for (int v = 0; v < size_of(s) && may_go_on(s); v++) {
    if (try_weight(s, v, 0) || try_weight(s, v, 1))
      continue;
    /* Where one unit less already passes, a search below is seldom worth its trials. */
    if (s->best->user.weight[v] <= 2 || !try_weight(s, v, s->best->user.weight[v] - 1))
      continue;
    for (ab_cost low = AB_MAX(s->goal->subject->scope.min_weight, 1);
         s->best->user.weight[v] - low > 1 && may_go_on(s);) {
      const ab_cost middle = low + (s->best->user.weight[v] - low) / 2;
      low = try_weight(s, v, middle) ? low : middle;
    }
  }
}

static bool run_passes(shrinker *s, void (*const passes[])(shrinker *), int count) {
  const int before = s->accepted;
  for (int i = 0; i < count; i++)
    passes[i](s);
  return s->accepted > before && may_go_on(s);
}

ab_status ab_shrink(ab_pool *pool, const ab_shrink_goal *goal, ab_instance *instance,
                    ab_outcome *outcome, bool *finished) {
  static void (*const vertex_passes[])(shrinker *) = {simplify_model, remove_ranges, keep_subtrees,
                                                      drop_subtrees, pull_up};
  static void (*const random_passes[])(shrinker *) = {redraw_smaller, remove_and_adjust};
  static void (*const weight_passes[])(shrinker *) = {lighten_all, lighten_each};
  shrinker s = {
      .goal = goal, .pool = pool, .best = instance, .outcome = outcome, .tried.keys.pool = pool};
  *finished = true;
  if (ab_subject_is(goal->subject, AB_STRATEGY_FILE))
    return AB_OK;
  s.is_untidy = ab_untidy_input(goal->subject, instance);
  try_pairs(&s);
  /* The random passes come last: they are the likeliest to use up the budget for nothing. */
  while (run_passes(&s, vertex_passes, AB_COUNT(vertex_passes)) ||
         (size_of(&s) <= 4 && run_passes(&s, random_passes, 1)) ||
         run_passes(&s, weight_passes, AB_COUNT(weight_passes)) ||
         run_passes(&s, random_passes, AB_COUNT(random_passes))) {
  }
  *finished = may_go_on(&s);
  return ab_pool_finish(&s.trial, s.status);
}
