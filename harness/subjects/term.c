#include "harness/subjects/term.h"

#include "harness/claims/formula.h"

#include <string.h>

#define MEMBER(type, subject, term) (*(type *)((char *)(subject) + (term)->offset))

static const char *spell(ab_numeral numeral, ab_term_buffer *buffer) {
  return memcpy(buffer->text, numeral.text, sizeof numeral.text);
}

static ab_status refuse(const ab_term *term, const char *wanted, const char *text,
                        ab_error *error) {
  return AB_FAIL(error, AB_BAD_INPUT, "--%s %s, not '%.80s'", term->key, wanted, text);
}

static ab_status parse_switch(const ab_term *term, const char *text, ab_subject *subject,
                              ab_error *error) {
  (void)text, (void)error;
  MEMBER(bool, subject, term) = true;
  return AB_OK;
}

static const char *format_switch(const ab_term *term, const ab_subject *subject,
                                 ab_term_buffer *buffer) {
  (void)buffer;
  return MEMBER(const bool, subject, term) ? "" : NULL;
}

static ab_status parse_text(const ab_term *term, const char *text, ab_subject *subject,
                            ab_error *error) {
  (void)error;
  MEMBER(const char *, subject, term) = text;
  return AB_OK;
}

static const char *format_text(const ab_term *term, const ab_subject *subject,
                               ab_term_buffer *buffer) {
  (void)buffer;
  return MEMBER(const char *const, subject, term);
}

static ab_status parse_count(const ab_term *term, const char *text, ab_subject *subject,
                             ab_error *error) {
  ab_decimal value = {0};
  bool rounded = false;
  const bool parsed = ab_decimal_parse(text, strlen(text), '.', &value);
  const int64_t count = parsed ? ab_decimal_units(value, 0, &rounded) : 0;
  if (!parsed || rounded || value.negative || count < term->least || count > term->most)
    return AB_FAIL(error, AB_BAD_INPUT, "--%s needs a whole number from %lld to %lld, not '%.80s'",
                   term->key, (long long)term->least, (long long)term->most, text);
  if (term->size == sizeof(int))
    MEMBER(int, subject, term) = (int)count;
  else
    MEMBER(int64_t, subject, term) = count * AB_MAX(term->unit, 1);
  return AB_OK;
}

static const char *format_count(const ab_term *term, const ab_subject *subject,
                                ab_term_buffer *buffer) {
  const int64_t count = term->size == sizeof(int)
                            ? MEMBER(const int, subject, term)
                            : MEMBER(const int64_t, subject, term) / AB_MAX(term->unit, 1);
  return count ? spell(ab_format_units(count, 0), buffer) : NULL;
}

static ab_status parse_seconds(const ab_term *term, const char *text, ab_subject *subject,
                               ab_error *error) {
  ab_ratio value;
  if (!ab_ratio_parse(text, &value) || !value.num)
    return refuse(term, "needs seconds above 0", text, error);
  MEMBER(double, subject, term) = (double)value.num / (double)value.den;
  return AB_OK;
}

static const char *format_seconds(const ab_term *term, const ab_subject *subject,
                                  ab_term_buffer *buffer) {
  const double seconds = MEMBER(const double, subject, term);
  const ab_cost microseconds = AB_MAX((ab_cost)(seconds * 1e6 + 0.5), 1);
  return seconds > 0 ? spell(ab_format_units(microseconds, 6), buffer) : NULL;
}

/* An algorithm whose default is 0 may be asked for that. */
static ab_status parse_eps(const ab_term *term, const char *text, ab_subject *subject,
                           ab_error *error) {
  ab_ratio *eps = &MEMBER(ab_ratio, subject, term);
  const bool may_be_zero = !subject->unasked && !subject->algorithm->default_eps.num;
  return ab_ratio_parse(text, eps) && (eps->num || may_be_zero) && eps->num <= 1000 * eps->den
             ? AB_OK
             : refuse(term, "needs a number above 0 and up to 1000, with at most 9 decimals", text,
                      error);
}

static const char *format_eps(const ab_term *term, const ab_subject *subject,
                              ab_term_buffer *buffer) {
  const ab_ratio eps = MEMBER(const ab_ratio, subject, term);
  return eps.den ? spell(ab_format_ratio(eps), buffer) : NULL;
}

static const char *next_word(const char *word) {
  word += strcspn(word, " ,");
  return word + (*word != '\0');
}

static ab_status parse_literal(const ab_term *term, const char *text, ab_subject *subject,
                               ab_error *error) {
  unsigned *literal = &subject->parameters.literal;
  *literal = strcmp(text, "all") ? 0 : AB_LITERAL_ALL;
  for (const char *word = text; *literal != AB_LITERAL_ALL && word;) {
    const size_t length = strcspn(word, ",");
    const char *rule = AB_LITERAL_RULES;
    unsigned bit = 1;
    for (; *rule && (strcspn(rule, " ") != length || strncmp(rule, word, length)); bit *= 2)
      rule = next_word(rule);
    if (!*rule)
      return refuse(term, "takes some of " AB_LITERAL_RULES, word, error);
    *literal |= bit;
    word = word[length] ? word + length + 1 : NULL;
  }
  return AB_OK;
}

static const char *format_literal(const ab_term *term, const ab_subject *subject,
                                  ab_term_buffer *buffer) {
  unsigned literal = subject->parameters.literal;
  char *end = buffer->text;
  (void)term;
  if (!literal || literal == AB_LITERAL_ALL)
    return literal ? "all" : NULL;
  for (const char *rule = AB_LITERAL_RULES; literal; rule = next_word(rule), literal /= 2)
    if (literal & 1)
      end = mempcpy(mempcpy(end, rule, strcspn(rule, " ")), literal > 1 ? "," : "", 1);
  return buffer->text;
}

static ab_status parse_claim(const ab_term *term, const char *text, ab_subject *subject,
                             ab_error *error) {
  subject->claim_given = true;
  return ab_claim_parse(text, &subject->claim)
             ? AB_OK
             : refuse(term,
                      "must be valid, exact, sqrtlog, ratio=R with R at least 1, ratio=FORMULA, "
                      "'cost <= FORMULA' or certified, "
                      "or one of those and ',certified'",
                      text, error);
}

static const char *format_claim(const ab_term *term, const ab_subject *subject,
                                ab_term_buffer *buffer) {
  (void)term;
  if (subject->claim.formula)
    return subject->claim.formula;
  return subject->claim_given ? spell(ab_claim_text(subject->claim), buffer) : NULL;
}

static ab_status parse_assignments(const ab_term *term, const char *text, ab_subject *subject,
                                   ab_error *error) {
  const char *at = text;
  do {
    const size_t name = ab_name_length(at);
    const size_t length = strcspn(at, " ,");
    if (!name || at[name] != '=' || length == name + 1 || at[length] == ',')
      return refuse(term, "needs NAME=VALUE here, with one value", text, error);
    at = next_word(at);
  } while (*at);
  return parse_text(term, text, subject, error);
}

static ab_status parse_model(const ab_term *term, const char *text, ab_subject *subject,
                             ab_error *error) {
  subject->scope.has_model = true;
  return ab_model_parse(text, &subject->scope.model)
             ? AB_OK
             : refuse(term, "must be vertex, edge or treedepth", text, error);
}

static const char *format_model(const ab_term *term, const ab_subject *subject,
                                ab_term_buffer *buffer) {
  (void)term, (void)buffer;
  return subject->scope.has_model ? ab_model_name(subject->scope.model) : NULL;
}

static ab_status parse_layout(const ab_term *term, const char *text, ab_subject *subject,
                              ab_error *error) {
  return ab_layout_parse(term->key, text, &subject->layout, error);
}

static const char *format_layout(const ab_term *term, const ab_subject *subject,
                                 ab_term_buffer *buffer) {
  const char *usual = subject->form->layout;
  (void)term, (void)buffer;
  return usual && !strcmp(usual, subject->layout.text) ? NULL : subject->layout.text;
}

static const char *format_form(const ab_term *term, const ab_subject *subject,
                               ab_term_buffer *buffer) {
  (void)buffer;
  if (term->role != AB_NAMES_SUBJECT)
    return subject->form->format;
  return strcmp(term->key, subject->form->flag) ? NULL : subject->source;
}

const ab_term_type ab_switch_type = {"switch", parse_switch, format_switch};
const ab_term_type ab_text_type = {"text", parse_text, format_text};
const ab_term_type ab_count_type = {"count", parse_count, format_count};
const ab_term_type ab_seconds_type = {"seconds", parse_seconds, format_seconds};
const ab_term_type ab_eps_type = {"decimal", parse_eps, format_eps};
const ab_term_type ab_literal_type = {"rules", parse_literal, format_literal};
const ab_term_type ab_claim_type = {"claim", parse_claim, format_claim};
const ab_term_type ab_model_type = {"model", parse_model, format_model};
const ab_term_type ab_assignments_type = {"assignments", parse_assignments, format_text};
const ab_term_type ab_layout_type = {"layout", parse_layout, format_layout};
const ab_term_type ab_form_type = {"form", NULL, format_form};
