/* A subject as the user wrote it. */
#ifndef AB_HARNESS_SUBJECTS_FLAGS_H
#define AB_HARNESS_SUBJECTS_FLAGS_H

#include "core/status.h"

/* The value of each flag, or NULL. */
typedef struct {
  const char *algo, *eps, *c, *boxes, *effort, *literal;
  const char *strategy, *solver, *solver_source, *solver_library, *solver_python;
  const char *solver_format, *solver_flags, *no_sanitizers, *anytime, *after;
  const char *claim, *case_timeout, *work_limit, *memory_limit;
  const char *solver_model, *cost_only;
  const char *min_n, *max_n, *min_weight, *max_weight, *max_degree;
  const char *label;
  const char *rounded_weights, *stretched;
  const char *directory;     /* where the solver's command is run */
  const char *strategy_text; /* in place of the file's contents */
} ab_subject_flags;

typedef struct {
  const char *key; /* the flag's name. Recipes store it, so none may change. */
  size_t offset;
  bool names_subject;
} ab_flag;

/* Ends with a NULL key. */
extern const ab_flag ab_flags[];

const char *ab_flag_get(const ab_subject_flags *flags, size_t offset);
void ab_flag_set(ab_subject_flags *flags, size_t offset, const char *value);

/* How many of the flags that name a subject are given. */
int ab_flags_subject_count(const ab_subject_flags *flags);

/* The first flag that would do nothing for the subject that the others name, or NULL. */
const ab_flag *ab_idle_flag(const ab_subject_flags *flags);

#endif
