#include "lifecycle/programs.h"

#include "harness/subjects/host.h"
#include "harness/subjects/identity.h"

bool ab_is_listed(const ab_strings *texts, const char *text) {
  for (int i = 0; i < texts->count; i++)
    if (!strcmp(texts->at[i], text))
      return true;
  return false;
}

static const char *copy(ab_pool *pool, const char *text) {
  return text ? ab_pool_string(pool, text, strlen(text)) : NULL;
}

bool ab_list_copy(ab_pool *pool, ab_strings *texts, const char *text) {
  const char *own = copy(pool, text);
  return own && AB_PUSH(pool, *texts, own);
}

static bool same_text(const char *one, const char *other) {
  return one && other ? !strcmp(one, other) : one == other;
}

static ab_subject *find(const ab_programs *programs, const ab_subject *subject) {
  for (int i = 0; i < programs->known.count; i++) {
    ab_subject *known = &programs->known.at[i];
    if (known->form == subject->form && known->unsanitized == subject->unsanitized &&
        same_text(known->source, subject->source) &&
        same_text(known->directory, subject->directory) &&
        same_text(known->compiler_flags, subject->compiler_flags) &&
        same_text(known->strategy_text, subject->strategy_text))
      return known;
  }
  return NULL;
}

ab_status ab_programs_add(ab_programs *programs, const ab_subject *subject) {
  ab_pool *pool = programs->pool;
  ab_subject kept = *subject;
  const char **texts[] = {&kept.source, &kept.directory, &kept.compiler_flags, &kept.strategy_text};
  for (int i = 0; i < AB_COUNT(texts); i++)
    *texts[i] = copy(pool, *texts[i]);
  return !pool->failed && AB_PUSH(pool, programs->known, kept) ? AB_OK : AB_NO_MEMORY;
}

ab_status ab_programs_ready(ab_programs *programs, ab_subject *subject, bool afresh,
                            ab_error *error) {
  ab_subject *known = find(programs, subject);
  if (!known) {
    AB_TRY(ab_subject_prepare(programs->pool, subject, programs->interrupt, error));
    ab_subject_identify(programs->pool, subject, programs->interrupt);
    return ab_programs_add(programs, subject);
  }
  if (afresh && !ab_subject_is_pinned(known))
    ab_subject_identify(programs->pool, known, programs->interrupt);
  subject->running.host = known->running.host;
  subject->running.identity = known->running.identity;
  return AB_OK;
}

ab_identity ab_programs_look_again(ab_programs *programs, const ab_subject *subject,
                                   const char *occasion, ab_identity *before) {
  ab_subject *known = find(programs, subject);
  *before = known ? known->running.identity : subject->running.identity;
  if (!known || ab_subject_is_pinned(known) || ab_is_listed(&programs->looked, occasion) ||
      !ab_list_copy(programs->pool, &programs->looked, occasion))
    return *before;
  ab_subject_identify(programs->pool, known, programs->interrupt);
  if (*programs->interrupt)
    known->running.identity = *before;
  return known->running.identity;
}

bool ab_programs_are_one(ab_programs *programs, const ab_subject *stored, const ab_subject *subject,
                         bool has_moved) {
  if (strcmp(stored->form->flag, subject->form->flag))
    return false;
  if (!stored->directory || !subject->directory || !strcmp(stored->directory, subject->directory))
    return true;
  ab_pool scratch = {0};
  ab_text pair = {.pool = &scratch};
  ab_text_printf(&pair, "%s\n%s\n%s", stored->source, stored->directory, subject->directory);
  bool same = ab_is_listed(&programs->same_solvers, ab_text_string(&pair));
  if (!same && !ab_is_listed(&programs->other_solvers, ab_text_string(&pair))) {
    same = ab_same_solver(&scratch, stored, subject, has_moved, programs->interrupt);
    ab_list_copy(programs->pool, same ? &programs->same_solvers : &programs->other_solvers,
                 ab_text_string(&pair));
  }
  ab_pool_release(&scratch);
  return same;
}
