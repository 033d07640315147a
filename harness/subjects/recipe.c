#include "harness/subjects/recipe.h"

#include <jansson.h>
#include <string.h>

/* Each key is the name of a flag. They are stored, so none may change. */
static const struct {
  const char *key;
  size_t offset;
} fields[] = {{"algo", offsetof(ab_subject_flags, algo)},
              {"eps", offsetof(ab_subject_flags, eps)},
              {"c", offsetof(ab_subject_flags, c)},
              {"boxes", offsetof(ab_subject_flags, boxes)},
              {"effort", offsetof(ab_subject_flags, effort)},
              {"literal", offsetof(ab_subject_flags, literal)},
              {"strategy", offsetof(ab_subject_flags, strategy)},
              {"solver", offsetof(ab_subject_flags, solver)},
              {"solver-format", offsetof(ab_subject_flags, solver_format)},
              {"claim", offsetof(ab_subject_flags, claim)},
              {"case-timeout", offsetof(ab_subject_flags, case_timeout)},
              {"work-limit", offsetof(ab_subject_flags, work_limit)},
              {"min-n", offsetof(ab_subject_flags, min_n)},
              {"max-n", offsetof(ab_subject_flags, max_n)},
              {"rounded-weights", offsetof(ab_subject_flags, rounded_weights)},
              {"directory", offsetof(ab_subject_flags, directory)},
              {"strategy-text", offsetof(ab_subject_flags, strategy_text)}};

typedef void (*writer)(const char *key, const char *value, ab_text *out);

static void write_count(writer write, const char *key, int64_t count, ab_text *out) {
  if (count)
    write(key, ab_format_units(count, 0).text, out);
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
  write(kinds[subject->kind], subject->algorithm ? subject->algorithm->name : subject->source, out);
  write_parameters(&subject->parameters, write, out);
  if (literal) {
    ab_text names = {.pool = out->pool};
    ab_literal_names(literal, &names);
    write("literal", literal == AB_LITERAL_ALL ? "all" : ab_text_string(&names), out);
  }
  if (subject->speaks_pace)
    write("solver-format", "pace", out);
  if (subject->claim_given)
    write("claim", ab_claim_text(subject->claim).text, out);
  if (subject->timeout > 0)
    write("case-timeout",
          ab_format_units(AB_MAX((ab_cost)(subject->timeout * 1e6 + 0.5), 1), 6).text, out);
  write_count(write, "work-limit", subject->work_limit / (AB_WORK_SECOND / 1000), out);
  write_count(write, "min-n", subject->min_n, out);
  write_count(write, "max-n", subject->max_n, out);
}

static void write_argument(const char *key, const char *value, ab_text *out) {
  if (!strcmp(key, "literal") && !strcmp(value, "all")) {
    ab_text_add(out, " --as-published");
    return;
  }
  ab_text_printf(out, " --%s ", key);
  ab_text_shell(out, value);
}

static void write_option(const char *key, const char *value, ab_text *out) {
  ab_text_add(out, out->length ? " --" : "--");
  ab_text_add(out, key);
  ab_text_char(out, ' ');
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
  if (subject->directory)
    write_member("directory", subject->directory, out);
  if (subject->strategy_text)
    write_member("strategy-text", subject->strategy_text, out);
  ab_text_char(out, '}');
}

void ab_recipe_write_flags(const ab_subject_flags *flags, ab_text *out) {
  ab_text_clear(out);
  ab_text_char(out, '{');
  for (int i = 0; i < AB_COUNT(fields); i++) {
    const char *value = NULL;
    memcpy(&value, (const char *)flags + fields[i].offset, sizeof value);
    if (value)
      write_member(fields[i].key, value, out);
  }
  ab_text_char(out, '}');
}

ab_status ab_recipe_read_all(ab_pool *pool, const char *recipe, ab_subjects *subjects,
                             ab_error *error) {
  json_t *root = json_loads(recipe, 0, NULL);
  ab_subject_flags flags = {0};
  if (!root)
    return AB_FAIL(error, AB_BAD_INPUT, "the recipe is not JSON");
  for (int i = 0; i < AB_COUNT(fields); i++) {
    const char *value = json_string_value(json_object_get(root, fields[i].key));
    value = value ? ab_pool_string(pool, value, strlen(value)) : NULL;
    memcpy((char *)&flags + fields[i].offset, &value, sizeof value);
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
