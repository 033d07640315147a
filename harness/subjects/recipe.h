/* Writing a subject down, so that a case can be run again. */
#ifndef AB_HARNESS_SUBJECTS_RECIPE_H
#define AB_HARNESS_SUBJECTS_RECIPE_H

#include "harness/subjects/terms.h"

/* The flags that set the subject's results apart, such as "--eps 0.25"; often empty. */
void ab_recipe_options(const ab_subject *subject, ab_text *out);

/* Everything about the subject, as a JSON object of strings. Histories keep it. */
void ab_recipe_write(const ab_subject *subject, ab_text *out);
ab_status ab_recipe_read(ab_pool *pool, const char *recipe, ab_subject *subject, ab_error *error);

/* The same for flags, which may name every algorithm at once. */
void ab_recipe_write_flags(const ab_subject_flags *flags, ab_text *out);
ab_status ab_recipe_read_all(ab_pool *pool, const char *recipe, ab_subjects *subjects,
                             ab_error *error);

/* One option, after a space if anything comes before it, and quoted for a shell. */
void ab_recipe_argument(const ab_term *term, const char *value, ab_text *out);

/* The arguments that follow "check TREE", likewise. */
void ab_recipe_arguments(const ab_subject *subject, ab_model model, ab_text *out);

#endif
