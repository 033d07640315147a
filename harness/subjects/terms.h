/* The table of a subject's options, whose rows are in terms.def. */
#ifndef AB_HARNESS_SUBJECTS_TERMS_H
#define AB_HARNESS_SUBJECTS_TERMS_H

#include "harness/subjects/term.h"

/* A subject as it was written: the value of each flag, or NULL. A switch that was given is "". */
typedef struct {
#define TERM(member, ...) const char *member;
#include "harness/subjects/terms.def"
#undef TERM
} ab_subject_flags;

/* Ends with a NULL key. */
extern const ab_term ab_terms[];

#define AB_EACH_TERM(term) for (const ab_term *(term) = ab_terms; (term)->key; (term)++)

/* NULL if there is none. */
const ab_term *ab_term_find(const char *key);

static inline bool ab_is_term(const ab_term *term) {
  return term->role == AB_TERM || term->role == AB_LIMITS_TREES;
}

const char *ab_flag_get(const ab_subject_flags *flags, const ab_term *term);
void ab_flag_set(ab_subject_flags *flags, const ab_term *term, const char *value);

/* How many of the flags that name a subject are given. */
int ab_flags_subject_count(const ab_subject_flags *flags);

/* Whether the option does anything for the subject that the flags name or, if they name none, for
 * some built-in algorithm. */
bool ab_term_applies(const ab_term *term, const ab_subject_flags *flags);

/* The subject that the flags name or, if they name none, every built-in algorithm. A flag that
 * would do nothing is refused, so that nobody believes it took effect. */
ab_status ab_subjects_from_flags(ab_pool *pool, const ab_subject_flags *flags,
                                 ab_subjects *subjects, ab_error *error);

/* The option's value in one fixed spelling. NULL if it is not set, or the layout implies it. */
const char *ab_term_value(const ab_term *term, const ab_subject *subject, ab_term_buffer *buffer);

/* Flags that give this subject again. */
ab_subject_flags ab_subject_to_flags(ab_pool *pool, const ab_subject *subject);

/* Whether a subject is run with another value of the option than a `stored` one was. */
bool ab_term_differs(const ab_term *term, const ab_subject *stored, const ab_subject *subject);

/* Whether it is asked the same and held to the same, on any tree that both admit. */
bool ab_same_terms(const ab_subject *stored, const ab_subject *subject);

#endif
