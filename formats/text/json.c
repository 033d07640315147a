#include "formats/text/json.h"

#include <errno.h>
#include <string.h>

#define NUMBER_MARK "\x7f"
#define LINE_KEY "\x7fline"

static size_t string_length(const char *at) {
  size_t length = 1;
  while (at[length] && at[length] != '"' && at[length] != '\n')
    length += at[length] == '\\' && at[length + 1] ? 2 : 1;
  return length + (at[length] == '"');
}

/* Python writes these words, which JSON lacks. Returns the length of the one at `text`, or 0. */
static size_t replace_special(const char *text, ab_text *out) {
  static const char *const words[][2] = {
      {"NaN", "null"}, {"Infinity", "\"Infinity\""}, {"-Infinity", "\"-Infinity\""}};
  for (int i = 0; i < AB_COUNT(words); i++)
    if (*text == words[i][0][0] && !strncmp(text, words[i][0], strlen(words[i][0]))) {
      ab_text_add(out, words[i][1]);
      return strlen(words[i][0]);
    }
  return 0;
}

static void annotate(const char *text, ab_text *out) {
  for (int line = 1; *text;) {
    const size_t replaced = replace_special(text, out);
    text += replaced;
    if (replaced)
      continue;
    size_t length =
        *text == '"' ? string_length(text) : AB_MAX(strcspn(text, "\"{\n-0123456789NI"), 1);
    const bool numeric = *text == '-' || (*text >= '0' && *text <= '9');
    if (numeric)
      length = strspn(text, "+-.eE0123456789");
    ab_decimal value;
    const char next = text[length + (numeric || *text == '{' ? strspn(text + length, " \t\n") : 0)];
    const bool marked = numeric && next != ':' && ab_decimal_parse(text, length, '.', &value);
    if (marked)
      ab_text_add(out, "\"" NUMBER_MARK);
    ab_text_bytes(out, text, length);
    if (marked)
      ab_text_char(out, '"');
    if (*text == '{') {
      ab_text_add(out, "\"" LINE_KEY "\":");
      ab_text_add(out, ab_format_units(line, 0).text);
      ab_text_char(out, next == '}' ? ' ' : ',');
    }
    line += *text == '\n';
    text += length;
  }
}

ab_status ab_json_parse(const ab_draft *source, const char *text, json_t **root) {
  ab_text annotated = {.pool = source->pool};
  annotate(text, &annotated);
  AB_TRY(ab_text_status(&annotated));
  json_error_t problem;
  errno = 0;
  *root = json_loadb(ab_text_string(&annotated), annotated.length,
                     JSON_REJECT_DUPLICATES | JSON_ALLOW_NUL, &problem);
  /* jansson reports a failed allocation as a syntax error, or drops a byte and carries on. */
  const bool starved = errno == ENOMEM;
  ab_pool_free(source->pool, annotated.bytes);
  if (starved) {
    json_decref(*root);
    *root = NULL;
    return AB_NO_MEMORY;
  }
  if (*root)
    return AB_OK;
  if (json_error_code(&problem) == json_error_stack_overflow)
    return AB_REFUSE(source, problem.line,
                     "JSON nested deeper than the limit of 2048; use nodes and links, or a table");
  if (json_error_code(&problem) == json_error_end_of_input_expected && strstr(problem.text, "'{'"))
    return AB_REFUSE(
        source, problem.line,
        "a second JSON value; if there is a record on each line, join them with: jq -s . FILE");
  return AB_REFUSE(source, AB_MAX(problem.line, 1), "malformed JSON: %s", problem.text);
}

const char *ab_json_scalar(const json_t *value) {
  const char *text = json_string_value(value);
  ab_decimal number;
  if (text && strlen(text) != json_string_length(value))
    return NULL;
  return text && text[0] == NUMBER_MARK[0] &&
                 ab_decimal_parse(text + 1, strlen(text + 1), '.', &number)
             ? text + 1
             : text;
}

bool ab_json_is_number(const json_t *value) {
  return ab_json_scalar(value) && ab_json_scalar(value) != json_string_value(value);
}

int ab_json_line(const json_t *object) {
  return AB_MAX((int)json_integer_value(json_object_get(object, LINE_KEY)), 1);
}

bool ab_json_is_added_key(const char *key) {
  return !strcmp(key, LINE_KEY);
}
