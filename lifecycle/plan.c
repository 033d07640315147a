#include "lifecycle/plan.h"

#include "harness/subjects/recipe.h"

typedef struct {
  ab_pool *pool;
  ab_programs *programs;
  const ab_restatement *restatement;
  ab_retest_plan *plan;
  int stand_in_passes; /* 0 without a stand-in */
} planner;

static ab_occurrences own_occurrences(const ab_occurrences *all, const char *failure) {
  int first = 0;
  for (int end = all->count; first < end;) {
    const int middle = first + (end - first) / 2;
    if (strcmp(all->at[middle].failure, failure) < 0)
      first = middle + 1;
    else
      end = middle;
  }
  ab_occurrences own = {all->at ? all->at + first : NULL, 0, 0};
  while (first + own.count < all->count && !strcmp(own.at[own.count].failure, failure))
    own.count++;
  return own;
}

/* The tree whose rate is known comes first, or else the witness, since that is the one to repeat.
 * An occurrence whose tree is no longer stored goes with it. */
static void put_in_order(const ab_retest_plan *plan, ab_stored_trees *trees, int64_t *keys) {
  int64_t first = plan->failure->witness.key;
  for (int i = 0; i < plan->occurrences.count; i++)
    if (plan->occurrences.at[i].state == AB_IS_FLAKY && plan->occurrences.at[i].is_measured)
      first = plan->occurrences.at[i].key;
  for (int i = trees->count - 1; i > 0; i--)
    if (trees->at[i].key == first) {
      const ab_stored_tree swapped = trees->at[i - 1];
      trees->at[i - 1] = trees->at[i];
      trees->at[i] = swapped;
    }
  for (int i = 0; i < plan->occurrences.count; i++) {
    keys[i] = trees->at[0].key;
    for (int tree = 0; tree < trees->count; tree++)
      keys[i] = trees->at[tree].key == plan->occurrences.at[i].key ? trees->at[tree].key : keys[i];
  }
}

static ab_tree_evidence weigh_occurrences(const planner *p, ab_planned_tree *tree) {
  ab_tree_evidence evidence = {.state = AB_IS_FIXED};
  for (int i = 0; i < p->plan->occurrences.count; i++) {
    const ab_occurrence *occurrence = &p->plan->occurrences.at[i];
    if (p->plan->keys[i] != tree->stored.key)
      continue;
    if (occurrence->state >= evidence.state)
      tree->withdrawn_under = occurrence->withdrawn_under;
    evidence.state = AB_MAX(evidence.state, occurrence->state);
    evidence.passes_left = AB_MAX(
        evidence.passes_left, p->stand_in_passes ? occurrence->passes : occurrence->passes_left);
  }
  /* A stand-in starts from nothing. */
  if (p->stand_in_passes) {
    evidence.state = AB_MAX(evidence.state, AB_IS_OPEN);
    evidence.passes_left = AB_MAX(evidence.passes_left, p->stand_in_passes);
  }
  return evidence;
}

static bool runs_alike(const ab_subject *one, const ab_subject *other) {
  if (!one->form || !other->form)
    return one->form == other->form;
  return !strcmp(one->directory ? one->directory : "", other->directory ? other->directory : "") &&
         ab_same_terms(one, other);
}

static ab_status add_to_group(const planner *p, ab_tree_role role, const ab_subject *subject,
                              ab_planned_tree tree, ab_tree_evidence evidence) {
  ab_retest_plan *plan = p->plan;
  int index = 0;
  while (index < plan->groups.count && (plan->groups.at[index].evidence.role != role ||
                                        !runs_alike(&plan->groups.at[index].subject, subject)))
    index++;
  if (index == plan->groups.count) {
    ab_tree_group group = {.evidence.role = role};
    ab_text recipe = {.pool = p->pool};
    ab_error ignored;
    if (subject->form) {
      ab_recipe_write(subject, &recipe);
      AB_TRY(ab_recipe_read(p->pool, ab_text_string(&recipe), &group.subject, &ignored));
    }
    if (!AB_PUSH(p->pool, plan->groups, group))
      return AB_NO_MEMORY;
  }
  ab_tree_group *group = &plan->groups.at[index];
  return AB_PUSH(p->pool, group->trees, tree) && AB_PUSH(p->pool, group->evidence.trees, evidence)
             ? AB_OK
             : AB_NO_MEMORY;
}

static ab_status leave_out(const planner *p, ab_state state, const char *trouble) {
  ab_retest_plan *plan = p->plan;
  plan->left_out = AB_MAX(plan->left_out, state);
  if (trouble && !plan->trouble && !p->restatement->subjects)
    plan->trouble = ab_pool_string(p->pool, trouble, strlen(trouble));
  return p->pool->failed ? AB_NO_MEMORY : AB_OK;
}

static ab_status plan_for_suite(const planner *p, const ab_restated *r, ab_planned_tree tree,
                                ab_tree_evidence evidence) {
  const bool can_fix = r->is_same_solver && r->has_same_terms && r->applies;
  if (r->is_same_solver && !can_fix && evidence.state >= AB_IS_OPEN)
    p->plan->is_open_under_other_terms |= ab_add_differences(p->pool, r, &p->plan->withdrawal);
  if (!r->applies)
    return leave_out(p, evidence.state, NULL);
  return add_to_group(p, can_fix ? AB_CAN_FIX : AB_SAYS_NOTHING, &r->witness.subject, tree,
                      evidence);
}

static ab_status plan_tree(ab_pool *scratch, const planner *p, const ab_stored_tree *stored) {
  ab_planned_tree tree = {*stored, "", NULL};
  ab_tree_evidence evidence = weigh_occurrences(p, &tree);
  ab_restated r;
  ab_error reason = {"its recipe cannot be read"};
  if (!stored->tree[0])
    return p->restatement->subjects ? leave_out(p, evidence.state, NULL)
                                    : add_to_group(p, AB_CAN_FIX, &(ab_subject){0}, tree, evidence);
  if (ab_restate(scratch, p->programs, p->restatement, p->plan->failure, stored,
                 tree.withdrawn_under, &r, &reason) != AB_OK)
    return leave_out(p, evidence.state, reason.message);
  if (!r.is_taken)
    return leave_out(p, evidence.state, NULL);
  if (p->restatement->subjects)
    return plan_for_suite(p, &r, tree, evidence);
  if (p->stand_in_passes)
    return r.applies ? add_to_group(p, AB_CAN_FIX, &r.witness.subject, tree, evidence) : AB_OK;
  if (!r.is_same_solver) {
    ab_error_set(&reason,
                 "the solver in %s is another than the one that is still in %s; naming it as a "
                 "solver tries it in that one's place",
                 r.witness.subject.directory, r.stored.directory);
    return leave_out(p, evidence.state, reason.message);
  }
  if (r.has_same_terms && r.applies)
    return add_to_group(p, AB_CAN_FIX, &r.witness.subject, tree, evidence);
  ab_text recipe = {.pool = p->pool};
  ab_recipe_write(&r.witness.subject, &recipe);
  tree.recipe = recipe.bytes;
  evidence.result = r.applies ? AB_TREE_UNTRIED : AB_TREE_EXCLUDED;
  return add_to_group(p, AB_CAN_WITHDRAW, &r.witness.subject, tree, evidence);
}

ab_status ab_plan_retest(ab_pool *pool, ab_db *db, ab_programs *programs,
                         const ab_restatement *restatement, const ab_failure *failure,
                         const ab_occurrences *all, ab_retest_plan *plan) {
  planner p = {.pool = pool,
               .programs = programs,
               .restatement = restatement,
               .plan = plan,
               .stand_in_passes = 0};
  ab_stored_trees trees;
  *plan = (ab_retest_plan){.failure = failure, .occurrences = own_occurrences(all, failure->id)};
  if (ab_flags_subject_count(&restatement->given)) {
    ab_program_record record;
    AB_TRY(ab_query_program(db, &(ab_observer){.failure = failure->id}, &record));
    p.stand_in_passes = record.usual_passes;
  }
  AB_TRY(ab_query_trees(pool, db, failure->id, &trees));
  if (!(plan->keys = AB_NEW(pool, int64_t, plan->occurrences.count)) || !trees.count)
    return AB_NO_MEMORY;
  put_in_order(plan, &trees, plan->keys);
  plan->tree_count = trees.count;
  for (int i = 0; i < trees.count; i++) {
    ab_pool scratch = {0};
    AB_TRY(ab_pool_finish(&scratch, plan_tree(&scratch, &p, &trees.at[i])));
  }
  return AB_OK;
}
