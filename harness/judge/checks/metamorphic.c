/* Checks of an exact subject against itself. They need no oracle, so they work at any size. The
 * changes are drawn from the tree's hash, so a witness always meets the same ones. */
#include "harness/judge/checks/all.h"

#include "harness/trees/edit.h"

typedef struct {
  ab_trial *trial;
  ab_random random;
  ab_tree tree;
  const char **names;
} variant;

static bool begin(ab_trial *trial, variant *v) {
  *v = (variant){.trial = trial, .tree = trial->instance->user};
  v->tree.weight = AB_COPY(trial->pool, ab_cost, v->tree.weight, v->tree.n);
  return v->tree.weight && ab_instance_hash(trial->instance, true, &v->random.state) == AB_OK;
}

/* Runs the subject on the variant, whose cost must be `expected`, or at least that. */
static ab_verdict compare(const variant *v, ab_cost expected, bool at_least, const char *change) {
  const ab_trial *trial = v->trial;
  const ab_instance *original = trial->instance;
  ab_instance instance;
  if (!ab_edit_fits(&v->tree, original->model))
    return AB_SKIP;
  if (ab_instance_create(trial->pool, &v->tree, v->names, original->model, original->scale,
                         &instance) != AB_OK)
    return AB_ERROR;
  if (ab_subject_objection(trial->subject, &instance))
    return AB_SKIP;
  ab_pool scratch = {0};
  ab_trial again = {&scratch, &instance, &instance.tree, trial->subject,
                    .interrupt = trial->interrupt};
  ab_error error;
  if (ab_pool_finish(&scratch, ab_trial_run(&again, &error)) != AB_OK)
    return AB_ERROR;
  /* A timeout is a failure of its own kind, to be reported for a tree that shows it directly. */
  if (again.response.ending == AB_NO_ANSWER || again.response.ending == AB_HANG ||
      again.response.result.solution.stopped)
    return AB_INCONCLUSIVE;
  if (again.cost == expected || (at_least && again.cost > expected))
    return AB_PASS;
  ab_trial_expected(trial, "cost %s%s after %s", at_least ? "at least " : "",
                    ab_trial_cost(trial, expected).text, change);
  if (again.cost == AB_UNKNOWN)
    return ab_trial_observed(trial, "no valid strategy%s%s", again.response.ending ? ": " : "",
                             again.response.complaint.message);
  return ab_trial_observed(trial, "cost %s", ab_trial_cost(trial, again.cost).text);
}

static const char *name_of(const variant *v, int user_vertex) {
  const ab_instance *instance = v->trial->instance;
  return instance->name[ab_instance_vertex(instance, user_vertex)];
}

ab_verdict ab_check_rename(ab_trial *trial) {
  enum { NAME_SIZE = 16 };
  variant v;
  if (!begin(trial, &v) || ab_edit_shuffle(trial->pool, &v.random, &v.tree) != AB_OK)
    return AB_ERROR;
  char *text = AB_NEW(trial->pool, char, (int64_t)v.tree.n *NAME_SIZE);
  v.names = AB_NEW(trial->pool, const char *, v.tree.n);
  if (!text || !v.names)
    return AB_ERROR;
  for (int i = 0; i < v.tree.n; i++, text += NAME_SIZE) {
    ab_format_line(text, NAME_SIZE, "x%d", v.tree.n - i);
    v.names[i] = text;
  }
  return compare(&v, trial->cost, false, "renaming and reordering the vertices");
}

ab_verdict ab_check_reroot(ab_trial *trial) {
  variant v;
  char change[80];
  if (trial->instance->user.n < 2)
    return AB_SKIP;
  if (!begin(trial, &v))
    return AB_ERROR;
  const int root = 1 + ab_random_below(&v.random, v.tree.n - 1);
  if (ab_edit_reroot(trial->pool, trial->instance->model, root, &v.tree) != AB_OK)
    return AB_ERROR;
  ab_format_line(change, sizeof change, "rooting the tree at %.40s", name_of(&v, root));
  return compare(&v, trial->cost, false, change);
}

ab_verdict ab_check_scale(ab_trial *trial) {
  enum { FACTOR = 3 };
  variant v;
  if (!begin(trial, &v))
    return AB_ERROR;
  if (AB_MAX(ab_tree_max_weight(&v.tree), trial->cost) > AB_COST_LIMIT / FACTOR)
    return AB_SKIP;
  for (int i = 0; i < v.tree.n; i++)
    v.tree.weight[i] *= FACTOR;
  return compare(&v, FACTOR * trial->cost, false, "tripling every weight");
}

ab_verdict ab_check_raise(ab_trial *trial) {
  variant v;
  char change[100];
  if (!begin(trial, &v))
    return AB_ERROR;
  const int raised = ab_random_below(&v.random, v.tree.n);
  v.tree.weight[raised] += 1 + v.tree.weight[raised] / 4;
  ab_format_line(change, sizeof change, "raising %.40s to %s", name_of(&v, raised),
                 ab_trial_cost(trial, v.tree.weight[raised]).text);
  return compare(&v, trial->cost, true, change);
}

ab_verdict ab_check_add_leaf(ab_trial *trial) {
  variant v;
  char change[80];
  if (!begin(trial, &v))
    return AB_ERROR;
  const int under = ab_random_below(&v.random, v.tree.n);
  if (ab_edit_add_leaf(trial->pool, under, v.tree.weight[under], &v.tree) != AB_OK)
    return AB_ERROR;
  ab_format_line(change, sizeof change, "hanging a twin leaf on %.40s", name_of(&v, under));
  return compare(&v, trial->cost, true, change);
}
