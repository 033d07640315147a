#include "harness/subjects/recipe.h"

#include <jansson.h>
#include <string.h>

typedef void (*writer)(const char *key, const char *value, ab_text *out);

static void write_count(writer write, const char *key, int64_t count, ab_text *out) {
  if (count)
    write(key, ab_format_units(count, 0).text, out);
}

static void write_seconds(writer write, const char *key, double seconds, ab_text *out) {
  if (seconds > 0)
    write(key, ab_format_units(AB_MAX((ab_cost)(seconds * 1e6 + 0.5), 1), 6).text, out);
}

static void write_solver(const ab_subject *subject, writer write, ab_text *out) {
  if (subject->speaks_pace || subject->form == AB_FORM_STREAM || subject->form == AB_FORM_PROGRAM)
    write("solver-format",
          subject->speaks_pace              ? "pace"
          : subject->form == AB_FORM_STREAM ? "stream"
                                            : "native",
          out);
  if (subject->scope.has_model)
    write("solver-model", ab_model_name(subject->scope.model), out);
  if (subject->cost_only)
    write("cost-only", "", out);
  if (subject->compiler_flags)
    write("solver-flags", subject->compiler_flags, out);
  if (subject->unsanitized)
    write("no-sanitizers", "", out);
  write_seconds(write, "anytime", subject->anytime, out);
  if (subject->after)
    write("after", subject->after, out);
}

static void write_parameters(const ab_parameters *parameters, writer write, ab_text *out) {
  if (parameters->eps.den)
    write("eps", ab_format_ratio(parameters->eps).text, out);
  write_count(write, "c", parameters->c, out);
  write_count(write, "boxes", parameters->boxes, out);
  write_count(write, "effort", parameters->effort, out);
}

static void write_flags(const ab_subject *subject, writer write, ab_text *out) {
  static const char *const kinds[] = {"algo", "strategy", "solver"};
  const unsigned literal = subject->parameters.literal;
  write(ab_subject_is_compiled(subject)    ? "solver-source"
        : subject->form == AB_FORM_PYTHON  ? "solver-python"
        : subject->form == AB_FORM_LIBRARY ? "solver-library"
                                           : kinds[subject->kind],
        subject->algorithm ? subject->algorithm->name : subject->source, out);
  write_parameters(&subject->parameters, write, out);
  if (literal) {
    ab_text names = {.pool = out->pool};
    ab_literal_names(literal, &names);
    write("literal", literal == AB_LITERAL_ALL ? "all" : ab_text_string(&names), out);
  }
  write_solver(subject, write, out);
  if (subject->claim_given)
    write("claim", ab_claim_text(subject->claim).text, out);
  write_seconds(write, "case-timeout", subject->timeout, out);
  write_count(write, "memory-limit", subject->memory_limit, out);
  write_count(write, "work-limit", subject->work_limit / (AB_WORK_SECOND / 1000), out);
  write_count(write, "min-n", subject->min_n, out);
  write_count(write, "max-n", subject->max_n, out);
  write_count(write, "min-weight", subject->scope.min_weight, out);
  write_count(write, "max-weight", subject->scope.max_weight, out);
  write_count(write, "max-degree", subject->scope.max_degree, out);
}

static void write_argument(const char *key, const char *value, ab_text *out) {
  if (!strcmp(key, "literal") && !strcmp(value, "all")) {
    ab_text_add(out, " --as-published");
    return;
  }
  ab_text_printf(out, " --%s", key);
  if (!strcmp(key, "no-sanitizers") || !strcmp(key, "cost-only"))
    return;
  ab_text_char(out, ' ');
  ab_text_shell(out, value);
}

static void write_option(const char *key, const char *value, ab_text *out) {
  ab_text_add(out, out->length ? " --" : "--");
  ab_text_add(out, key);
  ab_text_add(out, value[0] ? " " : "");
  ab_text_add(out, value);
}

static void write_member(const char *key, const char *value, ab_text *out) {
  ab_text_printf(out, "%s\"%s\": ", out->length > 1 ? ", " : "", key);
  ab_text_json(out, value);
}

void ab_recipe_options(const ab_subject *subject, ab_text *out) {
  write_parameters(&subject->parameters, write_option, out);
  if (subject->claim_given && !subject->algorithm)
    write_option("claim", ab_claim_text(subject->claim).text, out);
  if (subject->scope.has_model)
    write_option("solver-model", ab_model_name(subject->scope.model), out);
  if (subject->cost_only)
    write_option("cost-only", "", out);
  if (subject->compiler_flags) {
    write_option("solver-flags", "", out);
    ab_text_char(out, ' ');
    ab_text_shell(out, subject->compiler_flags);
  }
  write_seconds(write_option, "anytime", subject->anytime, out);
}

void ab_recipe_arguments(const ab_subject *subject, ab_model model, ab_text *out) {
  if (model != AB_MODEL_VERTEX)
    write_argument("model", ab_model_name(model), out);
  write_flags(subject, write_argument, out);
}

void ab_recipe_write(const ab_subject *subject, ab_text *out) {
  ab_text_clear(out);
  ab_text_char(out, '{');
  write_flags(subject, write_member, out);
  write_count(write_member, "rounded-weights", subject->rounded_weights, out);
  write_count(write_member, "stretched", subject->is_stretched, out);
  if (subject->directory)
    write_member("directory", subject->directory, out);
  if (subject->strategy_text)
    write_member("strategy-text", subject->strategy_text, out);
  ab_text_char(out, '}');
}

void ab_recipe_write_flags(const ab_subject_flags *flags, ab_text *out) {
  ab_text_clear(out);
  ab_text_char(out, '{');
  for (const ab_flag *flag = ab_flags; flag->key; flag++)
    if (ab_flag_get(flags, flag->offset))
      write_member(flag->key, ab_flag_get(flags, flag->offset), out);
  ab_text_char(out, '}');
}

ab_status ab_recipe_read_all(ab_pool *pool, const char *recipe, ab_subjects *subjects,
                             ab_error *error) {
  json_t *root = json_loads(recipe, 0, NULL);
  ab_subject_flags flags = {0};
  if (!root)
    return AB_FAIL(error, AB_BAD_INPUT, "the recipe is not JSON");
  for (const ab_flag *flag = ab_flags; flag->key; flag++) {
    const char *value = json_string_value(json_object_get(root, flag->key));
    ab_flag_set(&flags, flag->offset, value ? ab_pool_string(pool, value, strlen(value)) : NULL);
  }
  json_decref(root);
  return pool->failed ? AB_NO_MEMORY : ab_subjects_from_flags(pool, &flags, subjects, error);
}

ab_status ab_recipe_read(ab_pool *pool, const char *recipe, ab_subject *subject, ab_error *error) {
  ab_subjects subjects;
  AB_TRY(ab_recipe_read_all(pool, recipe, &subjects, error));
  if (subjects.count != 1)
    return AB_FAIL(error, AB_BAD_INPUT, "the stored recipe names no subject");
  *subject = subjects.at[0];
  return AB_OK;
}
