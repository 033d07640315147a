#include "harness/subjects/terms.h"

#include "core/file.h"
#include "formats/text/encoding.h"
#include "harness/claims/exact.h"

#include <string.h>

#define SOLVING " solve check suite refute fuzz draw play "
#define TERMS " check suite refute fuzz retest "
#define SETS(member) .offset = offsetof(ab_subject, member), .size = sizeof((ab_subject *)0)->member
#define TERM(member, ...) {offsetof(ab_subject_flags, member), __VA_ARGS__},

const ab_term ab_terms[] = {
#include "harness/subjects/terms.def"
    {0}};

const ab_term *ab_term_find(const char *key) {
  AB_EACH_TERM (term)
    if (!strcmp(term->key, key))
      return term;
  return NULL;
}

const char *ab_flag_get(const ab_subject_flags *flags, const ab_term *term) {
  return *(const char *const *)((const char *)flags + term->flag_offset);
}

void ab_flag_set(ab_subject_flags *flags, const ab_term *term, const char *value) {
  *(const char **)((char *)flags + term->flag_offset) = value;
}

int ab_flags_subject_count(const ab_subject_flags *flags) {
  int count = 0;
  AB_EACH_TERM (term)
    count += term->role == AB_NAMES_SUBJECT && ab_flag_get(flags, term);
  return count;
}

static const ab_term *naming_flag(const ab_subject_flags *flags) {
  AB_EACH_TERM (term)
    if (term->role == AB_NAMES_SUBJECT && ab_flag_get(flags, term))
      return term;
  return ab_term_find("algo");
}

static unsigned algorithm_traits(const ab_algorithm *algorithm) {
  return (algorithm->traits & AB_TAKES_EPS ? AB_HAS_EPS : 0U) |
         (algorithm->traits & AB_TAKES_GRID ? AB_HAS_GRID : 0U) |
         (algorithm->traits & AB_TAKES_EFFORT ? AB_HAS_EFFORT : 0U) |
         (algorithm->solve_as_published ? AB_HAS_LITERAL_RULES : 0U);
}

/* Source that is told what to read is a whole program. */
static const ab_form *form_of(const ab_subject_flags *flags) {
  const bool is_program = flags->solver_source && flags->solver_input && !flags->solver_format;
  return ab_form_find(naming_flag(flags)->key, is_program ? "native" : flags->solver_format);
}

bool ab_term_applies(const ab_term *term, const ab_subject_flags *flags) {
  const char *flag = naming_flag(flags)->key;
  const ab_form *form = form_of(flags);
  const ab_algorithm *algorithm = flags->algo ? ab_algorithm_find(flags->algo) : NULL;
  unsigned traits = (form ? form : ab_form_find(flag, NULL))->traits;
  if (algorithm)
    traits |= algorithm_traits(algorithm);
  else if (traits & AB_BUILT_IN)
    traits |= AB_HAS_EPS | AB_HAS_GRID | AB_HAS_EFFORT;
  return (!term->needs || traits & term->needs) && !(traits & term->barred_by);
}

static ab_status refuse_idle_flags(const ab_subject_flags *flags, ab_error *error) {
  AB_EACH_TERM (term) {
    if (!ab_flag_get(flags, term) || ab_term_applies(term, flags))
      continue;
    if (term->needs == AB_HAS_LITERAL_RULES)
      return AB_FAIL(error, AB_BAD_INPUT,
                     "--as-published and --literal need --algo qptas-theorem or --algo sqrtlog");
    return AB_FAIL(error, AB_BAD_INPUT, "--%s has no meaning for %s", term->key,
                   flags->algo ? flags->algo : "this subject");
  }
  return AB_OK;
}

static ab_status refuse_conflicts(const ab_subject *subject, ab_error *error) {
  const ab_scope *scope = &subject->scope;
  const char *conflict = NULL;
  if (!subject->source[0])
    conflict = "--solver and --strategy cannot be empty";
  else if (scope->max_degree == 1 && subject->min_n > 2)
    conflict = "--max-degree 1 leaves no tree as large as --min-n";
  else if (subject->max_n && subject->min_n > subject->max_n)
    conflict = "--min-n is above --max-n";
  else if (scope->max_weight && scope->min_weight > scope->max_weight)
    conflict = "--min-weight is above --max-weight";
  else if (ab_subject_is(subject, AB_SPEAKS_PACE) && scope->model == AB_MODEL_EDGE)
    conflict = "the PACE format has no meaning in the edge model";
  else if (subject->layout.text && !ab_subject_is(subject, AB_PER_TREE))
    conflict = "--solver-input is for a program that reads one tree, and not for a stream";
  else if (subject->claim.certified &&
           ab_subject_is(subject, AB_SPEAKS_PACE | AB_FUNCTION | AB_INTERACTIVE))
    conflict = "--claim certified needs an answer in JSON, which alone can state a lower bound";
  return conflict ? AB_FAIL(error, AB_BAD_INPUT, "%s", conflict) : AB_OK;
}

/* A PACE solver takes more than its layout says: any equal weights, in two models. */
static bool is_bound_by_layout(const ab_subject *subject) {
  return subject->layout.text && !ab_subject_is(subject, AB_SPEAKS_PACE);
}

static ab_status imply_scope(ab_subject *subject, ab_error *error) {
  const ab_scope implied = ab_layout_scope(&subject->layout);
  const ab_scope given = subject->scope;
  if (!is_bound_by_layout(subject))
    return AB_OK;
  if (implied.max_weight && (given.min_weight > 1 || given.max_weight > 1))
    return AB_FAIL(error, AB_BAD_INPUT,
                   "--solver-input has no weights, so they cannot have other limits than 1");
  if (!ab_scope_narrow(&subject->scope, &implied))
    return AB_FAIL(error, AB_BAD_INPUT, "{weighted_edges} is for the edge model alone");
  subject->scope.has_model = true;
  return AB_OK;
}

const char *ab_term_value(const ab_term *term, const ab_subject *subject, ab_term_buffer *buffer) {
  const char *value = term->type->format(term, subject, buffer);
  if (!value || !is_bound_by_layout(subject) ||
      (term->role != AB_LIMITS_TREES && term->type != &ab_model_type))
    return value;
  ab_subject bare = {.scope = ab_layout_scope(&subject->layout)};
  ab_term_buffer other;
  bare.scope.has_model = true;
  const char *implied = term->type->format(term, &bare, &other);
  return implied && !strcmp(implied, value) ? NULL : value;
}

/* Failure ids are made from the name, so what it holds must not change. */
static const char *name_algorithm(ab_pool *pool, const ab_subject *subject) {
  const ab_subject_flags flags = ab_subject_to_flags(pool, subject);
  ab_text name = {.pool = pool};
  ab_text_add(&name, subject->source);
  if (subject->parameters.literal == AB_LITERAL_ALL)
    ab_text_add(&name, " --as-published");
  else if (flags.literal)
    ab_text_printf(&name, " --literal %s", flags.literal);
  if (flags.claim)
    ab_text_printf(&name, " --claim %s", flags.claim);
  return name.bytes;
}

static ab_status load_strategy(ab_pool *pool, const char *path, const char **contents,
                               ab_error *error) {
  const ab_read_options options = {0};
  ab_text notes = {.pool = pool};
  ab_text text = {.pool = pool};
  const ab_draft source = {.pool = pool,
                           .file = ab_file_label(path),
                           .options = &options,
                           .notes = &notes,
                           .error = error};
  AB_TRY(ab_file_read(path, &text, error));
  AB_TRY(ab_decode_text(&source, &text));
  *contents = ab_text_string(&text);
  return AB_OK;
}

static ab_status refuse_algorithm(ab_pool *pool, const char *name, ab_error *error) {
  ab_text known = {.pool = pool};
  for (int i = 0; i < ab_algorithm_count(); i++)
    ab_text_printf(&known, "%s%s", i ? ", " : "", ab_algorithm_at(i)->name);
  return AB_FAIL(error, AB_BAD_INPUT, "unknown algorithm '%.80s'; there are %s", name,
                 ab_text_string(&known));
}

static ab_status add_subject(ab_pool *pool, const ab_subject_flags *flags, bool unasked,
                             ab_subjects *subjects, ab_error *error) {
  const ab_term *naming = naming_flag(flags);
  const char *source = ab_flag_get(flags, naming);
  ab_subject subject = {
      .form = form_of(flags), .name = source, .source = source, .unasked = unasked};
  if (!subject.form)
    return AB_FAIL(error, AB_BAD_INPUT,
                   flags->solver_source
                       ? "with --solver-source, --solver-format must be native, pace or interactive"
                       : "--solver-format must be native, pace, stream or interactive");
  if (subject.form->layout)
    AB_TRY(ab_layout_parse("", subject.form->layout, &subject.layout, error));
  if (flags->algo) {
    subject.algorithm = ab_algorithm_find(flags->algo);
    subject.claim.kind = subject.algorithm->claim;
  }
  AB_EACH_TERM (term)
    if (ab_flag_get(flags, term) && term->type->parse && ab_term_applies(term, flags))
      AB_TRY(term->type->parse(term, ab_flag_get(flags, term), &subject, error));
  AB_TRY(refuse_conflicts(&subject, error));
  AB_TRY(imply_scope(&subject, error));
  if (subject.claim.formula)
    AB_TRY(ab_formula_check(subject.claim.formula, subject.assignments, error));
  if (subject.scope.max_degree == 1 && subject.max_n != 1)
    subject.max_n = 2;
  if (flags->algo)
    subject.name = name_algorithm(pool, &subject);
  if (subject.assignments) {
    ab_text name = {.pool = pool};
    ab_text_printf(&name, "%s --param %s", subject.name ? subject.name : "", subject.assignments);
    subject.name = name.bytes;
  }
  if (flags->strategy && !subject.strategy_text)
    AB_TRY(load_strategy(pool, flags->strategy, &subject.strategy_text, error));
  return !pool->failed && AB_PUSH(pool, *subjects, subject) ? AB_OK : AB_NO_MEMORY;
}

ab_status ab_subjects_from_flags(ab_pool *pool, const ab_subject_flags *flags,
                                 ab_subjects *subjects, ab_error *error) {
  *subjects = (ab_subjects){0};
  if (ab_flags_subject_count(flags) > 1)
    return AB_FAIL(error, AB_BAD_INPUT, "give only one of --algo, --strategy and --solver");
  if (flags->algo && !ab_algorithm_find(flags->algo))
    return refuse_algorithm(pool, flags->algo, error);
  AB_TRY(refuse_idle_flags(flags, error));
  if (ab_flags_subject_count(flags))
    return add_subject(pool, flags, false, subjects, error);
  ab_subject_flags each = *flags;
  for (int i = 0; i < ab_algorithm_count(); i++) {
    each.algo = ab_algorithm_at(i)->name;
    AB_TRY(add_subject(pool, &each, true, subjects, error));
  }
  return AB_OK;
}

ab_subject_flags ab_subject_to_flags(ab_pool *pool, const ab_subject *subject) {
  ab_subject_flags flags = {0};
  AB_EACH_TERM (term) {
    ab_term_buffer buffer;
    const char *value = ab_term_value(term, subject, &buffer);
    ab_flag_set(&flags, term,
                value == buffer.text ? ab_pool_string(pool, value, strlen(value)) : value);
  }
  return flags;
}

static const char *value_in_force(const ab_term *term, const ab_subject *subject,
                                  ab_term_buffer *buffer) {
  const char *value = ab_term_value(term, subject, buffer);
  return value || subject->algorithm ? value : term->usual;
}

bool ab_term_differs(const ab_term *term, const ab_subject *stored, const ab_subject *subject) {
  ab_term_buffer buffers[2];
  const char *before = value_in_force(term, stored, &buffers[0]);
  const char *now = value_in_force(term, subject, &buffers[1]);
  if (!before)
    return now && !term->stored_if_reached;
  return !now || strcmp(before, now);
}

bool ab_same_terms(const ab_subject *stored, const ab_subject *subject) {
  AB_EACH_TERM (term)
    if (term->role == AB_TERM && ab_term_differs(term, stored, subject))
      return false;
  return true;
}
