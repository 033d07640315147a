#include "harness/subjects/subject.h"

#include "core/file.h"
#include "formats/text/encoding.h"

#include <string.h>

static const char *const literal_names[] = {"grid",    "child-load", "horizon", "visibility",
                                            "no-lift", "resize",     "chains"};

void ab_literal_names(unsigned literal, ab_text *out) {
  for (int i = 0; i < AB_COUNT(literal_names); i++)
    if (literal >> i & 1)
      ab_text_printf(out, "%s%s", literal & ((1U << i) - 1) ? "," : "", literal_names[i]);
}

static ab_status parse_literal(const char *text, unsigned *literal, ab_error *error) {
  *literal = text && !strcmp(text, "all") ? AB_LITERAL_ALL : 0;
  while (text && *literal != AB_LITERAL_ALL) {
    const size_t length = strcspn(text, ",");
    int i = 0;
    while (i < AB_COUNT(literal_names) &&
           (strlen(literal_names[i]) != length || strncmp(text, literal_names[i], length)))
      i++;
    if (i == AB_COUNT(literal_names))
      return AB_FAIL(error, AB_BAD_INPUT,
                     "--literal takes some of grid, child-load, horizon, visibility, no-lift, "
                     "resize and chains, not '%.*s'",
                     (int)AB_MIN(length, 80), text);
    *literal |= 1U << i;
    text = text[length] ? text + length + 1 : NULL;
  }
  return AB_OK;
}

static ab_status parse_count(const char *flag, const char *text, int64_t most, int64_t *count,
                             ab_error *error) {
  ab_ratio value = {0, 1};
  if (text &&
      (!ab_ratio_parse(text, &value) || value.den != 1 || value.num < 1 || value.num > most))
    return AB_FAIL(error, AB_BAD_INPUT, "%s needs a whole number from 1 to %lld, not '%.80s'", flag,
                   (long long)most, text);
  *count = value.num;
  return AB_OK;
}

static ab_status parse_seconds(const char *flag, const char *text, double *seconds,
                               ab_error *error) {
  ab_ratio value = {0, 1};
  if (text && (!ab_ratio_parse(text, &value) || !value.num))
    return AB_FAIL(error, AB_BAD_INPUT, "%s needs seconds above 0, not '%.80s'", flag, text);
  *seconds = (double)value.num / (double)value.den;
  return AB_OK;
}

static ab_status parse_sizes(const ab_subject_flags *flags, ab_subject *subject, ab_error *error) {
  int64_t min_n = 0;
  int64_t max_n = 0;
  int64_t rounded = 0;
  AB_TRY(parse_count("--min-n", flags->min_n, AB_VERTEX_LIMIT, &min_n, error));
  AB_TRY(parse_count("--max-n", flags->max_n, AB_VERTEX_LIMIT, &max_n, error));
  AB_TRY(parse_count("rounded-weights", flags->rounded_weights, AB_VERTEX_LIMIT, &rounded, error));
  if (max_n && min_n > max_n)
    return AB_FAIL(error, AB_BAD_INPUT, "--min-n is above --max-n");
  subject->min_n = (int)min_n;
  subject->max_n = (int)max_n;
  subject->rounded_weights = (int)rounded;
  return AB_OK;
}

static ab_status parse_weight(const char *flag, const char *text, ab_cost least, ab_cost most,
                              ab_cost *weight, ab_error *error) {
  ab_decimal value = {0};
  bool rounded = false;
  const bool parsed = !text || ab_decimal_parse(text, strlen(text), '.', &value);
  *weight = parsed ? ab_decimal_units(value, 0, &rounded) : 0;
  if (text && (!parsed || rounded || value.negative || *weight < least || *weight > most))
    return AB_FAIL(error, AB_BAD_INPUT, "%s needs a whole number from %lld to %lld, not '%.80s'",
                   flag, (long long)least, (long long)most, text);
  return AB_OK;
}

static ab_status parse_scope(const ab_subject_flags *flags, ab_subject *subject, ab_error *error) {
  const ab_cost greatest_minimum = 100000000000; /* so that the largest trees can be summed */
  ab_scope *scope = &subject->scope;
  int64_t degree = 0;
  scope->has_model = flags->solver_model;
  if (scope->has_model && !ab_model_parse(flags->solver_model, &scope->model))
    return AB_FAIL(error, AB_BAD_INPUT,
                   "--solver-model must be vertex, edge or treedepth, not '%.80s'",
                   flags->solver_model);
  AB_TRY(parse_weight("--min-weight", flags->min_weight, 0, greatest_minimum, &scope->min_weight,
                      error));
  AB_TRY(
      parse_weight("--max-weight", flags->max_weight, 1, AB_COST_LIMIT, &scope->max_weight, error));
  AB_TRY(parse_count("--max-degree", flags->max_degree, AB_VERTEX_LIMIT, &degree, error));
  scope->max_degree = (int)degree;
  if (scope->max_weight && scope->min_weight > scope->max_weight)
    return AB_FAIL(error, AB_BAD_INPUT, "--min-weight is above --max-weight");
  if (degree == 1 && subject->min_n > 2)
    return AB_FAIL(error, AB_BAD_INPUT, "--max-degree 1 leaves no tree as large as --min-n");
  if (degree == 1 && subject->max_n != 1)
    subject->max_n = 2;
  return AB_OK;
}

static ab_status parse_numbers(const ab_subject_flags *flags, ab_subject *subject,
                               ab_error *error) {
  ab_parameters *parameters = &subject->parameters;

  const bool zero_allowed = flags->algo && !strcmp(flags->algo, "auto");
  if (flags->eps &&
      (!ab_ratio_parse(flags->eps, &parameters->eps) || (!parameters->eps.num && !zero_allowed) ||
       parameters->eps.num > 1000 * parameters->eps.den))
    return AB_FAIL(
        error, AB_BAD_INPUT,
        "--eps needs a number above 0 and up to 1000, with at most 9 decimals, not '%.80s'",
        flags->eps);
  AB_TRY(parse_seconds("--case-timeout", flags->case_timeout, &subject->timeout, error));
  AB_TRY(parse_seconds("--anytime", flags->anytime, &subject->anytime, error));
  AB_TRY(
      parse_count("--memory-limit", flags->memory_limit, 1 << 24, &subject->memory_limit, error));
  AB_TRY(parse_count("--c", flags->c, 100000, &parameters->c, error));
  AB_TRY(parse_count("--boxes", flags->boxes, 999999999, &parameters->boxes, error));
  AB_TRY(parse_count("--effort", flags->effort, 10000, &parameters->effort, error));
  AB_TRY(parse_count("--work-limit", flags->work_limit, 999999999, &subject->work_limit, error));
  subject->work_limit *= AB_WORK_SECOND / 1000;
  return parse_literal(flags->literal, &parameters->literal, error);
}

/* A flag that would do nothing is refused, so that nobody believes it took effect. */
static ab_status refuse_idle_flags(const ab_subject_flags *flags, ab_error *error) {
  const ab_flag *idle = ab_idle_flag(flags);
  if (idle && !strcmp(idle->key, "literal"))
    return AB_FAIL(error, AB_BAD_INPUT,
                   "--as-published and --literal need --algo qptas-theorem or --algo sqrtlog");
  if (idle)
    return AB_FAIL(error, AB_BAD_INPUT, "--%s has no meaning for %s", idle->key,
                   flags->algo ? flags->algo : "this subject");
  return AB_OK;
}

static ab_status add_algorithm(ab_pool *pool, ab_subject subject, const ab_algorithm *algorithm,
                               ab_subjects *subjects) {
  ab_parameters *parameters = &subject.parameters;
  subject.algorithm = algorithm;
  if (!subject.claim_given)
    subject.claim.kind = algorithm->claim;
  if (!(algorithm->traits & AB_TAKES_EPS))
    parameters->eps = (ab_ratio){0, 0};
  if (!(algorithm->traits & AB_TAKES_GRID))
    parameters->c = parameters->boxes = 0;
  if (!(algorithm->traits & AB_TAKES_EFFORT))
    parameters->effort = 0;
  ab_text name = {.pool = pool};
  ab_text_add(&name, algorithm->name);
  if (parameters->literal)
    ab_text_add(&name, parameters->literal == AB_LITERAL_ALL ? " --as-published" : " --literal ");
  if (parameters->literal != AB_LITERAL_ALL)
    ab_literal_names(parameters->literal, &name);
  if (subject.claim_given)
    ab_text_printf(&name, " --claim %s", ab_claim_text(subject.claim).text);
  subject.name = name.bytes;
  return !pool->failed && AB_PUSH(pool, *subjects, subject) ? AB_OK : AB_NO_MEMORY;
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

static ab_status add_outsider(ab_pool *pool, const ab_subject_flags *flags, ab_subject subject,
                              ab_subjects *subjects, ab_error *error) {
  const char *format = flags->solver_format;
  const char *const sources[] = {flags->solver, flags->solver_source, flags->solver_library,
                                 flags->solver_python, flags->strategy};
  for (int i = 0; i < AB_COUNT(sources) && !subject.source; i++)
    subject.name = subject.source = sources[i];
  subject.kind = flags->strategy ? AB_SUBJECT_STRATEGY : AB_SUBJECT_SOLVER;
  subject.form = flags->solver_source                  ? format ? AB_FORM_PROGRAM : AB_FORM_SOURCE
                 : flags->solver_python                ? AB_FORM_PYTHON
                 : flags->solver_library               ? AB_FORM_LIBRARY
                 : format && !strcmp(format, "stream") ? AB_FORM_STREAM
                                                       : AB_FORM_COMMAND;
  subject.directory = flags->directory;
  subject.strategy_text = flags->strategy_text;
  subject.compiler_flags = flags->solver_flags;
  subject.unsanitized = flags->no_sanitizers;
  subject.after = flags->after;
  subject.cost_only = flags->cost_only;
  subject.is_stretched = flags->stretched;
  subject.speaks_pace = format && !strcmp(format, "pace");
  if (format && !subject.speaks_pace && subject.form != AB_FORM_STREAM && strcmp(format, "native"))
    return AB_FAIL(error, AB_BAD_INPUT,
                   flags->solver_source
                       ? "with --solver-source, --solver-format must be native or pace"
                       : "--solver-format must be native, pace or stream");
  if (subject.speaks_pace && subject.scope.has_model && subject.scope.model == AB_MODEL_EDGE)
    return AB_FAIL(error, AB_BAD_INPUT, "the PACE format has no meaning in the edge model");
  if (!subject.source || !subject.source[0])
    return AB_FAIL(error, AB_BAD_INPUT, "--solver and --strategy cannot be empty");
  if (subject.claim.certified && (subject.speaks_pace || ab_subject_is_function(&subject)))
    return AB_FAIL(
        error, AB_BAD_INPUT,
        "--claim certified needs an answer in JSON, which alone can state a lower bound");
  if (flags->strategy && !subject.strategy_text)
    AB_TRY(load_strategy(pool, flags->strategy, &subject.strategy_text, error));
  return AB_PUSH(pool, *subjects, subject) ? AB_OK : AB_NO_MEMORY;
}

static ab_status refuse_algorithm(ab_pool *pool, const char *name, ab_error *error) {
  ab_text known = {.pool = pool};
  for (int i = 0; i < ab_algorithm_count(); i++)
    ab_text_printf(&known, "%s%s", i ? ", " : "", ab_algorithm_at(i)->name);
  return AB_FAIL(error, AB_BAD_INPUT, "unknown algorithm '%.80s'; there are %s", name,
                 ab_text_string(&known));
}

ab_status ab_subjects_from_flags(ab_pool *pool, const ab_subject_flags *flags,
                                 ab_subjects *subjects, ab_error *error) {
  ab_subject subject = {.label = flags->label, .claim_given = flags->claim};
  const ab_algorithm *algorithm = flags->algo ? ab_algorithm_find(flags->algo) : NULL;
  *subjects = (ab_subjects){0};
  if (ab_flags_subject_count(flags) > 1)
    return AB_FAIL(error, AB_BAD_INPUT, "give only one of --algo, --strategy and --solver");
  if (flags->algo && !algorithm)
    return refuse_algorithm(pool, flags->algo, error);
  if (flags->claim && !ab_claim_parse(flags->claim, &subject.claim))
    return AB_FAIL(error, AB_BAD_INPUT,
                   "--claim must be valid, exact, sqrtlog or ratio=R with R at least 1, or "
                   "certified, or one of those and ',certified'; not '%.80s'",
                   flags->claim);
  AB_TRY(parse_numbers(flags, &subject, error));
  AB_TRY(parse_sizes(flags, &subject, error));
  AB_TRY(parse_scope(flags, &subject, error));
  AB_TRY(refuse_idle_flags(flags, error));
  if (!algorithm && ab_flags_subject_count(flags))
    return add_outsider(pool, flags, subject, subjects, error);
  if (algorithm)
    return add_algorithm(pool, subject, algorithm, subjects);
  subject.unasked = true;
  for (int i = 0; i < ab_algorithm_count(); i++)
    AB_TRY(add_algorithm(pool, subject, ab_algorithm_at(i), subjects));
  return AB_OK;
}

ab_status ab_subjects_open_sessions(ab_pool *pool, ab_subjects *subjects) {
  for (int i = 0; i < subjects->count; i++)
    if (ab_subject_is_long_lived(&subjects->at[i]))
      subjects->at[i].session = AB_NEW(pool, ab_session, 1);
  return pool->failed ? AB_NO_MEMORY : AB_OK;
}

void ab_subjects_close_sessions(ab_subjects *subjects) {
  for (int i = 0; i < subjects->count; i++) {
    if (subjects->at[i].session)
      ab_session_close(subjects->at[i].session);
    subjects->at[i].session = NULL;
  }
}

ab_parameters ab_subject_parameters(const ab_subject *subject) {
  ab_parameters parameters = subject->parameters;
  if (subject->algorithm && !parameters.eps.den)
    parameters.eps = subject->algorithm->default_eps;
  return parameters;
}

double ab_subject_timeout(const ab_subject *subject, const ab_instance *instance) {
  if (subject->timeout > 0)
    return subject->timeout;
  return ab_subject_is_lenient(subject, instance) ? 2 + instance->user.n / 100000.0
                                                  : 10 + instance->tree.n / 20000.0;
}
