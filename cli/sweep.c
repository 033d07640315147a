#include "cli/sweep.h"

#include <stdio.h>
#include <string.h>

enum { MOST_SUBJECTS = 1000 };

static bool has_word(const char *text, const char *name) {
  for (; text && *text; text += AB_MAX(ab_name_length(text), 1))
    if (ab_name_length(text) == strlen(name) && !strncmp(text, name, strlen(name)))
      return true;
  return false;
}

static bool uses(const ab_subject_flags *flags, const char *name, const char *field) {
  bool is_used = flags->solver_python || has_word(flags->claim, name);
  AB_EACH_TERM (term)
    is_used |= ab_flag_get(flags, term) && strstr(ab_flag_get(flags, term), field);
  return is_used;
}

static ab_subject_flags assign(ab_pool *pool, ab_subject_flags flags, const char *name,
                               const char *field, const char *value) {
  AB_EACH_TERM (term) {
    const char *rest = ab_flag_get(&flags, term);
    ab_text text = {.pool = pool};
    if (!rest || !strstr(rest, field))
      continue;
    for (const char *at = NULL; (at = strstr(rest, field)); rest = at + strlen(field))
      ab_text_printf(&text, "%.*s%s", (int)(at - rest), rest, value);
    ab_text_add(&text, rest);
    ab_flag_set(&flags, term, ab_text_string(&text));
  }
  ab_text all = {.pool = pool};
  ab_text_printf(&all, "%s%s%s=%s", flags.param ? flags.param : "", flags.param ? " " : "", name,
                 value);
  flags.param = ab_text_string(&all);
  return flags;
}

static ab_status sweep_one(cli *c, const char *given, cli_flag_sets *sets) {
  const size_t length = ab_name_length(given);
  const char *name = ab_pool_string(&c->pool, given, length);
  const cli_flag_sets old = *sets;
  ab_text field = {.pool = &c->pool};
  bool is_used = false;
  if (!length || given[length] != '=' || !name)
    return AB_FAIL(&c->error, AB_BAD_INPUT, "--param needs NAME=V[,V...], not '%.80s'", given);
  ab_text_printf(&field, "{%s}", name);
  for (int i = 0; i < old.count; i++) {
    is_used |= uses(&old.at[i], name, ab_text_string(&field));
    for (const char *at = old.at[i].param; at; at = strchr(at, ' ') ? strchr(at, ' ') + 1 : NULL)
      if (!strncmp(at, given, length + 1))
        return AB_FAIL(&c->error, AB_BAD_INPUT,
                       "--param %s is given twice; put its values between commas", name);
  }
  if (!is_used)
    fprintf(
        stderr,
        "arbisect: note: no option holds %s and no claim uses it, so it only names the subject\n",
        ab_text_string(&field));
  *sets = (cli_flag_sets){0};
  for (int i = 0; i < old.count; i++) {
    const bool is_swept = !is_used || uses(&old.at[i], name, ab_text_string(&field));
    for (const char *at = given + length; at; at = is_swept ? strchr(at + 1, ',') : NULL) {
      const char *value = ab_pool_string(&c->pool, at + 1, strcspn(at + 1, ","));
      if (sets->count == MOST_SUBJECTS)
        return AB_FAIL(&c->error, AB_BAD_INPUT, "--param makes more than %d subjects",
                       MOST_SUBJECTS);
      if (!value ||
          !AB_PUSH(&c->pool, *sets,
                   is_swept ? assign(&c->pool, old.at[i], name, ab_text_string(&field), value)
                            : old.at[i]))
        return AB_NO_MEMORY;
    }
  }
  return AB_OK;
}

ab_status cli_sweep(cli *c, cli_flag_sets *sets) {
  for (int i = 0; i < sets->count; i++)
    sets->at[i].param = NULL;
  for (int i = 0; i < c->subject_options.count; i++) {
    const cli_subject_option *option = &c->subject_options.at[i];
    /* A reproducing command gives them all in one word. */
    for (const char *at = option->term->type == &ab_assignments_type ? option->value : NULL; at;
         at = strchr(at, ' ') ? strchr(at, ' ') + 1 : NULL) {
      const char *one = ab_pool_string(&c->pool, at, strcspn(at, " "));
      AB_TRY(one ? sweep_one(c, one, sets) : AB_NO_MEMORY);
    }
  }
  return AB_OK;
}
