#include "lifecycle/restate.h"

#include "harness/subjects/function.h"
#include "harness/subjects/recipe.h"
#include "harness/suite/large_trees.h"
#include "harness/suite/variation.h"
#include "harness/trees/confine.h"

#include <unistd.h>

ab_status ab_load_stored(ab_pool *pool, const ab_failure *failure, const ab_stored_tree *tree,
                         ab_witness *witness, ab_error *error) {
  const ab_stored_witness stored = {.model = tree->model,
                                    .tree = tree->tree,
                                    .recipe = tree->recipe,
                                    .check = failure->check,
                                    .signature = failure->signature};
  return ab_witness_load(pool, &stored, witness, error);
}

/* A suite draws the parameters that the user left open, so any that it could draw are its own. */
static bool draw_parameters(const ab_restated *r, ab_subject *subject) {
  enum { DRAWS = 200 };
  const ab_subject open = *subject;
  const int64_t work_limit = r->stored.work_limit ? r->stored.work_limit : 3 * AB_WORK_SECOND;
  ab_random random = {0};
  if (!ab_vary_subject(&r->witness.instance, work_limit, &random, subject))
    return false;
  ab_subject drawn = *subject;
  drawn.parameters = open.parameters;
  for (int draw = 0; draw < DRAWS && !ab_same_terms(&r->stored, &drawn); draw++) {
    drawn = open;
    ab_vary_subject(&r->witness.instance, work_limit, &random, &drawn);
    drawn.parameters = draw ? drawn.parameters : ab_subject_parameters(&open);
  }
  *subject = ab_same_terms(&r->stored, &drawn) ? drawn : *subject;
  return true;
}

static void give_to_own_subject(const ab_subject *own, ab_restated *r) {
  ab_subject subject = *own;
  subject.running.session = NULL;
  subject.unasked = false;
  subject.after = ab_subject_is(own, AB_LONG_LIVED) ? r->stored.after : NULL;
  subject.rounded_weights = r->stored.rounded_weights;
  if (r->stored.on_large_trees && ab_takes_large_trees(own)) {
    subject.on_large_trees = true;
    subject.max_n = 0;
  }
  r->applies = !subject.algorithm || draw_parameters(r, &subject);
  r->witness.subject = subject;
}

static bool has_same_parameters(const ab_subject *one, const ab_subject *other) {
  return !ab_term_differs(ab_term_find("param"), one, other);
}

/* Of several subjects that are the stored one, the one with its terms takes the tree, or else one
 * with its parameters. */
static void find_own_subject(const ab_subjects *subjects, ab_restated *r) {
  const ab_subject *taker = &r->witness.subject;
  for (int i = 0; i < subjects->count; i++) {
    const ab_subject *own = &subjects->at[i];
    if (strcmp(own->source, r->stored.source) || !own->algorithm != !r->stored.algorithm)
      continue;
    if (r->is_taken &&
        (ab_same_terms(&r->stored, taker) ||
         (has_same_parameters(&r->stored, taker) && !has_same_parameters(&r->stored, own))))
      continue;
    r->is_taken = true;
    give_to_own_subject(own, r);
  }
}

/* A stand-in speaks as the stored solver did, where it can. Source then stays a function, unless
 * it stands in for a whole program. */
static void make_way_for_stand_in(const ab_subject *stored, const ab_subject_flags *given,
                                  ab_subject_flags *flags) {
  AB_EACH_TERM (term) {
    if (term->role != AB_NAMES_SUBJECT)
      continue;
    if (ab_flag_get(given, term) && (!ab_form_find(term->key, flags->solver_format) ||
                                     (given->solver_source && !ab_subject_is(stored, AB_COMPILED))))
      flags->solver_format = flags->solver_input = NULL;
    ab_flag_set(flags, term, NULL);
  }
}

static ab_status overlay(ab_pool *pool, const ab_restatement *restatement, bool keeps_limits,
                         ab_subject *subject, ab_error *error) {
  ab_subject_flags flags = ab_subject_to_flags(pool, subject);
  ab_subjects made;
  const bool has_stand_in = ab_flags_subject_count(&restatement->given);
  if (has_stand_in)
    make_way_for_stand_in(subject, &restatement->given, &flags);
  AB_EACH_TERM (term) {
    if (ab_flag_get(&restatement->removed, term) ||
        (term->role == AB_LIMITS_TREES && !keeps_limits))
      ab_flag_set(&flags, term, NULL);
    if (ab_flag_get(&restatement->given, term))
      ab_flag_set(&flags, term, ab_flag_get(&restatement->given, term));
  }
  AB_EACH_TERM (term)
    if (!ab_term_applies(term, &flags))
      ab_flag_set(&flags, term, NULL);
  AB_TRY(ab_subjects_from_flags(pool, &flags, &made, error));
  made.at[0].name = has_stand_in ? subject->name : made.at[0].name;
  *subject = made.at[0];
  return AB_OK;
}

static ab_status apply_given_terms(ab_pool *pool, const ab_restatement *restatement,
                                   const char *withdrawn_under, ab_restated *r, ab_error *error) {
  ab_subject *subject = &r->witness.subject;
  r->is_taken = r->applies = true;
  AB_TRY(withdrawn_under[0] ? ab_recipe_read(pool, withdrawn_under, subject, error) : AB_OK);
  /* A new limit may contradict a stored one, which then gives way. */
  if (overlay(pool, restatement, true, subject, error) != AB_OK)
    AB_TRY(overlay(pool, restatement, false, subject, error));
  ab_witness_move(pool, &r->witness,
                  restatement->moved_to ? restatement->moved_to : subject->directory);
  if (ab_subject_is(subject, AB_SOLVER) && subject->directory && access(subject->directory, F_OK))
    return AB_FAIL(error, AB_IO_ERROR, "its folder %s is gone; --dir names the new one",
                   subject->directory);
  return AB_OK;
}

ab_status ab_restate(ab_pool *pool, ab_programs *programs, const ab_restatement *restatement,
                     const ab_failure *failure, const ab_stored_tree *tree,
                     const char *withdrawn_under, ab_restated *r, ab_error *error) {
  const ab_subject *subject = &r->witness.subject;
  ab_instance *instance = &r->witness.instance;
  r->is_taken = false;
  AB_TRY(ab_load_stored(pool, failure, tree, &r->witness, error));
  r->stored = *subject;
  if (restatement->subjects)
    find_own_subject(restatement->subjects, r);
  else
    AB_TRY(apply_given_terms(pool, restatement, withdrawn_under, r, error));
  if (!r->is_taken)
    return AB_OK;
  /* The solver gets the numbers that it got before, which now mean a tree of its own model. */
  if (subject->scope.has_model && instance->model != subject->scope.model)
    AB_TRY(ab_confined_instance(pool, &(ab_scope){0}, *ab_function_tree(&r->stored, instance),
                                subject->scope.model, instance));
  r->applies &= !ab_subject_objection(subject, instance);
  r->has_same_terms = ab_same_terms(&r->stored, subject);
  r->is_same_solver = ab_programs_are_one(programs, &r->stored, subject, restatement->moved_to);
  return AB_OK;
}

bool ab_add_differences(ab_pool *pool, const ab_restated *r, ab_restatement *retest) {
  const ab_subject *subject = &r->witness.subject;
  const ab_subject_flags flags = ab_subject_to_flags(pool, subject);
  bool differs = false;
  AB_EACH_TERM (term) {
    const char *value = ab_flag_get(&flags, term);
    const bool excludes = term->role == AB_LIMITS_TREES && !r->applies && value;
    if ((term->role != AB_TERM && !excludes) || !ab_term_differs(term, &r->stored, subject))
      continue;
    ab_flag_set(value ? &retest->given : &retest->removed, term, value ? value : "");
    differs = true;
  }
  if (subject->directory && r->stored.directory && strcmp(subject->directory, r->stored.directory))
    retest->moved_to = subject->directory;
  return differs;
}
