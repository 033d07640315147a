#include "harness/subjects/subject.h"

ab_status ab_subjects_open_sessions(ab_pool *pool, ab_subjects *subjects) {
  for (int i = 0; i < subjects->count; i++)
    if (ab_subject_is(&subjects->at[i], AB_LONG_LIVED))
      subjects->at[i].running.session = AB_NEW(pool, ab_session, 1);
  return pool->failed ? AB_NO_MEMORY : AB_OK;
}

void ab_subjects_close_sessions(ab_subjects *subjects) {
  for (int i = 0; i < subjects->count; i++) {
    if (subjects->at[i].running.session)
      ab_session_close(subjects->at[i].running.session);
    subjects->at[i].running.session = NULL;
  }
}

ab_parameters ab_subject_parameters(const ab_subject *subject) {
  ab_parameters parameters = subject->parameters;
  if (subject->algorithm && !parameters.eps.den)
    parameters.eps = subject->algorithm->default_eps;
  return parameters;
}

/* It was checked when the subject was made. */
void ab_subject_formula(const ab_subject *subject, ab_formula *formula) {
  ab_error unused;
  ab_formula_parse(subject->claim.formula, subject->assignments, formula, &unused);
}

ab_facts ab_subject_facts(const ab_subject *subject, const ab_formula *formula,
                          const ab_instance *instance) {
  const bool is_reduced = ab_subject_is(subject, AB_BUILT_IN) || ab_subject_sees_reduction(subject);
  return ab_facts_of(formula, is_reduced ? &instance->tree : &instance->user,
                     ab_subject_is(subject, AB_SOLVER) ? 0 : instance->scale);
}

double ab_subject_startup(const ab_subject *subject) {
  enum { USUAL_SECONDS = 60 };
  if (!ab_subject_is(subject, AB_LONG_LIVED))
    return 0;
  return subject->startup_timeout > 0 ? subject->startup_timeout : USUAL_SECONDS;
}

double ab_subject_timeout(const ab_subject *subject, const ab_instance *instance) {
  if (subject->timeout > 0)
    return subject->timeout;
  return ab_subject_is_lenient(subject, instance) ? 2 + instance->user.n / 100000.0
                                                  : 10 + instance->tree.n / 20000.0;
}

int ab_subject_size(const ab_subject *subject, const ab_instance *instance) {
  return ab_subject_sees_reduction(subject) ? instance->tree.n : instance->user.n;
}

ab_status ab_subject_shuffle(ab_pool *pool, const ab_subject *subject, const ab_instance *instance,
                             uint64_t seed, ab_instance *shown) {
  const ab_shuffle shuffle = ab_shuffle_of_seed(seed);
  *shown = *instance;
  return seed && subject->layout.text && !ab_subject_objection(subject, instance)
             ? ab_layout_write(pool, &subject->layout, instance, &shuffle, shown)
             : AB_OK;
}

const char *ab_untidy_input(const ab_subject *subject, const ab_instance *instance) {
  ab_pool scratch = {0};
  ab_instance tidy;
  if (!ab_is_written_in(instance, &subject->layout))
    return NULL;
  const bool is_tidy =
      ab_layout_write(&scratch, &subject->layout, instance, &(ab_shuffle){0}, &tidy) == AB_OK &&
      !strcmp(tidy.written.text, instance->written.text);
  ab_pool_release(&scratch);
  return is_tidy ? NULL : instance->written.text;
}

ab_scope ab_subject_generated_scope(const ab_subject *subject) {
  ab_scope scope = subject->scope;
  if (ab_subject_is(subject, AB_SPEAKS_PACE))
    return (ab_scope){.has_model = true,
                      .model = scope.has_model ? scope.model : AB_MODEL_TREEDEPTH,
                      .min_weight = 1,
                      .max_weight = 1,
                      .max_degree = scope.max_degree};
  scope.has_model |= ab_subject_sees_reduction(subject) && ab_scope_has_limits(&scope);
  return scope;
}

const char *ab_subject_objection(const ab_subject *subject, const ab_instance *instance) {
  if (instance->user.n < subject->min_n)
    return "the tree is smaller than --min-n";
  if (subject->max_n && ab_subject_size(subject, instance) > subject->max_n)
    return "the tree is larger than --max-n";
  if (subject->scope.has_model && instance->model != subject->scope.model)
    return "the tree is not in the model of --solver-model";
  if (subject->layout.text && !ab_subject_is(subject, AB_SPEAKS_PACE)) {
    const ab_scope implied = ab_layout_scope(&subject->layout);
    if (ab_scope_objection(&implied, &instance->user, instance->model))
      return implied.max_degree ? "the layout takes only paths"
                                : "the layout has no weights, so each must be 1";
  }
  const char *outside = ab_subject_sees_reduction(subject)
                            ? ab_scope_objection(&subject->scope, &instance->tree, AB_MODEL_VERTEX)
                            : ab_scope_objection(&subject->scope, &instance->user, instance->model);
  if (outside)
    return outside;
  if (ab_subject_is(subject, AB_SPEAKS_PACE) && instance->model == AB_MODEL_EDGE)
    return "a PACE solver does not handle the edge model";
  if (ab_subject_is(subject, AB_SPEAKS_PACE))
    return ab_algorithm_objection(ab_algorithm_find("unweighted"), instance);
  if (!ab_subject_is(subject, AB_BUILT_IN))
    return NULL;
  const int practical = subject->algorithm->practical_size;
  if (subject->unasked && practical && instance->tree.n > practical && !subject->parameters.boxes)
    return "it is too slow at this size";
  return ab_algorithm_objection(subject->algorithm, instance);
}

bool ab_subject_limit_sizes(ab_subject *subject) {
  /* One that claims to be exact gets what a plain recursion in a slow language can manage. */
  enum { EXACT_SIZE = 40, EXACT_SUBTREES = 10000 };
  const bool exact = subject->claim.kind == AB_CLAIM_EXACT;
  if (!ab_subject_is(subject, AB_SOLVER) || subject->max_n)
    return false;
  /* A dialogue takes a process for each vertex. */
  const int usual = exact || ab_subject_is(subject, AB_INTERACTIVE) ? EXACT_SIZE : AB_USUAL_SIZE;
  const bool lifted = subject->min_n > usual;
  subject->max_n = lifted ? AB_MIN(2 * subject->min_n, AB_VERTEX_LIMIT) : usual;
  subject->most_subtrees = exact && !lifted ? EXACT_SUBTREES : 0;
  subject->has_usual_sizes = !lifted;
  return lifted;
}
