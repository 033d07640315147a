#include "harness/subjects/recipe.h"

#include "core/utf8.h"

#include <jansson.h>
#include <string.h>

void ab_recipe_argument(const ab_term *term, const char *value, ab_text *out) {
  if (term->type == &ab_literal_type && !strcmp(value, "all")) {
    ab_text_add(out, " --as-published");
    return;
  }
  ab_text_add(out, out->length ? " --" : "--");
  ab_text_add(out, term->key);
  if (term->value) {
    ab_text_char(out, ' ');
    ab_text_shell(out, value);
  }
}

void ab_recipe_arguments(const ab_subject *subject, ab_model model, ab_text *out) {
  const ab_subject_flags flags = ab_subject_to_flags(out->pool, subject);
  if (model != AB_MODEL_VERTEX)
    ab_text_printf(out, " --model %s", ab_model_name(model));
  AB_EACH_TERM (term)
    if (term->commands && term->role != AB_NOT_STORED && ab_flag_get(&flags, term))
      ab_recipe_argument(term, ab_flag_get(&flags, term), out);
}

void ab_recipe_options(const ab_subject *subject, ab_text *out) {
  const ab_term *listed[sizeof(ab_subject_flags) / sizeof(char *) + 1] = {NULL};
  AB_EACH_TERM (term)
    listed[term->listed] = term;
  for (int place = 1; listed[place]; place++) {
    const ab_term *term = listed[place];
    ab_term_buffer buffer;
    const char *value = ab_term_value(term, subject, &buffer);
    /* An algorithm's claim is in its name. */
    if (value && !(subject->algorithm && term->type == &ab_claim_type))
      ab_recipe_argument(term, value, out);
  }
}

/* A file's name need not be UTF-8, and JSON must be. So such a value is also stored in hex. */
static void write_bytes(const char *key, const char *value, ab_text *out) {
  const size_t length = strlen(value);
  size_t valid = 0;
  while (valid < length && ab_utf8_width(value + valid, length - valid))
    valid += ab_utf8_width(value + valid, length - valid);
  if (valid == length)
    return;
  ab_text_printf(out, ", \"%s-hex\": \"", key);
  ab_text_hex(out, value, length);
  ab_text_char(out, '"');
}

static const char *read_value(ab_pool *pool, const json_t *root, const char *key) {
  char hex_key[64];
  ab_text value = {.pool = pool};
  const char *text = json_string_value(json_object_get(root, key));
  if (!text)
    return NULL;
  ab_format_line(hex_key, sizeof hex_key, "%s-hex", key);
  const char *hex = json_string_value(json_object_get(root, hex_key));
  if (hex)
    ab_text_unhex(&value, hex);
  else
    ab_text_add(&value, text);
  return ab_text_string(&value);
}

void ab_recipe_write_flags(const ab_subject_flags *flags, ab_text *out) {
  ab_text_clear(out);
  ab_text_char(out, '{');
  AB_EACH_TERM (term) {
    const char *value = ab_flag_get(flags, term);
    if (!value || term->role == AB_NOT_STORED)
      continue;
    ab_text_printf(out, "%s\"%s\": ", out->length > 1 ? ", " : "", term->key);
    ab_text_json(out, value);
    write_bytes(term->key, value, out);
  }
  ab_text_char(out, '}');
}

void ab_recipe_write(const ab_subject *subject, ab_text *out) {
  const ab_subject_flags flags = ab_subject_to_flags(out->pool, subject);
  ab_recipe_write_flags(&flags, out);
}

ab_status ab_recipe_read_all(ab_pool *pool, const char *recipe, ab_subjects *subjects,
                             ab_error *error) {
  json_t *root = json_loads(recipe, 0, NULL);
  ab_subject_flags flags = {0};
  if (!root)
    return AB_FAIL(error, AB_BAD_INPUT, "the recipe is not JSON");
  AB_EACH_TERM (term)
    ab_flag_set(&flags, term, read_value(pool, root, term->key));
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
